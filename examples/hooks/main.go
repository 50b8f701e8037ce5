// Hooks prints each call, checks permissions, keeps an audit trail, reports a
// panic, and refuses and changes the calls of one method.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/decogen/decogen/examples/internal/demo"
	"github.com/decogen/decogen/support/deco"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx := context.Background()
	for _, show := range []func(context.Context, io.Writer, DB){eachCall, audited, panicking, oneMethod} {
		show(ctx, out, DB{})
	}
	return nil
}

func eachCall(ctx context.Context, out io.Writer, db DB) {
	fmt.Fprintln(out, "# Hooks for every method")
	store := StoreWithHooks{
		Enter: func(ctx context.Context, call deco.Call) error {
			fmt.Fprintln(out, "calling", call.Method.Label, call.Args)
			return nil // an error would refuse the call
		},
		Exit: func(ctx context.Context, call deco.Call) {
			fmt.Fprintln(out, call.Method.Label, call.Outcome, call.Results, call.Err)
		},
	}.Wrap(db)
	_, _ = store.Get(ctx, "1")
	_, _ = store.Get(ctx, "2")
}

type userKey struct{}

func userOf(ctx context.Context) string {
	user, _ := ctx.Value(userKey{}).(string)
	return user
}

func authorize(ctx context.Context, call deco.Call) error {
	if !call.Method.ReadOnly && userOf(ctx) != "admin" {
		return errors.New("forbidden")
	}
	return nil
}

func audited(ctx context.Context, out io.Writer, db DB) {
	fmt.Fprintln(out, "\n# A permission check and an audit trail")
	auditLog := demo.Logger(out)
	audit := func(ctx context.Context, call deco.Call) {
		if !call.Method.ReadOnly {
			auditLog.InfoContext(ctx, "audit", "user", userOf(ctx), "call", call)
		}
	}
	store := StoreWithHooks{Enter: authorize, Exit: audit}.Wrap(db)

	guest, admin := context.WithValue(ctx, userKey{}, "guest"), context.WithValue(ctx, userKey{}, "admin")
	_, _ = store.Get(guest, "1")
	_ = store.Delete(guest, "1")
	_ = store.Delete(admin, "1")
	_ = store.Delete(admin, "2")
}

func panicking(ctx context.Context, out io.Writer, db DB) {
	fmt.Fprintln(out, "\n# A panic")
	logger := demo.Logger(out)
	stack := deco.Stack{
		deco.Recover{},
		deco.Log{Logger: logger},
		deco.Hooks{OnPanic: func(ctx context.Context, method string, value any, stack []byte) {
			fmt.Fprintln(out, "alert:", method, "has panicked")
		}},
	}
	err := ImporterWithStack(stack).Wrap(db).Import(ctx, 7)
	if panicked, ok := errors.AsType[*deco.PanicError](err); ok {
		fmt.Fprintln(out, "the caller got an error for:", panicked.Value)
	}
}

func oneMethod(ctx context.Context, out io.Writer, db DB) {
	fmt.Fprintln(out, "\n# A hook that refuses a call")
	guarded := StoreWithHooks{
		BeforeDelete: func(ctx context.Context, id string) error {
			if id == "root" {
				return errors.New("root cannot be deleted")
			}
			return nil
		},
	}.Wrap(db)
	fmt.Fprintln(out, guarded.Delete(ctx, "root"))

	fmt.Fprintln(out, "\n# A hook that changes an argument")
	trimming := StoreWithHooks{
		AroundGet: func(next func(context.Context, string) (*User, error), ctx context.Context, id string) (*User, error) {
			return next(ctx, strings.TrimSpace(id))
		},
	}.Wrap(db)
	user, err := trimming.Get(ctx, " 1 ")
	fmt.Fprintln(out, user, err)
}
