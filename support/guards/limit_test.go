package guards

import (
	"context"
	"testing"
	"time"
)

func TestWhenALimitCancelsItsContext(t *testing.T) {
	for name, c := range map[string]struct {
		afterCall func(*Limit)
		cancelled bool
	}{
		"a plain call":              {func(*Limit) {}, true},
		"a result that lives on":    {func(l *Limit) { l.Keep(nil) }, false},
		"a failure in its place":    {func(l *Limit) { l.Keep(errDown) }, true},
		"a stream":                  {func(l *Limit) { l.Stream() }, false},
		"a stream that is released": {func(l *Limit) { l.Stream().Release() }, true},
	} {
		parent, cancel := context.WithCancel(context.Background())
		var limit Limit
		ctx := limit.Start(parent, time.Hour)
		c.afterCall(&limit)
		if limit.End(); (ctx.Err() != nil) != c.cancelled {
			t.Errorf("%s: the context's error is %v", name, ctx.Err())
		}
		cancel()
	}
}
