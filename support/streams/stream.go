// Package streams watches a stream to its end, for every kind.
package streams

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// Parts is a set of the things that a stream can do.
type Parts uint32

// The parts.
const (
	Receiving Parts = 1 << iota
	Sending
	Closing   // it has a Close, a Stop or the like
	Finishing // it has another end of its work, such as Commit
	Paging    // it has several result sets
	Rewinding // it may go back, or otherwise go on after it has found no more
)

// A Form is what the roles of its methods say of a stream.
type Form struct {
	Unit string // "bytes" or "items"
	Has  Parts
	Err  func() error // nil if it has no such method
}

// A Stream watches a reader, a writer or a source of items. It ends once, at the first
// event that ends it. It is released once it has ended and none of its parts is open.
// It is safe for concurrent use, as a Close during a Read needs.
type Stream struct {
	record  *record
	tether  *tether       // nil unless the record must hear that the stream was dropped
	open    atomic.Uint32 // Parts
	form    Form
	release func()

	// These decide when the stream's Err may be asked. See err.go.
	steps     sync.RWMutex
	hasClosed atomic.Bool
	halted    atomic.Uint32 // a halt
}

// Begin starts to watch a stream, which a call with ctx has returned.
func (s *Stream) Begin(ctx context.Context, watch calls.Watch, form Form) {
	s.record, s.form, s.release = &record{unit: form.Unit}, form, watch.Release
	s.open.Store(uint32(form.Has &^ Paging))
	if watch.Start == nil {
		return
	}
	s.record.end = watch.Start()
	// The user of a stream that has no end method just leaves it, and so may that of several result sets.
	if mayBeLeft := form.Has&(Closing|Finishing) == 0 || form.Has&Paging != 0; mayBeLeft {
		s.tether = s.record.endWhenLeft(calls.Context(ctx), watch.Abandon != nil)
	}
}

// Each of the following is for one act, and takes its call's outcome.

// Took counts n. A signal is the end of the stream, or of its result set.
func (s *Stream) Took(n int64, outcome error) {
	if s.record.count.Add(n); outcome != nil {
		s.stopped(outcome)
	}
}

// Advanced counts n if the step has found more, and else ends the stream or its result set.
func (s *Stream) Advanced(n int64, more bool, outcome error) {
	if more && outcome == nil {
		s.record.count.Add(n)
	} else {
		s.stopped(outcome)
	}
}

// Paged ends the stream if it has no more result sets.
func (s *Stream) Paged(more bool, outcome error) {
	if !more || outcome != nil {
		s.Drained(0, outcome)
	}
}

// Drained counts n, and ends the stream.
func (s *Stream) Drained(n int64, outcome error) {
	s.record.count.Add(n)
	s.halt(endOfStream, outcome)
}

// Used counts n for any other step. A failure ends the stream, and a signal does not.
func (s *Stream) Used(n int64, outcome error) {
	if s.record.count.Add(n); outcome != nil {
		s.fail(outcome)
	}
}

// HalfClosed is for the end of the sending.
func (s *Stream) HalfClosed(outcome error) {
	s.fail(outcome)
	s.shut(Sending)
}

// Ended is for an end method. It ends the stream, of which parts are now shut.
func (s *Stream) Ended(parts Parts, outcome error) {
	s.BeforeEnd()
	s.record.finish(calls.Fault(outcome), nil)
	s.shut(parts | Rewinding)
}

// Recovered ends the stream with the value of a panic, and lets the panic go on.
// For nil, as after runtime.Goexit, it does nothing.
func (s *Stream) Recovered(value any) {
	if value != nil {
		s.record.finish(nil, value)
		panic(value)
	}
}

// stopped is for a step that has found no more, or has failed.
func (s *Stream) stopped(outcome error) {
	if s.form.Has&Paging != 0 {
		s.halt(endOfSet, outcome)
	} else {
		s.halt(endOfStream, outcome)
	}
}

// endReceiving ends the stream, since nothing more will come from it.
func (s *Stream) endReceiving(failure error) {
	s.record.finish(failure, nil)
	s.shut(Receiving)
}

func (s *Stream) fail(outcome error) {
	if calls.Fault(outcome) != nil {
		s.record.finish(outcome, nil)
	}
}

func (s *Stream) shut(parts Parts) {
	open := s.open.Load()
	for !s.open.CompareAndSwap(open, open&^uint32(parts)) {
		open = s.open.Load()
	}
	if open&^uint32(parts) == 0 && s.record.ended.Load() {
		s.Release()
	}
}

// Release says that the stream can no longer be used.
func (s *Stream) Release() {
	if s.release != nil {
		s.release()
	}
}
