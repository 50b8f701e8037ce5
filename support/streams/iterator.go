package streams

import (
	"context"
	"sync"
	"time"

	"github.com/decogen/decogen/support/calls"
)

// A run is one run of an iterator. It is on one goroutine at a time.
type run struct {
	end    func(calls.Ending)
	count  int64
	inBody bool // of the caller's loop, whose panic is not the iterator's
}

// step counts an item, or ends the run with its failure. A signal, such as "not found" for
// one key of many, does neither: the iterator goes on, and may yet fail.
func (r *run) step(err error) {
	r.inBody = true
	if err == nil {
		r.count++
	} else if calls.Fault(err) != nil {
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

// patience is how long a layer holds something for an iterator that nobody has run. There must
// be a limit, because the caller may have dropped the iterator under a context that never ends.
const patience = time.Minute

// awaitRun returns the Start of watch, having arranged for its Abandon to be called if
// that Start does not come first.
func awaitRun(watch calls.Watch) (start func() func(calls.Ending)) {
	if watch.Abandon == nil {
		return watch.Start
	}
	waiting, cancel := context.WithTimeout(calls.Context(watch.Context), patience)
	stop := context.AfterFunc(waiting, watch.Abandon)
	return func() func(calls.Ending) {
		stop()
		cancel()
		return watch.Start()
	}
}

// WatchSeq watches each run of seq. failure, if set, finds the error in an item.
// It never calls the Release of watch, since seq may be run again.
func WatchSeq[S ~func(func(V) bool), V any](seq S, watch calls.Watch, failure func(V) error) S {
	if seq == nil || watch.Start == nil {
		return seq
	}
	start := awaitRun(watch)
	return func(yield func(V) bool) {
		r := &run{end: start()}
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
	start := awaitRun(watch)
	return func(yield func(K, V) bool) {
		r := &run{end: start()}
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

// LockSeq holds lock while seq runs, but not while the body of the caller's loop does.
func LockSeq[S ~func(func(V) bool), V any](seq S, lock sync.Locker) S {
	return func(yield func(V) bool) {
		lock.Lock()
		defer lock.Unlock()
		seq(func(v V) bool {
			lock.Unlock()
			defer lock.Lock()
			return yield(v)
		})
	}
}

// LockSeq2 is LockSeq for an iterator of pairs.
func LockSeq2[S ~func(func(K, V) bool), K, V any](seq S, lock sync.Locker) S {
	return func(yield func(K, V) bool) {
		lock.Lock()
		defer lock.Unlock()
		seq(func(k K, v V) bool {
			lock.Unlock()
			defer lock.Lock()
			return yield(k, v)
		})
	}
}
