package logs

import (
	"context"
	"log/slog"
	"runtime/debug"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/endings"
	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/support/requests"
	"github.com/decogen/decogen/support/values"
)

// A Call is one call being logged. Its methods take the function that renders
// the arguments, since storing it would move it to the heap.
type Call struct {
	log     *Log
	logger  *slog.Logger
	ctx     context.Context
	method  string
	args    []slog.Attr
	err     error
	caller  uintptr
	began   time.Duration
	level   slog.Level
	enabled bool // whether the handler takes the level of a success
	matters bool // even a success may be logged or collected
	logged  bool // whether it takes the level of the outcome
	done    bool
	report  reports.Report

	inner    context.Context    // to pass down in place of ctx, or nil
	position *requests.Position // until the call ends, if it is collected
	written  *written           // nil without ErrorsOnce
	stuck    *time.Timer        // nil without Stuck
}

// start begins the record that has the message label. method is nil for that of a stream, which
// is neither collected nor watched.
func (c *Call) start(ctx context.Context, l *Log, label string, method *calls.Method, args values.Args, isLeaf bool) {
	ctx = calls.Context(ctx)
	c.log, c.logger, c.ctx, c.method, c.level = l, l.options.Logger, ctx, label, l.options.Level
	if l.asks {
		c.ask()
	}
	if c.logger == nil {
		c.logger = slog.Default()
	}
	c.enabled = c.logger.Handler().Enabled(ctx, c.level)
	c.matters = c.enabled || l.options.Slow > 0
	if c.enabled || l.options.Source || c.level < slog.LevelDebug {
		c.announce(args)
	}
	c.began = calls.Now()
	if (l.watches || requests.AnyCollected()) && method != nil {
		c.watch(method, args, isLeaf)
	}
}

// watch does what Collect, ErrorsOnce and Stuck need before the call.
func (c *Call) watch(method *calls.Method, args values.Args, isLeaf bool) {
	if requests.AnyCollected() {
		c.collect(method, args, isLeaf)
	}
	if c.log.options.ErrorsOnce && !isLeaf {
		if c.inner == nil {
			c.inner = c.ctx
		}
		c.written = newWritten(c.inner)
		c.inner = c.written
	}
	if c.log.options.Stuck > 0 {
		c.watchForStuck(args)
	}
}

func (c *Call) ask() {
	o := &c.log.options
	if o.LoggerOf != nil {
		if logger := o.LoggerOf(c.ctx); logger != nil {
			c.logger = logger
		}
	}
	if o.LevelOf != nil {
		c.level = o.LevelOf(c.method, nil)
	}
}

func (c *Call) takes(level slog.Level) bool { return c.logger.Handler().Enabled(c.ctx, level) }

// announce does what must come before the call, and is skipped when the level
// is off. It renders the arguments while the call has not yet changed them.
func (c *Call) announce(args values.Args) {
	if c.log.options.Source {
		c.caller = caller()
	}
	if c.enabled {
		c.capture(args)
	}
	if c.takes(slog.LevelDebug) {
		c.note(slog.LevelDebug, c.method+" started", args)
	}
}

// HasContext reports whether Context returns another context than it is given.
func (c *Call) HasContext() bool { return c.log.link != nil || c.inner != nil }

// Context returns the context to pass down in place of ctx, which is the call's own. By that
// the layers below report their details, and the calls inside this one find it.
func (c *Call) Context(ctx context.Context) context.Context {
	if c.log.link == nil && c.inner == nil {
		return ctx
	}
	return c.derive(ctx)
}

func (c *Call) derive(ctx context.Context) context.Context {
	if c.inner != nil && ctx != nil {
		ctx = c.inner
	}
	if c.log.link != nil {
		ctx = c.report.Open(ctx, c.log.link, c.method)
	}
	return ctx
}

// Returned notes the call's outcome, and reports whether Write has a use for its results.
func (c *Call) Returned(err error) bool {
	c.done = true
	return (c.matters || err != nil) && c.grade(err)
}

