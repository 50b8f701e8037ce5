package main

import (
	"context"
	"errors"
	"fmt"
	"time"
)

//go:generate go tool decogen --type Checkout,Users,Products,Orders --with log

type Checkout interface {
	Place(ctx context.Context, userID int) error
}

type Users interface {
	Get(ctx context.Context, id int) (*User, error)
}

type Products interface {
	Get(ctx context.Context, id int) (*Product, error)
}

type Orders interface {
	Create(ctx context.Context, userID int) error
}

type (
	User struct {
		ID   int
		cart []int
	}
	Product struct{ ID int }
)

type checkout struct {
	users    Users
	products Products
	orders   Orders
}

func (c checkout) Place(ctx context.Context, userID int) error {
	user, err := c.users.Get(ctx, userID)
	if err != nil {
		return err
	}
	for _, id := range user.cart { // a query in a loop
		if _, err := c.products.Get(ctx, id); err != nil {
			return err
		}
	}
	if err := c.orders.Create(ctx, userID); err != nil {
		return fmt.Errorf("placing: %w", err)
	}
	return nil
}

// Each of these takes some time to answer.
type (
	userDB    struct{ cartSize int }
	productDB struct{}
	orderDB   struct{ latency time.Duration }
)

func (db userDB) Get(_ context.Context, id int) (*User, error) {
	time.Sleep(10 * time.Millisecond)
	user := &User{ID: id}
	for i := range db.cartSize {
		user.cart = append(user.cart, i+1)
	}
	return user, nil
}

func (productDB) Get(_ context.Context, id int) (*Product, error) {
	time.Sleep(time.Millisecond)
	return &Product{ID: id}, nil
}

func (db orderDB) Create(context.Context, int) error {
	time.Sleep(db.latency)
	return errors.New("disk full")
}
