package requests

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/support/calls"
)

// collecting is set once the program has collected any calls. Until then no call looks in its context.
var collecting atomic.Bool

// AnyCollected reports whether some context may have a Position.
func AnyCollected() bool { return collecting.Load() }

// A Position is a context whose calls are collected, and says which call they are inside.
type Position struct {
	context.Context
	own   place   // in the List of the nearest Collect
	outer []place // in those of the Collects around that

	// The call has come through this decorator last, as this method. They are nil outside any call.
	source *Source
	method *calls.Method
}

type positionKey struct{}

// Value returns p itself for the key that At asks for, and otherwise what its parent has.
func (p *Position) Value(key any) any {
	if key == (positionKey{}) {
		return p
	}
	return p.Context.Value(key)
}

// String keeps fmt, which a mock may use on its arguments, from reading the fields.
func (p *Position) String() string { return fmt.Sprint(p.Context) + ".WithValue(decogen calls)" }

// Collect returns a context whose calls are added to list, and to any List that ctx has.
func Collect(ctx context.Context, list *List) context.Context {
	collecting.Store(true)
	p := &Position{Context: ctx, own: place{list: list, entry: NoCaller}}
	if around := At(ctx); around != nil {
		p.outer = append(slices.Clip(around.outer), around.own)
	}
	return p
}

// At returns the Position of ctx, or nil if its calls are not collected.
func At(ctx context.Context) *Position {
	p, _ := ctx.Value(positionKey{}).(*Position)
	return p
}

// HasRoom reports whether a call that begins now may be kept, so that its values are needed.
func (p *Position) HasRoom() bool {
	return !p.own.list.isFull.Load() || slices.ContainsFunc(p.outer, func(in place) bool { return !in.list.isFull.Load() })
}

// Begin adds a call that source has got with ctx, whose Position is p. It returns the Position
// within that call, on which End must be called once.
func (p *Position) Begin(ctx context.Context, source *Source, method *calls.Method, args []slog.Attr, start time.Duration) *Position {
	inner := &Position{Context: ctx, own: p.own.begin(method, args, start), source: source, method: method}
	for _, in := range p.outer {
		inner.outer = append(inner.outer, in.begin(method, args, start))
	}
	return inner
}

// IsKept reports whether any List has kept the call that p is within.
func (p *Position) IsKept() bool {
	return p.own.entry != notKept || slices.ContainsFunc(p.outer, func(in place) bool { return in.entry != notKept })
}

// End notes the end of the call that p is within.
func (p *Position) End(ending *Ending, failed bool) {
	p.own.end(ending, failed)
	for _, in := range p.outer {
		in.end(ending, failed)
	}
}

// Source returns the decorator that the call which p is within has come through last, if that is
// a call of the method label. Otherwise it returns nil.
func (p *Position) Source(label string) *Source {
	if p.method == nil || p.method.Label != label {
		return nil
	}
	return p.source
}

// Through returns p as a context derived from ctx, for a call that goes on through a second
// decorator of its stack. If the implementation then calls that decorator, it is a new call.
func (p *Position) Through(ctx context.Context, source *Source) *Position {
	through := *p
	through.Context, through.source = ctx, source
	return &through
}

// A Source stands for one log decorator. Of two in one stack, only the outer one adds a call.
type Source struct {
	below     []*Source
	isWrapped atomic.Bool
}

// NewSource returns the Source of a decorator that has those in below further down its stack.
func NewSource(below []*Source) *Source {
	for _, source := range below {
		source.isWrapped.Store(true)
	}
	return &Source{below: below}
}

// IsAbove reports whether other is further down the stack of s.
func (s *Source) IsAbove(other *Source) bool { return slices.Contains(s.below, other) }

// IsWrapped reports whether s is below another in any stack.
func (s *Source) IsWrapped() bool { return s.isWrapped.Load() }
