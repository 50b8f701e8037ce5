// Package logs serves the log kind.
package logs

import (
	"context"
	"log/slog"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/support/requests"
	"github.com/decogen/decogen/support/values"
)

// A Setup is what generated code knows of a log decorator, beside its options. It may gain fields.
type Setup struct {
	// Type is the name of the options type, for a panic about an option.
	Type string
	// Below lists the layers below the decorator.
	Below reports.Stack
	// Renderer, given the option Render, returns what shows a value whole. It is nil if only
	// scalars are shown, so that such a program does not link the code for the rest.
	Renderer func(custom func(any) (slog.Value, bool)) values.Values
	// ExpectsCancellation is set if a call that fails because its caller has cancelled it is
	// logged at the level of a success.
	ExpectsCancellation bool
}

// A Log writes the records of one decorator.
type Log struct {
	values.Values
	options deco.Log
	asks    bool          // the logger or the level depends on the call
	watches bool          // ErrorsOnce or Stuck is set
	link    *reports.Link // nil unless records get details
	source  *requests.Source
	isBlind bool // it cannot know the layers below it

	expectsCancellation bool
}

// Open returns the Log of a decorator. It panics if an option is out of range.
func Open(o deco.Log, setup Setup) Log {
	calls.NotNegative(setup.Type, "Slow", o.Slow)
	calls.NotNegative(setup.Type, "Stuck", o.Stuck)
	calls.NotNegative(setup.Type, "MaxText", o.MaxText)
	l := Log{options: o, asks: o.LevelOf != nil || o.LoggerOf != nil, expectsCancellation: setup.ExpectsCancellation}
	if setup.Renderer != nil {
		l.Values = setup.Renderer(o.Render)
	}
	l.MaxText, l.watches = o.MaxText, o.ErrorsOnce || o.Stuck > 0
	l.link = reports.DetailsLink("log", o.Details, setup.Below)
	var below []*requests.Source
	for _, lower := range reports.Offered[*Log](setup.Below) {
		below = append(below, lower.source)
	}
	l.source, l.isBlind = requests.NewSource(below), setup.Below == nil
	return l
}

// Link returns the Link by which l listens to the layers below, or nil if it does not.
func (l *Log) Link() *reports.Link { return l.link }

// Begin begins a call. It is small enough to inline, which keeps the call on
// the stack.
func (l *Log) Begin(ctx context.Context, method *calls.Method, args values.Args) *Call {
	c := new(Call)
	c.start(ctx, l, method.Label, method, args, false)
	return c
}

// BeginLeaf is Begin for a method that cannot pass a context down, so that no call is inside it.
func (l *Log) BeginLeaf(ctx context.Context, method *calls.Method, args values.Args) *Call {
	c := new(Call)
	c.start(ctx, l, method.Label, method, args, true)
	return c
}
