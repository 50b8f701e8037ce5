package kinds

import "context"

// Orders is generated in edition 2, and asks no question.
//
//go:generate go tool decogen --edition 2 --strict --with log,retry,timeout,fallback --role begin:Settle,idempotent:Rename
type Orders interface {
	Get(ctx context.Context, id string) (string, error)
	Create(ctx context.Context, id, note string) error
	SetNote(ctx context.Context, id, note string) error
	Rename(ctx context.Context, id, name string) error
	Payment(ctx context.Context, account string, cents int) (*Payment, error)
	Watch(ctx context.Context) (<-chan string, error)

	InTx(ctx context.Context, fn func(Orders) error) error
	WithLock(ctx context.Context, key string, fn func(Orders) error) error
	Settle(ctx context.Context, fn func(Orders) error) error
}

// A Payment makes the method of that name look like a getter.
type Payment struct{ ID string }
