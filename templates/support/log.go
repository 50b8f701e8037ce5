package support

import (
	"context"
	"log/slog"
	"runtime"
	"runtime/debug"
	"strings"
	"time"
)

// decogenLog holds the options of a log decorator.
type decogenLog struct {
	Logger     *slog.Logger
	Name       string
	Level      slog.Level
	Slow       time.Duration
	Expected   func(error) bool
	OmitValues bool
	Source     bool
}

func (l *decogenLog) handler() slog.Handler {
	if l.Logger == nil {
		return slog.Default().Handler()
	}
	return l.Logger.Handler()
}

// decogenLogCall is one call being logged. Its methods take the function that
// renders the arguments, since storing it would move it to the heap.
type decogenLogCall struct {
	log     *decogenLog
	ctx     context.Context
	method  string
	args    []slog.Attr
	err     error
	caller  uintptr
	began   time.Duration
	level   slog.Level
	enabled bool // whether the handler takes log.Level
	done    bool
}

// start begins the call. It fills c in place, since a copy would add a third to
// the cost of a call that is not logged.
func (c *decogenLogCall) start(ctx context.Context, l *decogenLog, method string, args func() []slog.Attr) {
	ctx = decogenContext(ctx)
	c.log, c.ctx, c.method = l, ctx, method
	c.enabled = l.handler().Enabled(ctx, l.Level)
	if c.enabled || l.Source || l.Level < slog.LevelDebug {
		c.announce(args)
	}
	c.began = decogenNow()
}

// announce does what must come before the call, and is skipped when the level
// is off. It renders the arguments while the call has not yet changed them.
func (c *decogenLogCall) announce(args func() []slog.Attr) {
	if c.log.Source {
		c.caller = decogenCaller()
	}
	if c.enabled {
		c.capture(args)
	}
	if c.log.handler().Enabled(c.ctx, slog.LevelDebug) {
		c.note(slog.LevelDebug, c.method+" started", args)
	}
}

// returned notes the call's outcome and reports whether to write it.
func (c *decogenLogCall) returned(err error) bool {
	c.done = true
	return (c.enabled || err != nil || c.log.Slow > 0) && c.grade(err)
}

// grade picks the level of the outcome, and reports whether it is enabled.
func (c *decogenLogCall) grade(err error) bool {
	l := c.log
	c.err, c.level = err, l.Level
	switch {
	case err != nil && l.Level < slog.LevelError && (l.Expected == nil || !l.Expected(err)):
		c.level = slog.LevelError
	case l.Slow > 0 && l.Level < slog.LevelWarn && decogenNow()-c.began > l.Slow:
		c.level = slog.LevelWarn
	default:
		return c.enabled
	}
	return c.log.handler().Enabled(c.ctx, c.level)
}

// write logs a call that returned. It fills the attributes in place and adds
// them at once, since copying them is most of what is left to save.
func (c *decogenLogCall) write(args, results func() []slog.Attr) {
	var attrs [5]slog.Attr
	n := c.introduce(attrs[:], args)
	if results != nil && !c.log.OmitValues {
		attrs[n].Key, attrs[n].Value = "results", slog.GroupValue(results()...)
		n++
	}
	record := slog.Record{Time: time.Now(), Level: c.level, Message: c.method, PC: c.caller}
	attrs[n].Key, attrs[n].Value = "duration", slog.DurationValue(record.Time.Sub(decogenEpoch)-c.began)
	n++
	if c.err != nil {
		attrs[n] = decogenError("error", c.err)
		n++
	}
	record.AddAttrs(attrs[:n]...)
	_ = c.log.handler().Handle(c.ctx, record) // as in slog.Logger: a failed log must not fail the call
}

// end, when deferred, logs a panic and lets it go on.
func (c *decogenLogCall) end(args func() []slog.Attr) {
	if c.done {
		return
	}
	if value := recover(); value != nil { // nil on runtime.Goexit
		c.panicked(args, value)
		panic(value)
	}
}

func (c *decogenLogCall) panicked(args func() []slog.Attr, value any) {
	if c.log.handler().Enabled(c.ctx, slog.LevelError) {
		c.note(slog.LevelError, c.method, args, slog.Duration("duration", decogenNow()-c.began),
			decogenValue("panic", value), slog.String("stack", string(debug.Stack())))
	}
}

// note logs the start of the call, or its panic.
func (c *decogenLogCall) note(level slog.Level, message string, args func() []slog.Attr, more ...slog.Attr) {
	var attrs [2]slog.Attr
	record := slog.NewRecord(time.Now(), level, message, c.caller)
	record.AddAttrs(append(attrs[:c.introduce(attrs[:], args)], more...)...)
	_ = c.log.handler().Handle(c.ctx, record)
}

func (c *decogenLogCall) capture(args func() []slog.Attr) {
	if c.args == nil && args != nil && !c.log.OmitValues {
		c.args = args()
	}
}

// introduce fills in what every record of the call starts with, and returns
// how many attributes that is.
func (c *decogenLogCall) introduce(attrs []slog.Attr, args func() []slog.Attr) (n int) {
	if c.log.Name != "" {
		attrs[n] = slog.String("name", c.log.Name)
		n++
	}
	if c.capture(args); c.args != nil {
		attrs[n].Key, attrs[n].Value = "args", slog.GroupValue(c.args...)
		n++
	}
	return n
}

// decogenCaller finds the code that called into the stack of decorators.
func decogenCaller() uintptr {
	var pcs [32]uintptr
	for _, pc := range pcs[:runtime.Callers(3, pcs[:])] {
		frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
		if !strings.Contains(frame.Function, ".(*decogen") {
			return pc
		}
	}
	return 0
}
