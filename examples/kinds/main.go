// Kinds puts some of the smaller kinds of decorator around one store.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
)

//go:generate go tool decogen --with recover,stats,validate,lock
type Store interface {
	Put(ctx context.Context, user User) error
}

type User struct{ Name string }

func (u User) Validate() error {
	if u.Name == "" {
		return errors.New("it has no name")
	}
	return nil
}

// memory has a bug: nothing makes its map.
type memory struct{ users map[string]User }

func (m *memory) Put(_ context.Context, user User) error {
	m.users[user.Name] = user
	return nil
}

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx, db := context.Background(), &memory{}

	var stats StoreWithStats
	store := ChainStore(db,
		StoreWithRecover{}.Wrap, // outermost: it sees a call first
		stats.Wrap,
		StoreWithValidate{}.Wrap,
		StoreWithLock{}.Wrap,
	)
	fmt.Fprintln(out, store.Put(ctx, User{}))
	fmt.Fprintln(out, store.Put(ctx, User{Name: "Ann"}))

	put := stats.Snapshot()["Put"]
	fmt.Fprintln(out, "calls:", put.Calls, "errors:", put.Errors, "panics:", put.Panics)
	return nil
}
