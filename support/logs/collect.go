package logs

import (
	"log/slog"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/endings"
	"github.com/decogen/decogen/support/requests"
	"github.com/decogen/decogen/support/values"
)

// This file adds a call to the request that deco.Collect is gathering.

type position = requests.Position[deco.Call]

// collect adds the call to its request, if it has one and no log above has done so.
func (c *Call) collect(method *calls.Method, args values.Args, isLeaf bool) {
	at := requests.At[deco.Call](c.ctx)
	if at == nil {
		return
	}
	if c.isCollectedAbove(at, isLeaf) {
		c.inner = at.Through(c.ctx, c.log.source)
		return
	}
	call := deco.Call{Method: endings.MethodOf(method)}
	if at.HasRoom() {
		call.Args = c.argsNow(args)
	}
	c.position = at.Begin(c.ctx, c.log.source, c.method, &call)
	c.inner, c.matters = c.position, true
}

// isCollectedAbove reports whether the call has come through another log of its stack.
func (c *Call) isCollectedAbove(at *position, isLeaf bool) bool {
	own := c.log.source
	if isLeaf { // a log above could not pass down a context to say so
		return own.IsWrapped()
	}
	last := at.Source(c.method)
	if last == nil || last == own {
		return false
	}
	return last.IsAbove(own) || c.log.isBlind && isCalledByLogOfSameMethod()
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
	var known *values.Values
	if err != nil && c.position.IsKept() {
		known = c.log.Knowing(args)
	}
	if c.log.options.OmitValues {
		results = nil
	}
	c.position.End(outcome == deco.Failed || outcome == deco.Panicked, func(call *deco.Call) {
		call.Outcome, call.Err, call.Results = outcome, err, results
		call.MaskWith(known)
	})
	c.position = nil
}