// Finish is Returned and Write, for a call that has no result to show.
func (c *Call) Finish(err error, args values.Args) {
	if c.Returned(err) {
		c.Write(args)
	}
}

// grade picks the level of the outcome, and reports whether it is enabled or the call is collected.
func (c *Call) grade(err error) bool {
	c.stopWatchingForStuck() // a slow handler must not make the call look stuck
	o, success := &c.log.options, c.level
	switch c.err = err; {
	case calls.Fault(err) == nil:
	case o.LevelOf != nil:
		c.level = o.LevelOf(c.method, err)
	case c.level < slog.LevelError && !c.isExpected(err):
		c.level = slog.LevelError
	}
	if o.Slow > 0 && c.level < slog.LevelWarn && calls.Now()-c.began > o.Slow {
		c.level = slog.LevelWarn
	}
	if c.logged = c.enabled; c.level != success {
		c.logged = c.takes(c.level)
	}
	return c.logged || c.position != nil
}

// isExpected reports whether a failure is to be logged at the level of a success.
func (c *Call) isExpected(err error) bool {
	expected := c.log.options.Expected
	isAccepted := expected != nil && calls.Accepts(expected, err)
	isHangUp := c.log.expectsCancellation && isCancellation(c.ctx, err)
	return isAccepted || isHangUp || c.written.hasError(err)
}

// isCancellation reports whether err says that the caller, whose context is ctx, has cancelled the call.
// If ctx is still alive, something else was cancelled, and the call has failed a caller who waits.
func isCancellation(ctx context.Context, err error) bool {
	if !calls.Is(err, context.Canceled) || !calls.Is(ctx.Err(), context.Canceled) {
		return false
	}
	// A limit on time may take the form of a cancellation, with the deadline as its cause.
	return !calls.Is(err, context.DeadlineExceeded) && !calls.Is(context.Cause(ctx), context.DeadlineExceeded)
}

// ShowsResults reports, before the call is made, whether the results of a success may be shown.
func (c *Call) ShowsResults() bool { return c.matters && !c.log.options.OmitValues }

// WritePresent is Write for results of which some may be empty, and are then left out.
func (c *Call) WritePresent(args values.Args, results ...slog.Attr) {
	c.Write(args, values.Present(results)...)
}

// Write logs and collects a call that returned. It fills the attributes in place and adds
// them at once, since copying them is most of what is left to save.
func (c *Call) Write(args values.Args, results ...slog.Attr) {
	if c.position != nil {
		outcome, err := endings.Returned(c.err)
		c.endCollected(outcome, err, args, results)
	}
	if !c.logged {
		return
	}
	var attrs [5]slog.Attr
	n := c.introduce(attrs[:], args)
	if len(results) > 0 && !c.log.options.OmitValues {
		attrs[n].Key, attrs[n].Value = "results", slog.GroupValue(results...)
		n++
	}
	record := slog.Record{Time: time.Now(), Level: c.level, Message: c.method, PC: c.caller}
	attrs[n].Key, attrs[n].Value = "duration", slog.DurationValue(record.Time.Sub(calls.Epoch)-c.began)
	n++
	afterDuration := n
	if c.err != nil {
		if calls.Fault(c.err) == nil {
			attrs[n] = c.log.Knowing(args).Signal("signal", c.err)
		} else {
			attrs[n] = c.log.Knowing(args).Error("error", c.err)
			if c.level >= slog.LevelError {
				noteWritten(c.ctx, failure{err: c.err})
			}
		}
		n++
	}
	if c.report.Listening() {
		c.addWithDetails(&record, attrs[:afterDuration], attrs[afterDuration:n])
	} else {
		record.AddAttrs(attrs[:n]...)
	}
	c.handle(&record)
}

