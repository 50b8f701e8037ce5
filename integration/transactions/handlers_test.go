package transactions_test

import (
	"context"
	"testing"
	"testing/synctest"

	"golang.org/x/sync/semaphore"

	. "github.com/decogen/decogen/integration/transactions"
)

type rowFunc func()

func (f rowFunc) Handle(context.Context, int) error { f(); return nil }
func (f rowFunc) Match(int) bool                    { f(); return true }

// oneRow runs the caller's code once in each call, and then returns err.
type oneRow struct{ err error }

func (r oneRow) GetLast(ctx context.Context, h RowHandler) (int, error) {
	if h != nil {
		_ = h.Handle(ctx, 1)
	}
	return 1, r.err
}

func (r oneRow) GetTotal(ctx context.Context, scan *Scan) (int, error) {
	if scan == nil {
		return 1, r.err
	}
	for _, h := range scan.Handlers {
		_ = h.Handle(ctx, 1)
	}
	if scan.Hooks != nil && scan.Hooks.OnRow != nil {
		scan.Hooks.OnRow(1)
	}
	return 1, r.err
}

func (r oneRow) GetFirst(_ context.Context, matcher Matcher) (int, error) {
	matcher.Match(1)
	return 1, r.err
}

// hidings pass f to a call in each of the ways.
var hidings = map[string]func(ctx context.Context, s Rows, f rowFunc){
	"a parameter": func(ctx context.Context, s Rows, f rowFunc) { _, _ = s.GetLast(ctx, f) },
	"an element":  func(ctx context.Context, s Rows, f rowFunc) { _, _ = s.GetTotal(ctx, &Scan{Handlers: []RowHandler{f}}) },
	"a field": func(ctx context.Context, s Rows, f rowFunc) {
		_, _ = s.GetTotal(ctx, &Scan{Hooks: &ScanHooks{OnRow: func(int) { f() }}})
	},
}

func TestAHandlerGetsEachRowOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := ChainRows(oneRow{errBroken}, RowsWithFallback{Fallback: oneRow{}}.Wrap, RowsWithRetry{}.Wrap)
		for name, call := range hidings {
			runs := 0
			if call(t.Context(), s, func() { runs++ }); runs != 1 {
				t.Errorf("a handler in %s ran %d times", name, runs)
			}
		}
		runs := 0
		if _, err := s.GetFirst(t.Context(), rowFunc(func() { runs++ })); err != nil || runs != 4 {
			t.Errorf("a call with an argument that only answers was made %d times, and returned %v", runs, err)
		}
	})
}

func TestAHandlerMayUseTheOnlySlot(t *testing.T) {
	ctx, slots := t.Context(), semaphore.NewWeighted(1)
	s := RowsWithBulkhead{Slots: slots, MaxWait: -1}.Wrap(oneRow{})
	for name, call := range hidings {
		nested := errBroken
		if call(ctx, s, func() { _, nested = s.GetLast(ctx, nil) }); nested != nil {
			t.Errorf("the call of a handler in %s returned %v", name, nested)
		}
	}

	slots.TryAcquire(1)
	isRefused := func(_ int, err error) bool { return err != nil }
	for name, refused := range map[string]bool{
		"no handler":  isRefused(s.GetLast(ctx, nil)),
		"no scan":     isRefused(s.GetTotal(ctx, nil)),
		"empty hooks": isRefused(s.GetTotal(ctx, &Scan{Hooks: &ScanHooks{}})),
		"a matcher":   isRefused(s.GetFirst(ctx, rowFunc(func() {}))),
	} {
		if !refused {
			t.Errorf("a call with %s needed no slot", name)
		}
	}
}

func TestNoHitLeavesAHandlerUncalled(t *testing.T) {
	cache := &RowsWithCache{GetLastKey: func(context.Context, RowHandler) string { return "" }}
	s, runs := cache.Wrap(oneRow{}), 0
	for range 2 {
		_, _ = s.GetLast(t.Context(), nil)
		_, _ = s.GetLast(t.Context(), rowFunc(func() { runs++ }))
	}
	if hits := cache.Stats().Hits; runs != 2 || hits != 1 {
		t.Errorf("the handler ran %d times, want 2; %d calls without one hit, want 1", runs, hits)
	}
}
