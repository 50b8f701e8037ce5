package main

import (
	"context"
	"errors"
	"log/slog"

	"github.com/decogen/decogen/support/deco"
)

// These two hooks serve every method of every interface, also those that are added later.

var errForbidden = errors.New("forbidden")

func isForbidden(err error) bool { return errors.Is(err, errForbidden) }

// authorize lets anyone read, a user order, and only an administrator change the products.
func authorize(ctx context.Context, call deco.Call) error {
	user := userOf(ctx)
	switch {
	case call.Method.ReadOnly:
		return nil
	case user.ID == 0, call.Method.Interface == "ProductStore" && !user.Admin:
		return errForbidden
	}
	return nil
}

// auditTo returns a hook that records each attempt to change something, and what came of it.
func auditTo(auditLog *slog.Logger) func(context.Context, deco.Call) {
	return func(ctx context.Context, call deco.Call) {
		if !call.Method.ReadOnly {
			auditLog.InfoContext(ctx, "audit", "user", userOf(ctx).ID, "call", call, "request", ctx.Value(requestKey{}))
		}
	}
}
