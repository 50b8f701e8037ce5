package logs

import (
	"log/slog"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/values"
)

// watchForStuck starts the timer that says so if the call is still running after the option Stuck.
func (c *Call) watchForStuck(args values.Args) {
	if !c.takes(slog.LevelWarn) {
		return
	}
	// The timer's goroutine must read neither the arguments nor c, which the call is using.
	stuck := &Call{log: c.log, logger: c.logger, ctx: c.ctx, caller: c.caller, args: c.argsNow(args)}
	message, began := c.method, c.began
	c.stuck = time.AfterFunc(c.log.options.Stuck, func() {
		// Nothing else could recover a panic of a handler or of Attrs here, and the call's own record will meet it too.
		defer func() { _ = recover() }()
		stuck.note(slog.LevelWarn, message+" still running", nil, slog.Duration("duration", calls.Now()-began))
	})
}

func (c *Call) stopWatchingForStuck() {
	if c.stuck != nil {
		c.stuck.Stop()
	}
}
