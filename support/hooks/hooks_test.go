package hooks

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"runtime"
	"strings"
	"testing"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/values"
)

var (
	errBroken  = errors.New("broken")
	errDenied  = errors.New("denied")
	errMissing = errors.New("not found")

	login = &calls.Method{Package: "example.com/shop", Label: "shop.Users.Login", Role: "write"}
)

type loginFunc = func(ctx context.Context, passwords ...string) (int, error)

// options and decorated stand for generated code.
type options struct {
	Enter       func(context.Context, deco.Call) error
	Exit        func(context.Context, deco.Call)
	Before      func(context.Context, string, []slog.Attr) error
	Around      func(context.Context, string, func(context.Context) error) error
	After       func(context.Context, string, []slog.Attr)
	OnError     func(context.Context, string, error)
	OnPanic     func(context.Context, string, any, []byte)
	AroundLogin func(next loginFunc, ctx context.Context, passwords ...string) (int, error)
}

func decorated(o options, next loginFunc) loginFunc {
	general := Open(&o)
	return func(ctx context.Context, passwords ...string) (id int, err error) {
		args := func(v *values.Values) []slog.Attr {
			v.Learn(passwords...)
			return []slog.Attr{slog.Int("passwords", len(passwords))}
		}
		call := general.Begin(ctx, login)
		if call.IsWatched() {
			defer call.End(args)
			err = call.Before(args)
		}
		switch {
		case call.Refused(err):
		case o.Around != nil:
			id, err = Around1(call, func(ctx context.Context) (int, error) {
				if o.AroundLogin != nil {
					return o.AroundLogin(next, ctx, passwords...)
				}
				return next(ctx, passwords...)
			})
		case o.AroundLogin != nil:
			id, err = o.AroundLogin(next, ctx, passwords...)
		default:
			id, err = next(ctx, passwords...)
		}
		call.Settle(calls.AtEOF(calls.Signal(err, errMissing)))
		call.Finish(func() []slog.Attr { return []slog.Attr{slog.Int("id", id)} })
		return id, err
	}
}

func returning(err error) loginFunc {
	return func(context.Context, ...string) (int, error) { return 7, err }
}

func panicking(value any) loginFunc {
	return func(context.Context, ...string) (int, error) { panic(value) }
}

func exiting(context.Context, ...string) (int, error) {
	runtime.Goexit()
	return 0, nil
}

// run makes one call on a goroutine of its own, and returns its error or the value of its panic.
func run(call loginFunc) (ended any) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if value := recover(); value != nil {
				ended = value
			}
		}()
		if _, err := call(context.Background(), "hunter2"); err != nil {
			ended = err
		}
	}()
	<-done
	return ended
}

// noting returns hooks that note their names. The one called refuses returns errDenied, and the
// one called panics panics.
func noting(order *[]string, refuses, panics string) options {
	note := func(name string) error {
		switch *order = append(*order, name); name {
		case panics:
			panic(name)
		case refuses:
			return errDenied
		}
		return nil
	}
	return options{
		Enter:  func(context.Context, deco.Call) error { return note("Enter") },
		Before: func(context.Context, string, []slog.Attr) error { return note("Before") },
		Around: func(ctx context.Context, _ string, next func(context.Context) error) error {
			if err := note("Around"); err != nil {
				return err
			}
			return next(ctx)
		},
		AroundLogin: func(next loginFunc, ctx context.Context, passwords ...string) (int, error) {
			if err := note("AroundLogin"); err != nil {
				return 0, err
			}
			return next(ctx, passwords...)
		},
		After:   func(context.Context, string, []slog.Attr) { _ = note("After") },
		OnError: func(context.Context, string, error) { _ = note("OnError") },
		OnPanic: func(context.Context, string, any, []byte) { _ = note("OnPanic") },
		Exit:    func(_ context.Context, call deco.Call) { _ = note("Exit:" + call.Outcome.String()) },
	}
}

