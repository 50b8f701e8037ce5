// Package streams watches a stream to its end, for every kind.
package streams

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// A Stream watches a reader, a writer or a source of items to its end. It is
// safe for concurrent use, as a Close during a Read needs.
type Stream struct {
	count   atomic.Int64
	ended   atomic.Bool
	unit    string
	end     func(calls.Ending)
	release func()
}

// Start begins to watch a stream of unit, "bytes" or "items".
func (s *Stream) Start(watch calls.Watch, unit string) {
	s.unit, s.release = unit, watch.Release
	if watch.Start != nil {
		s.end = watch.Start()
	}
}

// Moved counts n, and ends the stream if err is not nil.
func (s *Stream) Moved(n int64, err error) {
	s.count.Add(n)
	if err != nil {
		s.End(err)
	}
}

// MovedAt is Moved for a method with an offset, whose io.EOF ends nothing.
func (s *Stream) MovedAt(n int64, err error) {
	if err == io.EOF { //nolint:errorlint // io's contract is ==
		err = nil
	}
	s.Moved(n, err)
}

// Received counts an item if err is nil, and else ends the stream.
func (s *Stream) Received(err error) {
	if err == nil {
		s.count.Add(1)
	} else {
		s.End(err)
	}
}

// End ends the stream, unless it has ended. io.EOF is a success. It stays out of
// line so that Moved, which runs for each Read, is small enough to be inlined.
//
//go:noinline
func (s *Stream) End(err error) {
	if err == io.EOF { //nolint:errorlint // io's contract is ==
		err = nil
	}
	s.finish(err, nil)
}

// Release says that the stream can no longer be used.
func (s *Stream) Release() {
	if s.release != nil {
		s.release()
	}
}

// Recovered ends the stream with the value of a panic, and lets the panic go on.
// For nil, as after runtime.Goexit, it does nothing.
func (s *Stream) Recovered(value any) {
	if value != nil {
		s.finish(nil, value)
		panic(value)
	}
}

func (s *Stream) finish(err error, panicked any) {
	if s.end != nil && s.ended.CompareAndSwap(false, true) {
		s.end(calls.Ending{Unit: s.unit, Count: s.count.Load(), Err: err, Panic: panicked})
	}
}

// A run is one run of an iterator. It is on one goroutine at a time.
type run struct {
	end    func(calls.Ending)
	count  int64
	inBody bool // of the caller's loop, whose panic is not the iterator's
}

// step counts an item, or ends the run with its error.
func (r *run) step(err error) {
	if r.inBody = true; err == nil {
		r.count++
	} else {
		r.finish(err, nil)
	}
}

func (r *run) finish(err error, panicked any) {
	if end := r.end; end != nil {
		r.end = nil
		end(calls.Ending{Unit: "items", Count: r.count, Err: err, Panic: panicked})
	}
}

// stop, when deferred, ends the run however the iterator stops.
func (r *run) stop() {
	if !r.inBody {
		if value := recover(); value != nil {
			r.finish(nil, value)
			panic(value)
		}
	}
	r.finish(nil, nil)
}

// WatchSeq watches each run of seq. failure, if set, finds the error in an item.
// It never calls the Release of watch, since seq may be run again.
func WatchSeq[S ~func(func(V) bool), V any](seq S, watch calls.Watch, failure func(V) error) S {
	if seq == nil || watch.Start == nil {
		return seq
	}
	return func(yield func(V) bool) {
		r := &run{end: watch.Start()}
		defer r.stop()
		seq(func(v V) bool {
			r.step(failureIn(v, failure))
			more := yield(v)
			r.inBody = false
			return more
		})
	}
}

// WatchSeq2 is WatchSeq for an iterator of pairs.
func WatchSeq2[S ~func(func(K, V) bool), K, V any](seq S, watch calls.Watch, failure func(V) error) S {
	if seq == nil || watch.Start == nil {
		return seq
	}
	return func(yield func(K, V) bool) {
		r := &run{end: watch.Start()}
		defer r.stop()
		seq(func(k K, v V) bool {
			r.step(failureIn(v, failure))
			more := yield(k, v)
			r.inBody = false
			return more
		})
	}
}

func failureIn[V any](v V, failure func(V) error) error {
	if failure == nil {
		return nil
	}
	return failure(v)
}
