package logs

import (
	"log/slog"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/requests"
	"github.com/decogen/decogen/support/values"
)

// This file adds a call to the request that deco.Collect is gathering.

// collect adds the call to its request, if it has one and no log above has done so.
func (c *Call) collect(method *calls.Method, args values.Args, isLeaf bool) {
	at := requests.At(c.ctx)
	if at == nil {
		return
	}
	if c.isCollectedAbove(at, isLeaf) {
		c.inner = at.Through(c.ctx, c.log.source)
		return
	}
	var shown []slog.Attr
	if at.HasRoom() {
		shown = c.argsNow(args)
	}
	c.position = at.Begin(c.ctx, c.log.source, method, shown, c.began)
	c.inner, c.matters = c.position, true
}

// isCollectedAbove reports whether the call has come through another log of its stack.
func (c *Call) isCollectedAbove(at *requests.Position, isLeaf bool) bool {
	own := c.log.source
	if isLeaf { // a log above could not pass down a context to say so
		return own.IsWrapped() && isWithinLogOfSameMethod(anyFunction)
	}
	last := at.Source(c.method)
	if last == nil || last == own {
		return false
	}
	return last.IsAbove(own) || c.log.isBlind && isWithinLogOfSameMethod(isDecorators)
}

// argsNow returns what a record would show of the arguments at this time. It leaves the call's own
// record as it would be: that reads them only when it is written, unless its level is on.
func (c *Call) argsNow(args values.Args) []slog.Attr {
	if c.args != nil || args == nil || c.log.options.OmitValues {
		return c.args
	}
	return args(&c.log.Values)
}

// endCollected notes how a collected call has ended.
func (c *Call) endCollected(outcome deco.Outcome, err error, args values.Args, results []slog.Attr) {
	ending := requests.Ending{Outcome: int(outcome), End: calls.Now(), Err: err}
	if err != nil && c.position.IsKept() {
		ending.Known = c.log.Knowing(args)
	}
	if !c.log.options.OmitValues {
		ending.Results = results
	}
	c.position.End(&ending, outcome == deco.Failed || outcome == deco.Panicked)
	c.position = nil
}
