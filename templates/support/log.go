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

// decogenLogCall is one call being logged. Its methods take the function that
// renders the arguments, since storing it would move it to the heap.
type decogenLogCall struct {
	log     *decogenLog
	ctx     context.Context
	handler slog.Handler
	method  string
	args    []slog.Attr
	err     error
	caller  uintptr
	start   time.Duration
	elapsed time.Duration
	level   slog.Level
	enabled bool // whether the handler takes log.Level
	done    bool
}

// start begins a call. If a success will be logged it renders the arguments
// now, before the call can change them.
func (l *decogenLog) start(ctx context.Context, method string, args func() []slog.Attr) (c decogenLogCall) {
	logger := l.Logger
	if logger == nil {
		logger = slog.Default()
	}
	c.log, c.ctx, c.handler, c.method = l, decogenContext(ctx), logger.Handler(), method
	if l.Source {
		c.caller = decogenCaller()
	}
	c.enabled = c.handler.Enabled(c.ctx, l.Level)
	if c.enabled {
		c.capture(args)
	}
	if (c.enabled || l.Level < slog.LevelDebug) && c.handler.Enabled(c.ctx, slog.LevelDebug) {
		c.capture(args)
		c.handle(slog.LevelDebug, method+" started")
	}
	c.start = decogenNow()
	return c
}

// returned notes the call's outcome and reports whether to write it.
func (c *decogenLogCall) returned(err error) bool {
	l := c.log
	c.done = true
	if err == nil && !c.enabled && l.Slow == 0 {
		return false
	}
	c.err, c.elapsed, c.level = err, decogenNow()-c.start, l.Level
	switch {
	case err != nil && l.Level < slog.LevelError && (l.Expected == nil || !l.Expected(err)):
		c.level = slog.LevelError
	case l.Slow > 0 && c.elapsed > l.Slow && l.Level < slog.LevelWarn:
		c.level = slog.LevelWarn
	default:
		return c.enabled
	}
	return c.handler.Enabled(c.ctx, c.level)
}

// write logs a call that returned.
func (c *decogenLogCall) write(args, results func() []slog.Attr) {
	c.capture(args)
	var values, failure slog.Attr
	if results != nil && !c.log.OmitValues {
		values = slog.Attr{Key: "results", Value: slog.GroupValue(results()...)}
	}
	if c.err != nil {
		failure = decogenError("error", c.err)
	}
	c.handle(c.level, c.method, values, slog.Duration("duration", c.elapsed), failure)
}

// end, when deferred, logs a panic and lets it go on.
func (c *decogenLogCall) end(args func() []slog.Attr) {
	if c.done {
		return
	}
	value := recover()
	if value == nil {
		return // runtime.Goexit
	}
	if elapsed := decogenNow() - c.start; c.handler.Enabled(c.ctx, slog.LevelError) {
		c.capture(args)
		c.handle(slog.LevelError, c.method, slog.Duration("duration", elapsed),
			decogenValue("panic", value), slog.String("stack", string(debug.Stack())))
	}
	panic(value)
}

func (c *decogenLogCall) capture(args func() []slog.Attr) {
	if c.args == nil && args != nil && !c.log.OmitValues {
		c.args = args()
	}
}

// handle writes a record, leaving out attributes that have no key. It calls
// the handler directly, which spares the stack walk of slog.Logger.
func (c *decogenLogCall) handle(level slog.Level, message string, attrs ...slog.Attr) {
	record := slog.NewRecord(time.Now(), level, message, c.caller)
	if c.log.Name != "" {
		record.AddAttrs(slog.String("name", c.log.Name))
	}
	if c.args != nil {
		record.AddAttrs(slog.Attr{Key: "args", Value: slog.GroupValue(c.args...)})
	}
	for _, attr := range attrs {
		if attr.Key != "" {
			record.AddAttrs(attr)
		}
	}
	_ = c.handler.Handle(c.ctx, record) // as slog.Logger does: a failed log must not fail the call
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
