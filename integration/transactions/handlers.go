package transactions

import "context"

type (
	// A RowHandler is called for each row.
	RowHandler interface {
		Handle(ctx context.Context, row int) error
	}

	// A Matcher only answers.
	Matcher interface{ Match(row int) bool }

	// A Scan may have the caller's code in its fields.
	Scan struct {
		Handlers []RowHandler
		Hooks    *ScanHooks
	}

	// ScanHooks are the functions of a Scan.
	ScanHooks struct{ OnRow func(row int) }
)

// Rows calls back where generated code cannot see it.
//
//go:generate go tool decogen --edition 2 --strict --with retry,fallback,bulkhead,cache --cache GetLast
type Rows interface {
	GetLast(ctx context.Context, h RowHandler) (int, error)
	GetTotal(ctx context.Context, scan *Scan) (int, error)
	GetFirst(ctx context.Context, matcher Matcher) (int, error)
}
