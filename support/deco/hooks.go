package deco

import (
	"context"
	"log/slog"
)

// Hooks runs your functions before, around and after each call. Every hook may be left out.
// Hooks run on the caller's goroutine, and get the call's context, or context.Background() if
// the method has none.
//
// These are the general hooks, which serve every method of every interface. Generated options
// such as StoreWithHooks have them too, beside typed hooks for each method, such as BeforeGet.
// The order is Enter, Before, BeforeGet, Around, AroundGet and the call; then AfterGet and
// After, OnErrorGet and OnError, or OnPanic; and last Exit. Most jobs need only Enter and Exit.
//
// method is a label such as "Store.Get". args and results hold what a log would show, with the
// secrets masked. Errors and the values of panics are the real ones.
type Hooks struct {
	// Enter runs before all other hooks. Its error refuses the call, and the caller gets that
	// error. A method that cannot return it panics with it, so that a check never fails in silence.
	Enter func(ctx context.Context, call Call) error
	// Exit runs after all other hooks, exactly once, however the call has ended: also if it was
	// refused, or has panicked.
	Exit func(ctx context.Context, call Call)

	// Before runs before the call. Its error refuses the call, as that of Enter does.
	Before func(ctx context.Context, method string, args []slog.Attr) error
	// Around makes the call with next, any number of times, but one at a time. The caller gets
	// the results of the last call, and the error that Around returns.
	Around func(ctx context.Context, method string, next func(context.Context) error) error
	// After runs if the call has succeeded, or has returned a signal such as "not found".
	After func(ctx context.Context, method string, results []slog.Attr)
	// OnError runs if the call has failed, or a hook has refused it.
	OnError func(ctx context.Context, method string, err error)
	// OnPanic runs if the call, or a hook before or around it, has panicked. The panic goes on.
	OnPanic func(ctx context.Context, method string, value any, stack []byte)
	// OnStream runs as a stream starts, for a method that --stream names. If it returns a
	// function, that is called once as the stream ends, with its number of bytes or items.
	OnStream func(ctx context.Context, method string) (end func(count int64, err error))
}

// Intercept runs one function around every call, with its real arguments and results.
type Intercept struct {
	// Func makes the call with next, any number of times, or refuses it. args have no contexts,
	// and nothing in them is masked. next returns the results without the error. Those of its last
	// call count, and the error that Func returns is the method's; a method that cannot return it
	// panics with it.
	Func func(ctx context.Context, method string, args []any, next func(context.Context) ([]any, error)) error
}

// IsLayer makes Hooks a [Layer].
func (Hooks) IsLayer() {}

// IsLayer makes an Intercept a [Layer].
func (Intercept) IsLayer() {}
