package deco_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/decogen/decogen/support/deco"
)

// One stack serves every interface. decogen has written UserStoreWithStack and OrderStoreWithStack
// for the directive
//
//	//go:generate go tool decogen --type *Store --with log,hooks,timeout --signal ErrNotFound
func ExampleStack() {
	stack := deco.Stack{
		deco.Log{Logger: newLogger()},
		deco.Timeout{Timeout: 2 * time.Second},
	}
	users := UserStoreWithStack(stack).Wrap(database{})
	orders := OrderStoreWithStack(stack).Wrap(database{})

	ctx := context.Background()
	_, _ = orders.CountByUser(ctx, 7)
	_ = users.Delete(ctx, 404)
	fmt.Println(UserStoreLayers(users))
	// Output:
	// level=INFO msg=OrderStore.CountByUser args.userID=7 results.count=2
	// level=INFO msg=UserStore.Delete args.id=404 signal="not found"
	// [log timeout deco_test.database]
}

// Anyone may read, and only an administrator may do anything else. Each such attempt is audited,
// with what came of it.
func ExampleHooks_permissionsAndAudit() {
	type userKey struct{}
	auditLog := newLogger()
	stack := deco.Stack{deco.Hooks{
		Enter: func(ctx context.Context, call deco.Call) error {
			if !call.Method.ReadOnly && ctx.Value(userKey{}) != "admin" {
				return errors.New("forbidden")
			}
			return nil
		},
		Exit: func(ctx context.Context, call deco.Call) {
			if !call.Method.ReadOnly {
				auditLog.InfoContext(ctx, "audit", "user", ctx.Value(userKey{}), "call", call)
			}
		},
	}}
	users := UserStoreWithStack(stack).Wrap(database{})

	guest := context.WithValue(context.Background(), userKey{}, "guest")
	admin := context.WithValue(context.Background(), userKey{}, "admin")
	_, _ = users.Get(guest, 7)
	_ = users.Delete(guest, 7)
	_ = users.Delete(admin, 7)
	_ = users.Delete(admin, 404)
	// Output:
	// level=INFO msg=audit user=guest call.method=UserStore.Delete call.outcome=refused call.args.id=7 call.error=forbidden
	// level=INFO msg=audit user=admin call.method=UserStore.Delete call.outcome=succeeded call.args.id=7
	// level=INFO msg=audit user=admin call.method=UserStore.Delete call.outcome=signaled call.args.id=404 call.signal="not found"
}

// A spy lets a test see which calls the code under test has made, on the real implementation.
// If that code starts goroutines, guard the slice with a mutex, or use Collect.
func ExampleHooks_spy() {
	var seen []deco.Call
	spy := deco.Stack{deco.Hooks{Exit: func(_ context.Context, call deco.Call) { seen = append(seen, call) }}}
	users := UserStoreWithStack(spy).Wrap(database{})

	_ = users.Delete(context.Background(), 7) // the code under test

	for _, call := range seen {
		fmt.Println(call.Method.Name, call.Args, call.Outcome)
	}
	// Output: Delete [id=7] succeeded
}

// Calls are collected even if the logger takes none of their records.
func ExampleCollect() {
	stack := deco.Stack{deco.Log{Logger: newLogger(), Level: slog.LevelDebug}}
	users := UserStoreWithStack(stack).Wrap(database{})

	ctx, calls := deco.Collect(context.Background())
	for id := range 3 {
		_, _ = users.Get(ctx, id)
	}
	newLogger().Info("request", "calls", calls)
	fmt.Println("a query in a loop:", calls.Count("UserStore.Get") > 1)
	// Output:
	// level=INFO msg=request calls.count=3 calls.errors=0 calls.UserStore.Get.count=3 calls.UserStore.Get.errors=0
	// a query in a loop: true
}

// In a program, the names come from a generated function such as UserStoreLayers.
func ExampleCheckOrder() {
	fmt.Println(deco.CheckOrder([]string{"log", "retry", "validate", "*store.DB"}))
	// Output: validate is inside retry, so a bad argument is tried again and again, with waits; put validate first
}
