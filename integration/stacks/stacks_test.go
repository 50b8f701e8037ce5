package stacks_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/decogen/decogen/integration/internal/decogen/deco"
	"github.com/decogen/decogen/integration/internal/decogen/decootel"
	"github.com/decogen/decogen/integration/internal/decogen/decoprom"
	. "github.com/decogen/decogen/integration/stacks"
)

const here = "github.com/decogen/decogen/integration/stacks"

var silent = deco.Log{Logger: slog.New(slog.DiscardHandler)}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

type repo[K comparable, V any] func(context.Context, K) (V, error)

func (r repo[K, V]) Get(ctx context.Context, id K) (V, error) { return r(ctx, id) }

type db struct{}

func (db) Begin(context.Context) (Tx, error) { return db{}, nil }
func (db) Put(context.Context, int) error    { return nil }
func (db) Commit() error                     { return nil }
func (db) Rollback() error                   { return nil }

func lookUp(_ context.Context, id int) (*User, error) { return &User{ID: id}, nil }

// useEachTarget puts stack around a target of each form, and makes calls of them within a request.
func useEachTarget(ctx context.Context, stack deco.Stack) {
	lookup := LookupWithStack(stack).Wrap(lookUp)
	users := RepoWithStack[int, *User](stack).Wrap(repo[int, *User](lookup))
	database := DBWithStack(stack).Wrap(db{})
	handler := HandlerWithStack(stack).Wrap(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = users.Get(r.Context(), 7)
		tx, _ := database.Begin(r.Context())
		_ = tx.Put(r.Context(), 7)
		_ = tx.Commit()
	}))
	handler.ServeHTTP(httptest.NewRecorder(), httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil))
}

func TestOneStackServesEachFormOfTarget(t *testing.T) {
	var methods []deco.Method
	useEachTarget(t.Context(), deco.Stack{silent, deco.Hooks{Exit: func(_ context.Context, call deco.Call) {
		methods = append(methods, call.Method)
	}}})
	equal(t, methods, []deco.Method{
		{Label: "stacks.Lookup.Call", Package: here, Interface: "Lookup", Name: "Call", Role: "read", ReadOnly: true},
		{Label: "Repo.Get", Package: here, Interface: "Repo", Name: "Get", Role: "read", ReadOnly: true},
		{Label: "DB.Begin", Package: here, Interface: "DB", Name: "Begin", Role: "begin"},
		{Label: "Tx.Put", Package: here, Interface: "Tx", Name: "Put", Role: "write"},
		{Label: "Tx.Commit", Package: here, Interface: "Tx", Name: "Commit", Role: "end"},
		{Label: "Handler.ServeHTTP", Package: here, Interface: "Handler", Name: "ServeHTTP", Role: "write"},
	})
}

func TestEachFormOfTargetIsCollectedOnce(t *testing.T) {
	for _, stack := range []deco.Stack{{silent}, {silent, deco.Hooks{Exit: func(context.Context, deco.Call) {}}, silent, silent}} {
		ctx, calls := deco.Collect(t.Context())
		useEachTarget(ctx, stack)
		var got []string
		for _, call := range calls.Snapshot() {
			got = append(got, fmt.Sprint(call.Depth, " ", call.Method.Label))
		}
		equal(t, got, []string{"0 Handler.ServeHTTP", "1 Repo.Get", "2 stacks.Lookup.Call", "1 DB.Begin", "1 Tx.Put", "1 Tx.Commit"})
	}
}

// Commit cannot pass down a context, by which the outer log could say that it has the call.
func TestALogThatIsAlsoWrappedCollectsTheCallsThatComeToItDirectly(t *testing.T) {
	inner := DBWithStack{silent}.Wrap(db{})
	around := deco.Hooks{Around: func(ctx context.Context, _ string, next func(context.Context) error) error { return next(ctx) }}
	for _, database := range []DB{DBWithStack{silent, around}.Wrap(inner), inner} {
		ctx, calls := deco.Collect(t.Context())
		tx, _ := database.Begin(ctx)
		_ = tx.Commit()
		equal(t, calls.Count("Tx.Commit"), 1)
	}
}

func TestAFunctionThatCallsAnotherOfItsTypeIsTwoCalls(t *testing.T) {
	inner := LookupWithStack{silent}.Wrap(lookUp)
	outer := LookupWithStack{silent}.Wrap(func(ctx context.Context, id int) (*User, error) { return inner(ctx, id+1) })
	ctx, calls := deco.Collect(t.Context())
	_, _ = outer(ctx, 1)
	equal(t, calls.Count("stacks.Lookup.Call"), 2)
}

