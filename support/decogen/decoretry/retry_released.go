//go:build ignore

package decoretry

import (
	"context"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/decogen/decogen/support/decogen"
)

// A Policy holds the options of a retry decorator, which converts its own to this type.
//
// Deprecated: Use Open.
type Policy struct {
	Attempts   int
	BackOff    func() backoff.BackOff
	Retryable  func(error) bool
	OnRetry    func(ctx context.Context, method string, attempt int, err error, wait time.Duration)
	MaxElapsed time.Duration
}

func (p *Policy) retry(tries *Tries) Retry {
	options := Options{Attempts: p.Attempts, BackOff: p.BackOff, Retryable: p.Retryable, OnRetry: p.OnRetry, MaxElapsed: p.MaxElapsed}
	return Retry{options: options, stopsAtRefusal: tries.StopsAtRefusal, overrulesOthers: p.Retryable != nil}
}

// Open opens the call's Report.
//
// Deprecated: Use Retry.Begin.
func (t *Tries) Open(ctx context.Context, link *decogen.Link, method string) context.Context {
	t.Note(decogen.Retried)
	return t.Report.Open(ctx, link, method)
}

// Start starts the clock of a call, if MaxElapsed is set.
func (p *Policy) Start(tries *Tries) {
	if p.MaxElapsed > 0 {
		tries.first = decogen.Now()
	}
}

// Again is [Retry.Again].
func (p *Policy) Again(ctx context.Context, method string, tries *Tries, err *error) bool {
	r := p.retry(tries)
	return r.Again(ctx, method, tries, err)
}

// Decide is [Retry.Decide].
func (p *Policy) Decide(ctx context.Context, method string, tries *Tries, failure error, err *error) bool {
	r := p.retry(tries)
	return r.Decide(ctx, method, tries, failure, err)
}
