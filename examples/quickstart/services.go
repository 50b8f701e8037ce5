package main

import (
	"context"
	"errors"
	"time"
)

//go:generate go tool decogen --type *Service --with log,hooks

type OrderService interface {
	Place(ctx context.Context, order Order) error
}

type StockService interface {
	Reserve(ctx context.Context, productID int) error
}

type Order struct {
	ID         int
	Email      string
	ProductIDs []int
}

// Checkout is the real OrderService. Like Warehouse, it knows nothing of logs or hooks.
type Checkout struct{ Stock StockService }

func (c Checkout) Place(ctx context.Context, order Order) error {
	for _, id := range order.ProductIDs {
		if err := c.Stock.Reserve(ctx, id); err != nil {
			return err
		}
	}
	return nil
}

// Warehouse is the real StockService. It takes a while to answer, and has run out of product 3.
type Warehouse struct{}

func (Warehouse) Reserve(_ context.Context, productID int) error {
	time.Sleep(10 * time.Millisecond)
	if productID == 3 {
		return errors.New("sold out")
	}
	return nil
}
