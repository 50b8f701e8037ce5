package guards

import (
	"context"
	"testing"

	"github.com/decogen/decogen/support/calls"
)

func TestWhatACommitBars(t *testing.T) {
	after := func(runs ...error) *Commit {
		c := new(Commit)
		for _, err := range runs {
			c.Returned(err)
		}
		return c
	}
	reset := after(nil)
	reset.Reset()
	doubted := calls.NotRetried(context.DeadlineExceeded, ErrMayHaveCommitted)
	for name, c := range map[string]struct {
		commit             *Commit
		failure            error
		byDefault, ifAsked bool
	}{
		"no begin":                     {nil, doubted, false, false},
		"before the callback":          {after(), context.DeadlineExceeded, false, false},
		"in the callback's second run": {after(nil, errDown), context.DeadlineExceeded, false, false},
		"in the next attempt":          {reset, context.DeadlineExceeded, false, false},
		"a doubt within the callback":  {after(doubted), doubted, true, true},
		"a deadline at the commit":     {after(nil), context.DeadlineExceeded, true, true},
		"a conflict at the commit":     {after(nil), sqlState("40001"), false, false},
		"another failure there":        {after(nil), errDown, true, false},
		"a callback that is not seen":  {&Commit{Unseen: true}, context.Canceled, true, true},
	} {
		byDefault, ifAsked := c.commit.Bars(c.failure, nil), c.commit.Bars(c.failure, func(error) bool { return true })
		if byDefault != c.byDefault || ifAsked != c.ifAsked {
			t.Errorf("%s: it is barred by default: %t, and if the user asks for a repeat: %t", name, byDefault, ifAsked)
		}
	}
}
