package recipes

import (
	"context"
	"slices"
	"testing"

	"github.com/cenkalti/backoff/v5"
)

// orderTable ignores an order that it already has.
type orderTable struct{ rows []Order }

func (o *orderTable) Get(_ context.Context, id string) (*Order, error) {
	if !slices.Contains(o.rows, Order{ID: id}) {
		return nil, ErrNotFound
	}
	return &Order{ID: id}, nil
}

func (o *orderTable) Count(context.Context) (int, error) { return len(o.rows), nil }

func (o *orderTable) Place(_ context.Context, order Order) error {
	if !slices.Contains(o.rows, order) {
		o.rows = append(o.rows, order)
	}
	return nil
}

func noWait() backoff.BackOff { return &backoff.ZeroBackOff{} }

func TestPlaceIsSafeToRetry(t *testing.T) {
	db := &orderTable{}
	orders := ChainOrders(db, OrdersWithRetry{BackOff: noWait}.Wrap, LoseFirstReply)

	if err := orders.Place(t.Context(), Order{ID: "7"}); err != nil {
		t.Fatalf("the retry did not succeed: %v", err)
	}
	if len(db.rows) != 1 {
		t.Errorf("the order was stored %d times", len(db.rows))
	}
}

// carelessTable adds a row for each call.
type carelessTable struct{ orderTable }

func (c *carelessTable) Place(_ context.Context, order Order) error {
	c.rows = append(c.rows, order)
	return nil
}

func TestALostReplyExposesAnUnsafeRetry(t *testing.T) {
	db := &carelessTable{}
	orders := ChainOrders(db, OrdersWithRetry{BackOff: noWait}.Wrap, LoseFirstReply)

	if err := orders.Place(t.Context(), Order{ID: "7"}); err != nil {
		t.Fatalf("the retry did not succeed: %v", err)
	}
	if len(db.rows) != 2 {
		t.Errorf("the order was stored %d times, want twice", len(db.rows))
	}
}
