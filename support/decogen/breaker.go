package decogen

import (
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/guards"
)

// A Circuit is the user's circuit breaker, such as a TwoStepCircuitBreaker of sony/gobreaker.
type Circuit = guards.Circuit

// A Breaker stands between a breaker decorator and its Circuit. It keeps from the Circuit
// what says nothing of the backend's health, such as the refusal of a limiter below.
type Breaker = guards.Breaker

// A BreakerCall is one call through a Breaker: Admit asks the Circuit, Returned notes the
// outcome, and End tells it to the Circuit.
type BreakerCall = guards.BreakerCall

// BreakerSetup is what generated code knows of a breaker decorator, beside its options.
type BreakerSetup = guards.BreakerSetup

// OpenBreaker returns the [Breaker] of a decorator. It panics without a circuit.
func OpenBreaker(options deco.Breaker, setup BreakerSetup) *Breaker {
	return guards.OpenBreaker(options, setup)
}
