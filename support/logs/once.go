package logs

import (
	"context"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sync"

	"github.com/decogen/decogen/support/calls"
)

// This file serves the option ErrorsOnce. A caller must get the very error that was returned, so
// an error cannot say that it has been written. A call with the option passes down a context
// instead, in which the logged calls inside it note what they have written at Error.

// maxWritten bounds what one call remembers, since it may be a loop that runs for days. A failure
// that is forgotten is only written again.
const maxWritten = 1024

// A written holds the failures that have been written at Error inside one call. It is also the
// context that the call passes down.
type written struct {
	context.Context
	outer *written // of the next call further out that has the option, or nil

	mu       sync.Mutex
	failures []failure
	count    int
}

// A failure is an error, or the value of a panic.
type failure struct {
	err      error
	panicked any
}

type writtenKey struct{}

func newWritten(ctx context.Context) *written {
	return &written{Context: ctx, outer: writtenIn(ctx)}
}

func writtenIn(ctx context.Context) *written {
	w, _ := ctx.Value(writtenKey{}).(*written)
	return w
}

func (w *written) Value(key any) any {
	if key == (writtenKey{}) {
		return w
	}
	return w.Context.Value(key)
}

// String keeps fmt, which a mock may use on its arguments, from reading the fields.
func (w *written) String() string { return fmt.Sprint(w.Context) + ".WithValue(decogen errors)" }

// noteWritten tells the calls that ctx is inside that f has been written at Error.
func noteWritten(ctx context.Context, f failure) {
	for w := writtenIn(ctx); w != nil; w = w.outer {
		w.mu.Lock()
		// A call most often returns the first failure inside it, or the last. So the first half
		// stays, and the second holds the latest.
		const half = maxWritten / 2
		if w.count < maxWritten {
			w.failures = append(w.failures, f)
		} else {
			w.failures[half+w.count%half] = f
		}
		w.count++
		w.mu.Unlock()
	}
}

// has reports whether a failure that has been written matches. w may be nil.
func (w *written) has(matches func(failure) bool) bool {
	if w == nil {
		return false
	}
	w.mu.Lock()
	failures := slices.Clone(w.failures) // matches runs the user's code
	w.mu.Unlock()
	return slices.ContainsFunc(failures, matches)
}

// hasError reports whether err is, or wraps, an error that has been written.
func (w *written) hasError(err error) bool {
	return w.has(func(f failure) bool { return f.err != nil && calls.Is(err, f.err) })
}

// hasPanic reports whether the panic that is unwinding has been written. An equal value is not
// enough: a panic may have been recovered, and the same line have panicked again since.
func (w *written) hasPanic(value any) bool {
	isEqual := func(f failure) bool { return calls.Same(f.panicked, value) || reflect.DeepEqual(f.panicked, value) }
	return w.has(isEqual) && isUnwindingFrom(goOnWritten)
}

// goOnWritten lets a panic that has been written go on. A panic leaves the frames that it comes
// from on the stack until it is recovered, so this one shows that it is still the same.
//
//go:noinline
func goOnWritten(value any) { panic(value) }

func isUnwindingFrom(function func(any)) bool {
	name := runtime.FuncForPC(reflect.ValueOf(function).Pointer()).Name()
	var pcs [256]uintptr // each layer in between may have added a few frames, by panicking again
	return slices.ContainsFunc(pcs[:runtime.Callers(1, pcs[:])], func(pc uintptr) bool { return functionAt(pc) == name })
}
