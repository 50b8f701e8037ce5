package transactions

import (
	"context"
	"database/sql"

	"github.com/decogen/decogen/integration/transactions/shared"
)

// A Ticket stands for a transaction.
type Ticket int

// Ends is told which transaction to end.
//
//go:generate go tool decogen --edition 2 --strict --with timeout,breaker,ratelimit,bulkhead
type Ends interface {
	Begin(ctx context.Context) (Ticket, error)
	Commit(ctx context.Context, tx Ticket) error
	CancelTx(ctx context.Context, tx Ticket) error
	RollbackTx(ctx context.Context, tx *sql.Tx) error
	//decogen:role idempotent
	Rollback(ctx context.Context, tx Ticket) error
	// Cancel is a statement within the transaction.
	Cancel(ctx context.Context, tx Ticket, order int) error
}

// A Search has options in a field.
type Search struct{ Options []shared.Option }

// SharedOptions is given its transactions in the types of another package.
//
//go:generate go tool decogen --edition 2 --strict --with retry
type SharedOptions interface {
	GetByFunc(ctx context.Context, opts ...shared.Option) (int, error)
	GetByInterface(ctx context.Context, opts ...shared.QueryOption) (int, error)
	GetByOne(ctx context.Context, opt shared.CallOption) (int, error)
	GetByStruct(ctx context.Context, opts ...shared.StructOption) (int, error)
	GetByScope(ctx context.Context, scope shared.Scope) (int, error)
	GetByField(ctx context.Context, search *Search) (int, error)
	GetPage(ctx context.Context, after *shared.Row, opts ...shared.PageOption) (int, error)
}
