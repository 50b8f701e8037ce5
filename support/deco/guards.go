package deco

import (
	"context"
	"time"
)

// Recover turns a panic into the error of the method, in which errors.As finds a [*PanicError].
// It leaves alone a method that has no result of type error.
type Recover struct{}

// Validate refuses a call if the Validate method of an argument returns an error. A method that
// cannot return the error panics with it.
type Validate struct {
	// Results validates the results of a successful call too.
	Results bool
}

// Timeout gives each call's context a deadline. Generated options such as StoreWithTimeout also
// have a limit for each method.
type Timeout struct {
	// Timeout is how long a call may take. Zero sets no limit.
	Timeout time.Duration
}

// RateLimit makes each call wait for a limiter. A method that cannot return an error waits
// however its context ends.
type RateLimit struct {
	// Limiter is required. A *rate.Limiter from golang.org/x/time is one. All the interfaces that
	// get this layer share it.
	Limiter interface {
		Wait(context.Context) error
	}
}

// Bulkhead limits how many calls run at once. A call inside a transaction takes no slot, and any
// other gives its slot up when it first calls back. A method that cannot return an error waits
// however long it takes.
type Bulkhead struct {
	// Slots is required. A *semaphore.Weighted from golang.org/x/sync is one. All the interfaces that
	// get this layer share it, so do not give it both to a service and to the store that it calls.
	Slots interface {
		Acquire(ctx context.Context, n int64) error
		TryAcquire(n int64) bool
		Release(n int64)
	}
	// MaxWait is how long a call may wait for a slot before it is refused with an error that
	// matches context.DeadlineExceeded. Zero waits as long as the context allows, and a negative
	// one never waits.
	MaxWait time.Duration
	// InTransaction, if set, says which contexts are inside a transaction, in place of decogen's own rule.
	InTransaction func(context.Context) bool
}

// Breaker refuses calls while a circuit breaker is open.
type Breaker struct {
	// Breaker is required. A TwoStepCircuitBreaker from sony/gobreaker/v2 is one. All the
	// interfaces that get this layer share its circuit.
	Breaker interface {
		Allow() (done func(error), err error)
	}
}

// IsLayer makes a Recover a [Layer].
func (Recover) IsLayer() {}

// IsLayer makes a Validate a [Layer].
func (Validate) IsLayer() {}

// IsLayer makes a Timeout a [Layer].
func (Timeout) IsLayer() {}

// IsLayer makes a RateLimit a [Layer].
func (RateLimit) IsLayer() {}

// IsLayer makes a Bulkhead a [Layer].
func (Bulkhead) IsLayer() {}

// IsLayer makes a Breaker a [Layer].
func (Breaker) IsLayer() {}
