package edition3

import (
	"context"
	"testing"
)

// counters counts its loads.
type counters struct{ loads int }

func (c *counters) Get(context.Context, int) (int, error) { c.loads++; return c.loads, nil }
func (*counters) Put(context.Context, int) error          { return nil }
func (*counters) ResetGroup(context.Context, int) error   { return nil }
func (*counters) Touch(context.Context, int) error        { return nil }
func (*counters) Notify(context.Context) error            { return nil }
func (*counters) CountAll(context.Context) (int, error)   { return 0, nil }

func TestAnUnmarkedWriteEvictsEverything(t *testing.T) {
	ctx := t.Context()
	marked := func(next Counters) Counters { return new(CountersWithCache).Wrap(next) }
	only := func(next Counters) Counters { return new(OnlyWithCache).Wrap(next) }
	for name, c := range map[string]struct {
		wrap   func(Counters) Counters
		call   func(Counters)
		evicts bool
	}{
		"although a rule for entities fits it": {marked, func(s Counters) { _ = s.ResetGroup(ctx, 2) }, true},
		"although --only leaves it out":        {only, func(s Counters) { _ = s.Touch(ctx, 2) }, true},
		"but not a marked one":                 {marked, func(s Counters) { _ = s.Put(ctx, 2) }, false},
		"nor one that a flag skips":            {marked, func(s Counters) { _ = s.Touch(ctx, 1) }, false},
		"nor one that a comment skips":         {only, func(s Counters) { _ = s.Notify(ctx) }, false},
		"nor a read":                           {marked, func(s Counters) { _, _ = s.CountAll(ctx) }, false},
	} {
		s := c.wrap(&counters{})
		_, _ = s.Get(ctx, 1)
		c.call(s)
		if loads, _ := s.Get(ctx, 1); (loads == 2) != c.evicts {
			t.Errorf("%s: %d loads", name, loads)
		}
	}
}

// logins counts its loads.
type logins struct{ finds, newests int }

func (l *logins) Find(string) *User { l.finds++; return &User{ID: 1} }
func (l *logins) Newest() *User     { l.newests++; return &User{ID: 1} }
func (*logins) Put(*User)           {}

func TestAnEntityIsInAResultOnlyWhereThatIsMeant(t *testing.T) {
	store := &logins{}
	s := new(LoginsWithCache).Wrap(store)
	for _, id := range []int{0, 2, 1} {
		s.Put(&User{ID: id})
		s.Find("ann")
		s.Newest()
	}
	// The rule for the parameter of Put must not make Newest outlive the writing of a newer user.
	if store.finds != 2 || store.newests != 3 {
		t.Errorf("Find was loaded %d times and Newest %d, want 2 and 3", store.finds, store.newests)
	}
}
