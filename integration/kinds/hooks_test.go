package kinds_test

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	. "github.com/decogen/decogen/integration/kinds"
)

// traced returns hooks that note their names. The one called veto refuses, and
// the one called bomb panics.
func traced(order *[]string, veto, bomb string) StoreWithHooks {
	note := func(name string) error {
		*order = append(*order, name)
		switch name {
		case bomb:
			panic(name)
		case veto:
			return errVeto
		}
		return nil
	}
	return StoreWithHooks{
		Before:    func(context.Context, string, []slog.Attr) error { return note("Before") },
		BeforeGet: func(context.Context, string) error { return note("BeforeGet") },
		Around: func(ctx context.Context, _ string, next func(context.Context) error) error {
			if err := note("Around"); err != nil {
				return err
			}
			return next(ctx)
		},
		AroundGet: func(next func(context.Context, string) (*User, error), ctx context.Context, id string) (*User, error) {
			_ = note("AroundGet")
			return next(ctx, id)
		},
		AfterGet:     func(context.Context, string, *User) { _ = note("AfterGet") },
		After:        func(context.Context, string, []slog.Attr) { _ = note("After") },
		OnErrorGet:   func(context.Context, string, error) { _ = note("OnErrorGet") },
		OnErrorCheck: func(int, error) { _ = note("OnErrorCheck") },
		OnError:      func(context.Context, string, error) { _ = note("OnError") },
		OnPanic:      func(context.Context, string, any, []byte) { _ = note("OnPanic") },
	}
}

func TestHookOrder(t *testing.T) {
	const in = "Before BeforeGet Around AroundGet "
	for _, c := range []struct {
		id, veto, bomb, want string
		calls                int64
	}{
		{"ok", "", "", in + "AfterGet After", 1},
		{"error", "", "", in + "OnErrorGet OnError", 1},
		{"panic", "", "", in + "OnPanic", 1},
		{"ok", "Before", "", "Before OnErrorGet OnError", 0},
		{"ok", "BeforeGet", "", "Before BeforeGet OnErrorGet OnError", 0},
		{"ok", "Around", "", "Before BeforeGet Around OnErrorGet OnError", 0},
		{"ok", "", "BeforeGet", "Before BeforeGet OnPanic", 0},
		{"ok", "", "AfterGet", in + "AfterGet", 1}, // still just one outcome
	} {
		var order []string
		base := moody()
		value := panicOf(func() {
			if user, err := traced(&order, c.veto, c.bomb).Wrap(base).Get(t.Context(), c.id); c.veto != "" {
				equal(t, user, nil)
				is(t, err, errVeto)
			}
		})
		equal(t, strings.Join(order, " "), c.want)
		equal(t, base.calls.Load(), c.calls)
		equal(t, value != nil, c.id == "panic" || c.bomb != "")
	}
}

func TestRefusalPanicsWithoutAnErrorResult(t *testing.T) {
	for _, veto := range []string{"Before", "Around"} {
		var order []string
		base := &fake{}
		store := traced(&order, veto, "").Wrap(base)
		equal(t, panicOf(func() { store.Len() }), any(errVeto))
		equal(t, panicOf(func() { _, _ = store.Check(1) }), any(errVeto))
		equal(t, base.calls.Load(), 0)
		contains(t, strings.Join(order, " "), "OnErrorCheck OnError")
		lacks(t, strings.Join(order, " "), "OnPanic", "After")
	}
}

func TestConcreteErrors(t *testing.T) {
	for n, want := range map[int]string{1: "Before Around After", -1: "Before Around OnErrorCheck OnError"} {
		var order []string
		_, fault := traced(&order, "", "").Wrap(&fake{}).Check(n)
		equal(t, fault != nil, n < 0)
		equal(t, strings.Join(order, " "), want)
	}
}

func TestAroundMayCallAgainWithAnotherContext(t *testing.T) {
	type key struct{}
	store := StoreWithHooks{Around: func(ctx context.Context, _ string, next func(context.Context) error) error {
		is(t, next(ctx), errBroken)
		return next(context.WithValue(ctx, key{}, "second"))
	}}.Wrap(getter(func(ctx context.Context, _ string) (*User, error) {
		if name, ok := ctx.Value(key{}).(string); ok {
			return &User{Name: name}, nil
		}
		return nil, errBroken
	}))
	user, err := store.Get(t.Context(), "1")
	is(t, err, nil)
	equal(t, user.Name, "second")
}

func TestGeneralHooksSeeMaskedValuesAndTypedOnesRealValues(t *testing.T) {
	var seen []string
	store := StoreWithHooks{
		Before: func(_ context.Context, method string, args []slog.Attr) error {
			seen = append(seen, fmt.Sprint(method, args))
			return nil
		},
		AfterGet: func(_ context.Context, _ string, user *User) { seen = append(seen, user.Password) },
		After:    func(_ context.Context, _ string, results []slog.Attr) { seen = append(seen, fmt.Sprint(results)) },
		OnPanic: func(_ context.Context, _ string, value any, stack []byte) {
			equal(t, value, any(errBroken))
			contains(t, string(stack), "kinds_test.explode")
		},
	}.Wrap(moody())
	everyOutcome(t, store)
	equal(t, seen[:3], []string{"Store.Get[id=ok]", "hunter2", "[result0=[Name=Ann Email=ann@example.com Password=[REDACTED]]]"})
}
