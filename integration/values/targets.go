// Package values holds the targets that the rendering of values is tested on.
package values

import (
	"context"

	"github.com/decogen/decogen/integration/values/internal/orders"
)

// Sink takes any value, and gives any error.
//
//go:generate go tool decogen --with log --redact key:tenant
//go:generate go tool decogen --type Sink --with log --name Plain --out plain_decogen.go
type Sink interface {
	Take(ctx context.Context, value any) error
}

// Accounts has secrets that only a method's name or a neighbour gives away.
//
//go:generate go tool decogen --with log,hooks,tree,otel
type Accounts interface {
	ChangePassword(userID, old, new string) error
	GetSecret(name string) (value string, err error)
	Set(key, value string) error
	Note(text string, pairs ...any) error
	Page(pageToken, secretName string, maxTokens int, hasPassword bool) error
}

// Till shows four values, one of them behind a further pointer.
//
//go:generate go tool decogen --with log --show value.ID,value.Express,value.Customer.ID,value.Payment.Currency
type Till interface {
	Take(ctx context.Context, value *Checkout) error
}

// Checkout is a request of 20 fields in four structs.
type Checkout struct {
	ID       string
	Customer Account
	Shipping Address
	Payment  *Payment
	Express  bool
}

// The parts of a Checkout.
type (
	Account struct {
		ID                    int
		Name, Email, Password string
		Admin                 bool
	}
	Address struct{ Street, City, Region, Zip, Country string }
	Payment struct {
		Method, Currency, CardNumber string
		Cents                        int64
		Saved                        bool
	}
)

// Shop is logged by what identifies, and by one name.
//
//go:generate go tool decogen --with log,tree,hooks --values ids --show Place.order.Placed
type Shop interface {
	Place(ctx context.Context, order *orders.Order) (*orders.Receipt, error)
	Pay(ctx context.Context, value *Checkout, sessionID string, labels map[string]int, extra any, limit int) error
	Link(first *Node[string]) error
}

// A Node is generic and recursive.
type Node[T any] struct {
	NodeID, Valid string
	Value         T
	Next          *Node[T]
}

// Directory names a whole struct of one method, which needs the renderer.
//
//go:generate go tool decogen --with log,tree --show Find.where
type Directory interface {
	Find(where Address) error
	Add(account Account) error
}

// Pages is logged by its keys, with names to mask.
//
//go:generate go tool decogen --edition 2 --with log --keys path,slug --redact key:tenant
type Pages interface {
	Move(ctx context.Context, id int, slug, path string, by Author) error
}

// An Author has constants, and is no enum.
type Author string

// The authors that are not people.
const (
	System   Author = "system"
	Importer Author = "importer"
)
