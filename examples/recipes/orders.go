package recipes

import "context"

//go:generate go tool decogen --with log,retry,intercept
type Orders interface {
	Get(ctx context.Context, id string) (*Order, error)
	Count(ctx context.Context) (int, error)

	//decogen:role idempotent
	Place(ctx context.Context, order Order) error
}

type Order struct{ ID string }

// Echo is logged with all its values, which can be of any type.
//
//go:generate go tool decogen --with log --values all
type Echo func(value any) (any, error)
