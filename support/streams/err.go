package streams

import "github.com/decogen/decogen/support/calls"

// A cursor's Next returns false both at the end and on a failure, and only its Err tells
// which. This file asks Err, but only when the stream's own user could: once a step has found
// no more, while no other step is running, and before any end method. A closed cursor may
// have gone back to a pool, and Err is seldom safe beside a step on another goroutine.
//
// Each step holds Stream.steps for reading, and Err is asked with it held for writing. Nobody
// ever waits for the write lock, so steps and end methods wait only while Err itself runs.

// A halt is how far a step has got when it finds no more.
type halt = uint32

const (
	notHalted halt = iota
	endOfSet       // another result set may follow
	endOfStream
)

// Enter comes before a step of a stream that has an Err. Leave must be deferred.
func (s *Stream) Enter() { s.steps.RLock() }

// Leave comes after a step. The last one to leave asks Err, if any of them has found no more.
func (s *Stream) Leave() {
	s.steps.RUnlock()
	if s.halted.Load() != notHalted {
		s.settle()
	}
}

// BeforeEnd comes before an end method of a stream that has an Err, which is not asked from now on.
func (s *Stream) BeforeEnd() {
	s.steps.RLock()
	defer s.steps.RUnlock()
	s.hasClosed.Store(true)
}

// halt is for a step that has got as far as where, or has failed with outcome.
func (s *Stream) halt(where halt, outcome error) {
	wantsErr := s.form.Err != nil && s.record.end != nil && !s.record.ended.Load()
	if failure := calls.Fault(outcome); failure != nil || !wantsErr {
		s.conclude(where, failure)
		return
	}
	if where == endOfStream {
		s.halted.Store(where)
	} else {
		s.halted.CompareAndSwap(notHalted, where)
	}
	s.settle() // for code from an older decogen, which calls neither Enter nor Leave
}

// settle asks Err why the stream has halted, unless a step is running, whose Leave will.
func (s *Stream) settle() {
	if !s.steps.TryLock() {
		return
	}
	where, failure := s.halted.Swap(notHalted), error(nil)
	if where != notHalted && !s.hasClosed.Load() {
		failure = s.ask()
	}
	s.steps.Unlock()
	s.conclude(where, failure)
}

// ask returns the failure that Err reports. The user did not make this call, so it must not panic on them.
func (s *Stream) ask() error {
	defer func() { _ = recover() }()
	return calls.Fault(calls.AtEOF(s.form.Err()))
}

func (s *Stream) conclude(where halt, failure error) {
	if where == endOfStream || failure != nil {
		s.endReceiving(failure)
	}
}
