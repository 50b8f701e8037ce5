//go:build ignore

package decoretry

import (
	"context"
	"reflect"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/decogen"
)

// Options are the options of a retry decorator. They are those of [deco.Retry], which describes
// them, with two differences: BackOff returns backoff's own type, and Retryable may be left out.
// Every error but a backoff.Permanent is then retried.
type Options struct {
	Attempts      int
	BackOff       func() backoff.BackOff
	Retryable     func(error) bool
	OnRetry       func(ctx context.Context, method string, attempt int, err error, wait time.Duration)
	MaxElapsed    time.Duration
	InTransaction func(context.Context) bool
	SkipRetried   bool
}

// OptionsOf returns the options that layer stands for. It panics without Retryable.
func OptionsOf(layer deco.Retry) Options {
	if layer.Retryable == nil {
		panic("deco.Retry.Retryable is required; set it to deco.Transient, which retries timeouts, broken connections " +
			"and the like, to deco.AnyError, which retries every error, or to a function of your own")
	}
	o := Options{
		Attempts: layer.Attempts, Retryable: layer.Retryable, OnRetry: layer.OnRetry, MaxElapsed: layer.MaxElapsed,
		InTransaction: layer.InTransaction, SkipRetried: layer.SkipRetried,
	}
	if layer.BackOff != nil {
		o.BackOff = func() backoff.BackOff { return layer.BackOff() }
	}
	return o
}

// A Setup is what generated code knows of a retry decorator, beside its options. It may gain fields.
type Setup struct {
	// Type is the name of the options type, for a panic about an option.
	Type string
	// Below lists the layers below the decorator.
	Below decogen.Stack
	// StopsAtRefusal ends the retries when a layer below refuses an attempt.
	StopsAtRefusal bool
	// FirstWait, if set, replaces backoff's own first wait where the options have no BackOff.
	FirstWait time.Duration
}

// Open returns the Retry of a decorator. It panics if an option is out of range.
func Open(o Options, setup Setup) Retry {
	if o.Attempts < 0 {
		panic(setup.Type + ".Attempts must not be negative")
	}
	if o.BackOff == nil && setup.FirstWait > 0 {
		o.BackOff = func() backoff.BackOff {
			waits := backoff.NewExponentialBackOff()
			waits.InitialInterval = setup.FirstWait
			return waits
		}
	}
	// These two say nothing of any one failure, so they do not count as the user's own judgement of it.
	if isFunc(o.Retryable, deco.AnyError) {
		o.Retryable = nil
	}
	overrulesOthers := o.Retryable != nil && !isFunc(o.Retryable, deco.Transient)
	return Retry{options: o, link: listen(setup, o.SkipRetried), stopsAtRefusal: setup.StopsAtRefusal, overrulesOthers: overrulesOthers}
}

// isFunc reports whether f is the top-level function known.
func isFunc(f, known func(error) bool) bool {
	return reflect.ValueOf(f).Pointer() == reflect.ValueOf(known).Pointer()
}

// listen returns the Link of a decorator, which listens to the layers that it has a use for.
func listen(setup Setup, toRetries bool) *decogen.Link {
	link, traits := decogen.NewLink("retry"), decogen.PicksMember
	if setup.StopsAtRefusal {
		traits |= decogen.MayRefuse
	}
	link.ListenFor(setup.Below, traits)
	if toRetries {
		decogen.ListenToRetries(link)
	}
	return link
}

// Link returns the Link by which r reports to the layers above it.
func (r *Retry) Link() *decogen.Link { return r.link }
