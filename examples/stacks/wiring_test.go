package stacks

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"testing"

	"github.com/decogen/decogen/support/deco"
)

var wiring = Wiring{
	Logger:    slog.New(slog.DiscardHandler),
	Authorize: func(context.Context, deco.Call) error { return nil },
}

// brokenDB counts the calls that reach it, and fails each with a transient error.
type brokenDB struct{ calls int }

func (db *brokenDB) Get(context.Context, int) (*User, error) {
	db.calls++
	return nil, io.ErrUnexpectedEOF
}

func (db *brokenDB) Count(context.Context) (int, error) {
	db.calls++
	return 0, io.ErrUnexpectedEOF
}

func (db *brokenDB) Create(context.Context, *Order) error {
	db.calls++
	return io.ErrUnexpectedEOF
}

type productDB struct{}

func (productDB) Get(_ context.Context, id int) (Product, error) { return Product{ID: id}, nil }

func ExampleWiring_Stores() {
	users, orders := wiring.Stores(&brokenDB{}, &brokenDB{})
	fmt.Println(UserStoreLayers(users))
	fmt.Println(OrderStoreLayers(orders))
	// Output:
	// [log hooks retry timeout *stacks.brokenDB]
	// [log hooks retry timeout *stacks.brokenDB]
}

func TestTheOrderDoesNoHarm(t *testing.T) {
	products := wiring.Products(productDB{})
	if err := deco.CheckOrder(ProductStoreLayers(products)); err != nil {
		t.Error(err)
	}
	want := []string{"log", "hooks", "cache", "retry", "timeout", "stacks.productDB"}
	if got := ProductStoreLayers(products); !slices.Equal(got, want) {
		t.Errorf("the layers are %v, want %v", got, want)
	}
}

func TestOneStackRepeatsOnlyTheRead(t *testing.T) {
	var userDB, orderDB brokenDB
	users, orders := wiring.Stores(&userDB, &orderDB)
	_, _ = users.Get(t.Context(), 1)
	_ = orders.Create(t.Context(), &Order{})
	if userDB.calls != 3 || orderDB.calls != 1 {
		t.Errorf("Get was called %d times and Create %d, want 3 and 1", userDB.calls, orderDB.calls)
	}
}