func TestOnlyASureReadIsReadOnly(t *testing.T) {
	readOnly := map[string]bool{}
	store := StoreWithHooks{Exit: func(_ context.Context, call deco.Call) { readOnly[call.Method.Name] = call.Method.ReadOnly }}.Wrap(&world{})
	_, _ = store.Get(t.Context(), succeeds)
	_, _ = store.GetOrCreate(t.Context(), succeeds)
	equal(t, readOnly, map[string]bool{"Get": true, "GetOrCreate": false})
}

func TestALayerThatCannotBeAppliedIsAPanicWithTheRemedy(t *testing.T) {
	type mine struct{ deco.Log }
	for want, layer := range map[string]deco.Layer{
		"stack for Repo has a deco.RateLimit, but decogen has generated no ratelimit decorator for it; add --with ratelimit": deco.RateLimit{},

		"add --with otel":                       decootel.Layer{},
		"add --with prometheus":                 decoprom.Layer{},
		"leave out the &":                       &deco.Log{},
		"*deco.Hooks; a layer is a value":       (*deco.Hooks)(nil),
		"stacks_test.mine, which is not":        mine{},
		"Retryable is required; set it to deco": deco.Retry{},
		"RepoWithTimeout.Timeout must not be":   deco.Timeout{Timeout: -1},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got the panic %q, want %q", got, want)
				}
			}()
			RepoWithStack[int, int]{silent, layer}.Wrap(nil)
		}()
	}
}

func TestRecoverGivesAPanicErrorForAllInterfaces(t *testing.T) {
	_, err := StoreWithStack{deco.Recover{}}.Wrap(&world{}).Get(t.Context(), panics)
	err = fmt.Errorf("wrapped: %w", err)
	general, isGeneral := errors.AsType[*deco.PanicError](err)
	own, isOwn := errors.AsType[*StorePanicError](err)
	if !isGeneral || !isOwn {
		t.Fatalf("got %#v", err)
	}
	equal(t, *general, deco.PanicError{Method: "Store.Get", Value: "oh", Stack: own.Stack})
}

func TestRetriesOnAServiceAndItsStoreDoNotMultiply(t *testing.T) {
	own := func(error) bool { return true }
	for name, c := range map[string]struct {
		upper, lower func(error) bool
		failure      error
		calls        int
	}{
		"given up on":                   {deco.Transient, deco.Transient, context.DeadlineExceeded, 3},
		"not transient":                 {deco.Transient, deco.Transient, errBroken, 1},
		"declined, under AnyError":      {deco.AnyError, deco.Transient, errBroken, 1},
		"declined, under Transient":     {deco.Transient, func(error) bool { return false }, context.DeadlineExceeded, 1},
		"declined, under a user's rule": {own, deco.Transient, errBroken, 3},
	} {
		synctest.Test(t, func(t *testing.T) {
			calls, start := 0, time.Now()
			retrying := func(retryable func(error) bool, next repo[int, int]) repo[int, int] {
				return RepoWithStack[int, int]{deco.Retry{Retryable: retryable, SkipRetried: true}}.Wrap(next).Get
			}
			_, _ = retrying(c.upper, retrying(c.lower, func(context.Context, int) (int, error) {
				calls++
				return 0, c.failure
			}))(t.Context(), 1)
			// The two waits of edition 3 are about 50 and 75 ms.
			if waited := time.Since(start); calls != c.calls || waited > 200*time.Millisecond {
				t.Errorf("%s: %d calls in %v, want %d", name, calls, waited, c.calls)
			}
		})
	}
}

func TestDetailsSayWhichTimeoutEndedTheLastAttempt(t *testing.T) {
	for callers, want := range map[time.Duration]string{time.Minute: "attempts=2 timeout=1s error=", 1500 * time.Millisecond: "attempts=2 error="} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			store := StoreWithStack{
				deco.Log{Logger: slog.New(slog.NewTextHandler(&out, nil)), Details: true},
				deco.Retry{Attempts: 2, Retryable: deco.Transient},
				deco.Timeout{Timeout: time.Second},
			}.Wrap(&world{})
			ctx, cancel := context.WithTimeout(t.Context(), callers)
			defer cancel()
			if _, _ = store.Get(ctx, hangs); !strings.Contains(out.String(), want) {
				t.Errorf("got %s, want %s", &out, want)
			}
		})
	}
}
