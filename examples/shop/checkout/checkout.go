// Package checkout places orders. It knows nothing of logs, permissions or retries.
package checkout

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/decogen/decogen/examples/shop/store"
)

//go:generate go tool decogen --type *Service --with log,hooks,retry,timeout --signal github.com/decogen/decogen/examples/shop/store.ErrNotFound

type OrderService interface {
	Place(ctx context.Context, userID int64, productIDs []int64) (*store.Order, error)
	CountOrders(ctx context.Context, userID int64) (count int, err error)
}

type PaymentService interface {
	//decogen:skip retry
	Charge(ctx context.Context, userID, cents int64) error
}

// Checkout is the OrderService.
type Checkout struct {
	Products store.ProductStore
	Orders   store.OrderStore
	Payments PaymentService
}

func (c Checkout) Place(ctx context.Context, userID int64, productIDs []int64) (*store.Order, error) {
	order := &store.Order{UserID: userID, ProductIDs: productIDs}
	for _, id := range productIDs { // a query in a loop, which the request's tree gives away
		product, err := c.Products.Get(ctx, id)
		if err != nil {
			return nil, fmt.Errorf("product %d: %w", id, err)
		}
		order.Cents += product.Cents
	}
	if err := c.Payments.Charge(ctx, userID, order.Cents); err != nil {
		return nil, fmt.Errorf("payment: %w", err)
	}
	if err := c.Orders.Create(ctx, order); err != nil {
		return nil, err
	}
	return order, nil
}

func (c Checkout) CountOrders(ctx context.Context, userID int64) (int, error) {
	return c.Orders.CountByUser(ctx, userID)
}

// Bank stands in for a PaymentService that is far away, and fails at large amounts.
type Bank struct{ Latency time.Duration }

func (b Bank) Charge(ctx context.Context, _, cents int64) error {
	select {
	case <-time.After(b.Latency):
	case <-ctx.Done():
		return ctx.Err()
	}
	if cents > 50_000 {
		return errors.New("the bank's fraud check is down")
	}
	return nil
}
