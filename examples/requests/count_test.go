package main

import (
	"log/slog"
	"testing"

	"github.com/decogen/decogen/support/deco"
)

func TestPlaceReadsTheUserOnce(t *testing.T) {
	service := newCheckout(deco.Stack{deco.Log{Logger: slog.New(slog.DiscardHandler)}}, 3)

	ctx, calls := deco.Collect(t.Context())
	_ = service.Place(ctx, 7)
	if n := calls.Count("Users.Get"); n != 1 {
		t.Errorf("the user was read %d times:\n%s", n, calls)
	}
}
