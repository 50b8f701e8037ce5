package stacks

import (
	"context"
	"log/slog"
	"time"

	"github.com/decogen/decogen/support/deco"
)

// Wiring holds what the stacks need.
type Wiring struct {
	Logger    *slog.Logger
	Authorize func(context.Context, deco.Call) error
}

// Stores gives two interfaces the same decorators.
func (w Wiring) Stores(userDB UserStore, orderDB OrderStore) (UserStore, OrderStore) {
	logger, authorize := w.Logger, w.Authorize
	stack := deco.Stack{
		deco.Log{Logger: logger, ErrorsOnce: true},
		deco.Hooks{Enter: authorize},
		deco.Retry{Retryable: deco.Transient, SkipRetried: true},
		deco.Timeout{Timeout: 2 * time.Second},
	}
	users := UserStoreWithStack(stack).Wrap(userDB)
	orders := OrderStoreWithStack(stack).Wrap(orderDB)
	return users, orders
}

// Products puts a cache between two stacks.
func (w Wiring) Products(productDB ProductStore) ProductStore {
	logger, authorize := w.Logger, w.Authorize
	observe := deco.Stack{deco.Log{Logger: logger}, deco.Hooks{Enter: authorize}}
	protect := deco.Stack{deco.Retry{Retryable: deco.Transient}, deco.Timeout{Timeout: 2 * time.Second}}
	cache := &ProductStoreWithCache{TTL: time.Minute}

	products := ChainProductStore(productDB,
		ProductStoreWithStack(observe).Wrap,
		cache.Wrap,
		ProductStoreWithStack(protect).Wrap,
	)
	return products
}