// addWithDetails adds to record the details of the call, between two runs of other attributes.
func (c *Call) addWithDetails(record *slog.Record, before, after []slog.Attr) {
	var room [5 + reports.MaxDetails]slog.Attr
	facts := c.report.Below()
	record.AddAttrs(append(facts.AppendDetails(append(room[:0], before...)), after...)...)
}

// End, when deferred, logs a panic and lets it go on.
func (c *Call) End(args values.Args) {
	if c.report.Listening() {
		c.report.Close()
	}
	c.stopWatchingForStuck()
	if c.done {
		return
	}
	value := recover() // nil on runtime.Goexit
	if c.position != nil {
		outcome, err := endings.Interrupted(c.method, value)
		c.endCollected(outcome, err, args, nil)
	}
	if value == nil {
		return
	}
	if isWritten := c.panicked(args, value); isWritten && writtenIn(c.ctx) != nil {
		goOnWritten(value)
	}
	panic(value)
}

// panicked logs a panic, and reports whether it has been written at Error, here or inside the call.
func (c *Call) panicked(args values.Args, value any) (isWritten bool) {
	facts := c.report.Below()
	attrs := facts.AppendDetails([]slog.Attr{slog.Duration("duration", calls.Now()-c.began)})
	switch {
	case calls.IsAbort(value):
		if c.enabled {
			c.note(c.level, c.method, args, append(attrs, c.log.Panic("signal", value))...)
		}
	case c.written.hasPanic(value):
		if c.enabled {
			c.note(c.level, c.method, args, append(attrs, c.log.Knowing(args).Panic("panic", value))...)
		}
		return true
	case c.takes(slog.LevelError):
		attrs = append(attrs, c.log.Knowing(args).Panic("panic", value), slog.String("stack", string(debug.Stack())))
		c.note(slog.LevelError, c.method, args, attrs...)
		err, _ := value.(error) // which the error of a recover decorator wraps
		noteWritten(c.ctx, failure{err: err, panicked: value})
		return true
	}
	return false
}

// note logs the start of the call, or its panic.
func (c *Call) note(level slog.Level, message string, args values.Args, more ...slog.Attr) {
	var attrs [2]slog.Attr
	record := slog.NewRecord(time.Now(), level, message, c.caller)
	record.AddAttrs(append(attrs[:c.introduce(attrs[:], args)], more...)...)
	c.handle(&record)
}

func (c *Call) handle(record *slog.Record) {
	if attrs := c.log.options.Attrs; attrs != nil {
		record.AddAttrs(attrs(c.ctx)...)
	}
	_ = c.logger.Handler().Handle(c.ctx, *record) // as in slog.Logger: a failed log must not fail the call
}

func (c *Call) capture(args values.Args) {
	if c.args == nil && args != nil && !c.log.options.OmitValues {
		c.args = args(&c.log.Values)
	}
}

// introduce fills in what every record of the call starts with, and returns
// how many attributes that is.
func (c *Call) introduce(attrs []slog.Attr, args values.Args) (n int) {
	if name := c.log.options.Name; name != "" {
		attrs[n] = slog.String("name", name)
		n++
	}
	if c.capture(args); c.args != nil {
		attrs[n].Key, attrs[n].Value = "args", slog.GroupValue(c.args...)
		n++
	}
	return n
}

// Stream returns the Watch that logs the call's stream as method, with the
// call's arguments.
func (c *Call) Stream(method string, args values.Args) calls.Watch {
	c.capture(args)
	log, ctx, caller, replay := c.log, c.ctx, c.caller, values.Remembered(c.log.SecretsIn(args), c.args)
	return calls.Watch{Start: func() func(calls.Ending) {
		stream := new(Call)
		stream.start(ctx, log, method, nil, replay, true)
		stream.caller = caller
		return func(e calls.Ending) {
			if e.Panic != nil {
				stream.panicked(replay, e.Panic)
			} else if stream.Returned(e.Err) {
				stream.Write(replay, slog.Int64(e.Unit, e.Count))
			}
		}
	}}
}