func TestOrderAndOutcome(t *testing.T) {
	const in = "Enter Before Around AroundLogin "
	for _, c := range []struct {
		next            loginFunc
		refuses, panics string
		want            string
		ended           any
	}{
		{next: returning(nil), want: in + "After Exit:succeeded"},
		{next: returning(errMissing), want: in + "After Exit:signaled", ended: errMissing},
		{next: returning(errBroken), want: in + "OnError Exit:failed", ended: errBroken},
		{next: panicking("oh"), want: in + "OnPanic Exit:panicked", ended: "oh"},
		{next: panicking(http.ErrAbortHandler), want: in + "Exit:signaled", ended: http.ErrAbortHandler},
		{next: exiting, want: in + "Exit:aborted"},

		{refuses: "Enter", want: "Enter OnError Exit:refused", ended: errDenied},
		{refuses: "Before", want: "Enter Before OnError Exit:refused", ended: errDenied},
		{refuses: "Around", want: "Enter Before Around OnError Exit:refused", ended: errDenied},
		{refuses: "AroundLogin", want: in + "OnError Exit:refused", ended: errDenied},

		{panics: "Enter", want: "Enter OnPanic Exit:panicked", ended: "Enter"},
		{panics: "Before", want: "Enter Before OnPanic Exit:panicked", ended: "Before"},
		{panics: "AroundLogin", want: in + "OnPanic Exit:panicked", ended: "AroundLogin"},
		{next: panicking("oh"), panics: "OnPanic", want: in + "OnPanic Exit:panicked", ended: "OnPanic"},
		// The call has been made, and an audit must say so.
		{next: returning(nil), panics: "After", want: in + "After Exit:succeeded", ended: "After"},
		{next: returning(nil), panics: "Exit:succeeded", want: in + "After Exit:succeeded", ended: "Exit:succeeded"},
	} {
		var order []string
		ended := run(decorated(noting(&order, c.refuses, c.panics), c.next))
		if got := strings.Join(order, " "); got != c.want || ended != c.ended {
			t.Errorf("got %q and %v, want %q and %v", got, ended, c.want, c.ended)
		}
	}
}

// exitOf returns what Exit gets of one call.
func exitOf(o options, next loginFunc) (got deco.Call) {
	o.Exit = func(_ context.Context, call deco.Call) { got = call }
	run(decorated(o, next))
	return got
}

func TestWhatCountsAsARefusal(t *testing.T) {
	type around = func(context.Context, string, func(context.Context) error) error
	general := func(hook around) options { return options{Around: hook} }
	for name, c := range map[string]struct {
		options options
		next    loginFunc
		want    deco.Outcome
	}{
		"a signal from Enter": {
			options{Enter: func(context.Context, deco.Call) error { return errMissing }}, nil, deco.Refused,
		},
		"a typed Around alone": {
			options{AroundLogin: func(loginFunc, context.Context, ...string) (int, error) { return 0, errDenied }}, nil, deco.Refused,
		},
		"a typed Around that answers": {
			options{AroundLogin: func(loginFunc, context.Context, ...string) (int, error) { return 1, nil }}, nil, deco.Succeeded,
		},
		"an Around that answers": {
			general(func(context.Context, string, func(context.Context) error) error { return nil }), nil, deco.Succeeded,
		},
		"an Around that fails after the call": {
			general(func(ctx context.Context, _ string, next func(context.Context) error) error {
				return errors.Join(next(ctx), errDenied)
			}), returning(nil), deco.Failed,
		},
		"an Around that recovers": {
			general(func(ctx context.Context, _ string, next func(context.Context) error) (err error) {
				defer func() { err = fmt.Errorf("%v", recover()) }()
				return next(ctx)
			}), panicking("oh"), deco.Failed,
		},
	} {
		if got := exitOf(c.options, c.next); got.Outcome != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestExitGetsTheWholeCall(t *testing.T) {
	failure := errors.New("hunter2 is wrong")
	got := exitOf(options{}, returning(failure))
	want := deco.Method{Label: "shop.Users.Login", Package: "example.com/shop", Interface: "Users", Name: "Login", Role: "write"}
	if got.Method != want || got.Err != failure || got.Start.IsZero() { //nolint:errorlint // the very error
		t.Errorf("got %+v, %v and %v", got.Method, got.Err, got.Start)
	}
	got.Duration = 0
	if want := `method=shop.Users.Login outcome=failed args.passwords=1 results.id=7 duration=0s error="[REDACTED] is wrong"`; got.String() != want {
		t.Errorf("got  %v\nwant %s", got, want)
	}
}

func TestExitGetsASignalAsItWasReturned(t *testing.T) {
	for _, signal := range []error{io.EOF, fmt.Errorf("user 7: %w", errMissing)} {
		if got := exitOf(options{}, returning(signal)); got.Err != signal || got.Outcome != deco.Signaled { //nolint:errorlint // the very error
			t.Errorf("got %v with %#v, want %v", got.Outcome, got.Err, signal)
		}
	}
}

func TestExitGetsAPanicWithItsStack(t *testing.T) {
	got := exitOf(options{}, panicking("hunter2 is wrong"))
	var panicked *deco.PanicError
	if !errors.As(got.Err, &panicked) || panicked.Method != login.Label || !strings.Contains(string(panicked.Stack), "panicking") {
		t.Fatalf("got %#v", got.Err)
	}
	if !strings.HasSuffix(got.String(), `panic="[REDACTED] is wrong"`) {
		t.Errorf("got %v", got)
	}
}

func TestWithoutGeneralHooksThereIsNoRun(t *testing.T) {
	typed := options{AroundLogin: func(next loginFunc, ctx context.Context, passwords ...string) (int, error) {
		return next(ctx, passwords...)
	}}
	if general := Open(&typed); general != nil {
		t.Errorf("got %+v", general)
	}
	if got := run(decorated(typed, returning(errBroken))); got != any(errBroken) {
		t.Errorf("got %v", got)
	}
}
