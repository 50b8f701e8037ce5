package main

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/decogen/decogen/support/deco"
)

// closeAccount stands for the code under test.
func closeAccount(ctx context.Context, store Store, id string) error {
	if _, err := store.Get(ctx, id); err != nil {
		return err
	}
	return store.Delete(ctx, id)
}

func TestCloseAccount(t *testing.T) {
	var seen []string
	spy := StoreWithHooks{Exit: func(_ context.Context, call deco.Call) {
		seen = append(seen, fmt.Sprint(call.Method.Name, call.Args))
	}}

	if err := closeAccount(t.Context(), spy.Wrap(DB{}), "1"); err != nil {
		t.Fatal(err)
	}
	if want := []string{"Get[id=1]", "Delete[id=1]"}; !slices.Equal(seen, want) {
		t.Errorf("the calls were %q, want %q", seen, want)
	}
}
