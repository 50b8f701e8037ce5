package guards

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// This file deals with the calls that a breaker does not count.
//
// A Circuit has no word for such a call. gobreaker counts a request as soon as it allows one, so
// each that is never reported lowers the share of failures for good. There are two ways to take
// it back: to report an error that the circuit excludes, or to let the next call take its place.

// A ticket is a circuit's leave for one call. Calling it reports how the call has ended.
type ticket = func(error)

// A gate hands out the tickets of a Circuit.
type gate struct {
	circuit Circuit
	// isExcluded is the setting of that name, if circuit is a gobreaker that has it.
	isExcluded func(error) bool
	// reuses is set if circuit is a gobreaker, of which it is known that a closed one allows every call.
	reuses bool

	hasSpare atomic.Bool
	mu       sync.Mutex
	spare    []ticket // of calls that were not counted, the oldest first
}

func newGate(circuit Circuit) *gate {
	v := reflect.Indirect(reflect.ValueOf(circuit))
	if v.Kind() != reflect.Struct {
		return &gate{circuit: circuit}
	}
	return &gate{circuit: circuit, isExcluded: exclusionOf(v), reuses: strings.HasPrefix(v.Type().PkgPath(), "github.com/sony/gobreaker")}
}

// exclusionOf returns the IsExcluded of a TwoStepCircuitBreaker, or nil. gobreaker has no method that
// tells, and to try an error out would count a failure. Should its fields change, tickets are reused.
func exclusionOf(circuit reflect.Value) func(error) bool {
	defer func() { _ = recover() }() // any other circuit lacks these fields
	setting := circuit.FieldByName("cb").Elem().FieldByName("isExcluded")
	if setting.Type() != reflect.TypeFor[func(error) bool]() {
		return nil
	}
	return *(*func(error) bool)(setting.Addr().UnsafePointer())
}

// allow returns the ticket for a call, or the circuit's refusal.
func (g *gate) allow() (ticket, error) {
	if g.hasSpare.Load() {
		if done := g.takeSpare(); done != nil {
			return done, nil
		}
	}
	return g.circuit.Allow()
}

// takeSpare returns the newest spare ticket that the circuit still waits for, or nil.
func (g *gate) takeSpare() (done ticket) {
	awaited := 0
	if g.state() == "closed" {
		awaited = g.unreported()
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	// A circuit forgets its tickets when it changes its state or clears its counts.
	g.spare = slices.Delete(g.spare, 0, max(len(g.spare)-awaited, 0))
	if last := len(g.spare) - 1; last >= 0 {
		done = g.spare[last]
		g.spare = slices.Delete(g.spare, last, last+1)
	}
	g.hasSpare.Store(len(g.spare) > 0)
	return done
}

// takeBack undoes the ticket of a call whose outcome says nothing of the backend. It reports false if
// it cannot, since the circuit is half open and waits for its trial, or has no State method to say.
func (g *gate) takeBack(done ticket, outcome error) bool {
	for _, err := range [...]error{outcome, context.Canceled} {
		if g.isExcluded != nil && calls.Accepts(g.isExcluded, err) {
			done(err)
			return true
		}
	}
	if g.state() != "closed" {
		return false
	}
	if g.reuses {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.spare = append(g.spare, done)
		g.hasSpare.Store(true)
	}
	return true
}

// state returns what the circuit's State method says, or "" if it has none.
func (g *gate) state() string {
	if state := calls.ResultOf(reflect.ValueOf(g.circuit).MethodByName("State")); state.IsValid() {
		return fmt.Sprint(state)
	}
	return ""
}

// unreported returns how many of the requests in a gobreaker's Counts have no outcome yet.
func (g *gate) unreported() int {
	counts := calls.ResultOf(reflect.ValueOf(g.circuit).MethodByName("Counts"))
	if counts.Kind() != reflect.Struct {
		return 0
	}
	count := func(name string) int {
		if field := counts.FieldByName(name); field.CanUint() {
			return int(field.Uint())
		}
		return 0
	}
	return max(count("Requests")-count("TotalSuccesses")-count("TotalFailures")-count("TotalExclusions"), 0)
}
