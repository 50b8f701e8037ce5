package decogen

import (
	"github.com/decogen/decogen/support/reports"
)

// A Link connects a layer with the others of its stack, so that a retry can learn that a
// breaker below it refused a call, or a log that the cache answered it. A layer's method
// DecogenLink offers it to the layers above.
type Link = reports.Link

// A Report is where a layer notes what it does with one call, for the layers above it. It
// is opened only if the layer's Link is active, which it is not unless one layer listens
// to another.
type Report = reports.Report

// Events is a set of things that have happened to a call, as a [Report] holds them.
type Events = reports.Events

// What a cache notes in its [Report].
const (
	CacheHit    = reports.CacheHit    // the result was stored
	CacheMiss   = reports.CacheMiss   // the call loaded it
	CacheShared = reports.CacheShared // the call waited for another's load
)

// A Stack lists the layers below a layer, for Link.ListenFor.
type Stack = reports.Stack

// NewLink returns the Link of a layer of the given kind.
func NewLink(kind string) *Link { return reports.NewLink(kind) }

// DetailsLink returns the Link by which a layer with the option Details listens to those
// below it, or nil if details is false or they have nothing to tell.
func DetailsLink(kind string, details bool, below Stack) *Link {
	return reports.DetailsLink(kind, details, below)
}

// StackOf returns the Stack of next and the layers below it, which unwrap finds.
func StackOf[T any](next T, unwrap func(T) T) Stack { return reports.StackOf(next, unwrap) }

// inlineReport lets generated code inline these methods (see the package's comment). A call
// through a fallback takes 15% less time with it (BenchmarkKinds/fallback).
func inlineReport(l *Link, r *Report) bool { //nolint:unused // it is for the compiler
	r.FallBack()
	return l.Active() && r.Heard() && r.Listening()
}
