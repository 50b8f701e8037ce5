package decogen

import (
	"context"
	"log/slog"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
	"time"
)

// LogOptions are the options of a log decorator.
type LogOptions struct {
	Logger     *slog.Logger
	Name       string
	Level      slog.Level
	Slow       time.Duration
	Expected   func(error) bool
	OmitValues bool
	Source     bool
	LevelOf    func(method string, err error) slog.Level
	LoggerOf   func(ctx context.Context) *slog.Logger
	Attrs      func(ctx context.Context) []slog.Attr
	Render     func(value any) (slog.Value, bool)
}

// A Log writes the records of one decorator.
type Log struct {
	Values
	options LogOptions
	asks    bool // the logger or the level depends on the call
}

// NewLog returns the Log for options.
func NewLog(options LogOptions) Log {
	values := Values{render: options.Render}
	if options.LoggerOf == nil {
		values.toDefault = options.Logger == nil
		values.toJSON = !values.toDefault && onlyEncodes(options.Logger.Handler())
	}
	return Log{values, options, options.LevelOf != nil || options.LoggerOf != nil}
}

// A LogCall is one call being logged. Its methods take the function that renders
// the arguments, since storing it would move it to the heap.
type LogCall struct {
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
	done    bool
}

// Start begins a call. It is small enough to inline, which keeps the call on
// the stack.
func (l *Log) Start(ctx context.Context, method string, args Args) *LogCall {
	c := new(LogCall)
	c.start(ctx, l, method, args)
	return c
}

func (c *LogCall) start(ctx context.Context, l *Log, method string, args Args) {
	ctx = Context(ctx)
	c.log, c.logger, c.ctx, c.method, c.level = l, l.options.Logger, ctx, method, l.options.Level
	if l.asks {
		c.ask()
	}
	if c.logger == nil {
		c.logger = slog.Default()
	}
	c.enabled = c.logger.Handler().Enabled(ctx, c.level)
	if c.enabled || l.options.Source || c.level < slog.LevelDebug {
		c.announce(args)
	}
	c.began = Now()
}

func (c *LogCall) ask() {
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

func (c *LogCall) takes(level slog.Level) bool { return c.logger.Handler().Enabled(c.ctx, level) }

// announce does what must come before the call, and is skipped when the level
// is off. It renders the arguments while the call has not yet changed them.
func (c *LogCall) announce(args Args) {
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

// Returned notes the call's outcome and reports whether to Write it.
func (c *LogCall) Returned(err error) bool {
	c.done = true
	return (c.enabled || err != nil || c.log.options.Slow > 0) && c.grade(err)
}

// grade picks the level of the outcome, and reports whether it is enabled.
func (c *LogCall) grade(err error) bool {
	o, success := &c.log.options, c.level
	switch c.err = err; {
	case Fault(err) == nil:
	case o.LevelOf != nil:
		c.level = o.LevelOf(c.method, err)
	case c.level < slog.LevelError && (o.Expected == nil || !o.Expected(err)):
		c.level = slog.LevelError
	}
	if o.Slow > 0 && c.level < slog.LevelWarn && Now()-c.began > o.Slow {
		c.level = slog.LevelWarn
	}
	if c.level == success {
		return c.enabled
	}
	return c.takes(c.level)
}

// Write logs a call that returned. It fills the attributes in place and adds
// them at once, since copying them is most of what is left to save.
func (c *LogCall) Write(args Args, results ...slog.Attr) {
	var attrs [5]slog.Attr
	n := c.introduce(attrs[:], args)
	if len(results) > 0 && !c.log.options.OmitValues {
		attrs[n].Key, attrs[n].Value = "results", slog.GroupValue(results...)
		n++
	}
	record := slog.Record{Time: time.Now(), Level: c.level, Message: c.method, PC: c.caller}
	attrs[n].Key, attrs[n].Value = "duration", slog.DurationValue(record.Time.Sub(epoch)-c.began)
	n++
	if c.err != nil {
		if Fault(c.err) == nil {
			attrs[n] = String("signal", c.err.Error())
		} else {
			attrs[n] = c.log.Knowing(args).Error("error", c.err)
		}
		n++
	}
	record.AddAttrs(attrs[:n]...)
	c.handle(&record)
}

// End, when deferred, logs a panic and lets it go on.
func (c *LogCall) End(args Args) {
	if c.done {
		return
	}
	if value := recover(); value != nil { // nil on runtime.Goexit
		c.panicked(args, value)
		panic(value)
	}
}

func (c *LogCall) panicked(args Args, value any) {
	duration := slog.Duration("duration", Now()-c.began)
	if IsAbort(value) {
		if c.enabled {
			c.note(c.level, c.method, args, duration, Value("signal", value))
		}
	} else if c.takes(slog.LevelError) {
		c.note(slog.LevelError, c.method, args, duration, c.log.Knowing(args).Value("panic", value), slog.String("stack", string(debug.Stack())))
	}
}

// note logs the start of the call, or its panic.
func (c *LogCall) note(level slog.Level, message string, args Args, more ...slog.Attr) {
	var attrs [2]slog.Attr
	record := slog.NewRecord(time.Now(), level, message, c.caller)
	record.AddAttrs(append(attrs[:c.introduce(attrs[:], args)], more...)...)
	c.handle(&record)
}

func (c *LogCall) handle(record *slog.Record) {
	if attrs := c.log.options.Attrs; attrs != nil {
		record.AddAttrs(attrs(c.ctx)...)
	}
	_ = c.logger.Handler().Handle(c.ctx, *record) // as in slog.Logger: a failed log must not fail the call
}

func (c *LogCall) capture(args Args) {
	if c.args == nil && args != nil && !c.log.options.OmitValues {
		c.args = args(&c.log.Values)
	}
}

// introduce fills in what every record of the call starts with, and returns
// how many attributes that is.
func (c *LogCall) introduce(attrs []slog.Attr, args Args) (n int) {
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
func (c *LogCall) Stream(method string, args Args) Watch {
	c.capture(args)
	log, ctx, captured, caller, known := c.log, c.ctx, c.args, c.caller, c.log.Knowing(args)
	replay := func(v *Values) []slog.Attr {
		v.learn(known.secrets...)
		return captured
	}
	return Watch{Start: func() func(Ending) {
		stream := log.Start(ctx, method, replay)
		stream.caller = caller
		return func(e Ending) {
			if e.Panic != nil {
				stream.panicked(replay, e.Panic)
			} else if stream.Returned(e.Err) {
				stream.Write(replay, slog.Int64(e.Unit, e.Count))
			}
		}
	}}
}

// caller finds the code that called into the stack of decorators.
func caller() uintptr {
	here := reflect.TypeFor[Log]().PkgPath()
	var pcs [48]uintptr
	for _, pc := range pcs[:runtime.Callers(3, pcs[:])] {
		frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
		ours := strings.HasPrefix(frame.Function, here+".") || strings.HasPrefix(frame.Function, here+"/deco")
		if !ours && !strings.Contains(frame.Function, ".(*decogen") {
			return pc
		}
	}
	return 0
}
