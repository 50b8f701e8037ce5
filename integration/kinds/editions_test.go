package kinds_test

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"

	. "github.com/decogen/decogen/integration/kinds"
)

// The begins of orders fail after their callback has succeeded, and only a rollback lets them be repeated then.
var errOrders error = rolledBack{errors.New("the orders are out of reach")}

// orders fails every call, and counts them.
type orders struct {
	Orders
	calls    int
	callBack bool // a begin fails after its callback, and not before it
}

func (o *orders) fail() error {
	o.calls++
	return errOrders
}

func (o *orders) Get(context.Context, string) (string, error)            { return "", o.fail() }
func (o *orders) Create(context.Context, string, string) error           { return o.fail() }
func (o *orders) SetNote(context.Context, string, string) error          { return o.fail() }
func (o *orders) Rename(context.Context, string, string) error           { return o.fail() }
func (o *orders) Payment(context.Context, string, int) (*Payment, error) { return nil, o.fail() }

func (o *orders) InTx(_ context.Context, fn func(Orders) error) error {
	if o.callBack {
		_ = fn(o)
	}
	return o.fail()
}

func (o *orders) Settle(ctx context.Context, fn func(Orders) error) error { return o.InTx(ctx, fn) }

func (o *orders) WithLock(ctx context.Context, _ string, fn func(Orders) error) error {
	return o.InTx(ctx, fn)
}

func TestEdition2RepeatsOnlyWhatIsSafe(t *testing.T) {
	ctx, work := context.Background(), func(Orders) error { return nil }
	for name, c := range map[string]struct {
		call               func(Orders) error
		callBack, repeated bool
	}{
		"a sure read":            {call: func(o Orders) error { _, err := o.Get(ctx, "1"); return err }, repeated: true},
		"a read that is unsure":  {call: func(o Orders) error { _, err := o.Payment(ctx, "a", 1); return err }},
		"a write":                {call: func(o Orders) error { return o.Create(ctx, "1", "") }},
		"a guessed idempotent":   {call: func(o Orders) error { return o.SetNote(ctx, "1", "") }},
		"a declared idempotent":  {call: func(o Orders) error { return o.Rename(ctx, "1", "") }, repeated: true},
		"a begin that is unsure": {call: func(o Orders) error { return o.WithLock(ctx, "k", work) }},

		"a guessed begin, before its callback": {call: func(o Orders) error { return o.InTx(ctx, work) }, repeated: true},
		"a guessed begin, after its callback":  {call: func(o Orders) error { return o.InTx(ctx, work) }, callBack: true},
		"a declared begin, after its callback": {call: func(o Orders) error { return o.Settle(ctx, work) }, callBack: true, repeated: true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				base, spare := &orders{callBack: c.callBack}, &orders{}
				err := c.call(ChainOrders(base, OrdersWithFallback{Fallback: spare}.Wrap, OrdersWithRetry{}.Wrap))
				if !errors.Is(err, errOrders) {
					t.Errorf("got the error %v", err)
				}
				if retried := base.calls > 1; retried != c.repeated {
					t.Errorf("it was called %d times", base.calls)
				}
				if fellBack := spare.calls > 0; fellBack != c.repeated {
					t.Errorf("the fallback was called %d times", spare.calls)
				}
			})
		})
	}
}

func TestEdition2LogsOnlyIDs(t *testing.T) {
	var log strings.Builder
	_ = OrdersWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap(&orders{}).Create(t.Context(), "o-1", "ring twice")
	if !strings.Contains(log.String(), "args.id=o-1") || strings.Contains(log.String(), "ring twice") {
		t.Errorf("the log is %s", &log)
	}
}
