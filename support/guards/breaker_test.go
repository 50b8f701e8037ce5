package guards

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
	"runtime"
	"slices"
	"testing"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
)

var errDown = errors.New("down")

// A plainCircuit allows each call, and keeps what it is told.
type plainCircuit struct {
	allowed int
	told    []error
}

func (c *plainCircuit) Allow() (func(error), error) {
	c.allowed++
	return func(err error) { c.told = append(c.told, err) }, nil
}

// A statedCircuit has a State method too.
type statedCircuit struct {
	plainCircuit
	state string
}

func (c *statedCircuit) State() string { return c.state }

func (c *plainCircuit) wasTold(t *testing.T, want ...error) {
	t.Helper()
	if !slices.Equal(c.told, want) {
		t.Errorf("the circuit was told %v, want %v", c.told, want)
	}
}

// through does what a generated method does, on a goroutine that backend may end as it likes.
func through(ctx context.Context, b *Breaker, backend func() error) (refusal error) {
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		defer func() { _ = recover() }()
		var call BreakerCall
		if refusal = call.Admit(ctx, b, "Store.Get"); refusal == nil {
			defer call.End()
			call.Returned(backend())
		}
	}()
	<-ended
	return refusal
}

type sqlState string

func (s sqlState) Error() string    { return string(s) }
func (s sqlState) SQLState() string { return string(s) }

func TestWhatACircuitIsTold(t *testing.T) {
	for name, c := range map[string]struct {
		backend func() error
		told    error
	}{
		"a success":         {func() error { return nil }, nil},
		"a failure":         {func() error { return errDown }, errDown},
		"a signal":          {func() error { return fs.SkipDir }, nil},
		"a conflict":        {func() error { return sqlState("40001") }, nil},
		"a lost connection": {func() error { return sqlState("08006") }, sqlState("08006")},
		"a panic":           {func() error { panic("bug") }, calls.PanicError{}},
		"an abort":          {func() error { panic(http.ErrAbortHandler) }, nil},
		"a Goexit":          {func() error { runtime.Goexit(); return nil }, calls.PanicError{}},
	} {
		t.Run(name, func(t *testing.T) {
			var circuit plainCircuit
			_ = through(context.Background(), breakerOf(&circuit), c.backend)
			circuit.wasTold(t, c.told)
		})
	}
}

func TestACallThatIsNotCounted(t *testing.T) {
	full := &fullError{"Store.Get", context.DeadlineExceeded}
	refuse := func(circuit Circuit) {
		_ = through(context.Background(), breakerOf(circuit), func() error { return full })
	}

	closed, halfOpen, plain := &statedCircuit{state: "closed"}, &statedCircuit{state: "half-open"}, &plainCircuit{}
	refuse(closed)
	closed.wasTold(t)
	refuse(halfOpen)
	halfOpen.wasTold(t, full)
	refuse(plain)
	plain.wasTold(t, nil)
}

func TestACircuitOfTheUsersOwnIsAskedAboutEachCall(t *testing.T) {
	circuit := &statedCircuit{state: "closed"}
	breaker := breakerOf(circuit)
	for range 3 {
		_ = through(context.Background(), breaker, func() error { return &fullError{"Store.Get", context.DeadlineExceeded} })
	}
	if circuit.allowed != 3 {
		t.Errorf("it was asked %d times", circuit.allowed)
	}
}

func TestACallWhoseContextHasEndedFollowsTheLastOne(t *testing.T) {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	for last, want := range map[error]error{nil: nil, errDown: context.Canceled} {
		var circuit plainCircuit
		breaker := breakerOf(&circuit)
		_ = through(context.Background(), breaker, func() error { return last })
		if refusal := through(ended, breaker, ended.Err); !errors.Is(refusal, want) {
			t.Errorf("after %v, the refusal is %v", last, refusal)
		}
		circuit.wasTold(t, last)
	}
}

func TestAnIteratorThatRunsLate(t *testing.T) {
	for state, want := range map[string][]error{"closed": {errDown}, "half-open": {context.Canceled}} {
		circuit := &statedCircuit{state: state}
		var call BreakerCall
		_ = call.Admit(context.Background(), breakerOf(circuit), "Store.All")
		call.Returned(nil)
		watch := call.Stream()
		call.End()
		circuit.wasTold(t)

		watch.Abandon()
		watch.Start()(calls.Ending{Err: errDown})
		watch.Start()(calls.Ending{}) // only the first run counts
		circuit.wasTold(t, want...)
	}
}

func breakerOf(circuit Circuit) *Breaker {
	return OpenBreaker(deco.Breaker{Breaker: circuit}, BreakerSetup{})
}
