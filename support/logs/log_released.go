package logs

import (
	"context"
	"log/slog"
	"time"

	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/support/values"
)

// Options are the options of a log decorator, which converts its own to this type.
//
// Deprecated: Use deco.Log.
type Options struct {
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

// DetailedOptions are Options and Details.
//
// Deprecated: Use deco.Log.
type DetailedOptions struct {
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
	Details    bool
}

// New returns the Log for o, which shows values with v.
//
// Deprecated: Use Open.
func New(o Options, v values.Values) Log {
	l := Open(deco.Log{
		Logger: o.Logger, Name: o.Name, Level: o.Level, Slow: o.Slow, Expected: o.Expected, OmitValues: o.OmitValues,
		Source: o.Source, LevelOf: o.LevelOf, LoggerOf: o.LoggerOf, Attrs: o.Attrs, Render: o.Render,
	}, Setup{})
	l.Values = v
	return l
}

// NewDetailed returns the Log that newLog makes. If o.Details is set, it listens to the layers below.
//
// Deprecated: Use Open.
func NewDetailed(newLog func(Options) Log, o DetailedOptions, below reports.Stack) Log {
	l := newLog(Options{o.Logger, o.Name, o.Level, o.Slow, o.Expected, o.OmitValues, o.Source, o.LevelOf, o.LoggerOf, o.Attrs, o.Render})
	l.link = reports.DetailsLink("log", o.Details, below)
	return l
}

// Start is Begin for a method of which only the label is known.
//
// Deprecated: Use Begin.
func (l *Log) Start(ctx context.Context, method string, args values.Args) *Call {
	c := new(Call)
	c.start(ctx, l, method, nil, args, true)
	return c
}
