package contracts_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/sony/gobreaker/v2"
	"golang.org/x/time/rate"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	. "github.com/decogen/decogen/integration/contracts"
)

func TestAConflictIsRetriedAndOpensNoCircuit(t *testing.T) {
	for _, conflict := range []error{errConflict, fmt.Errorf("watch: %w", redis.TxFailedErr), status.Error(codes.Aborted, "lost")} {
		synctest.Test(t, func(t *testing.T) {
			circuit := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{ReadyToTrip: func(gobreaker.Counts) bool { return true }})
			decorated := ChainTill(&till{}, DeclaredTillWithRetry{}.Wrap, DeclaredTillWithBreaker{Breaker: circuit}.Wrap)
			is(t, decorated.InTx(t.Context(), callback(conflict, conflict)), nil)
			equal(t, circuit.Counts().TotalSuccesses, 3)
		})
	}
}

// hung is a Directory that never answers.
type hung struct{}

func (hung) Get(ctx context.Context, _ string) (string, error) {
	<-ctx.Done()
	return "", ctx.Err()
}

// byShare returns a circuit that opens when most requests fail.
func byShare(settings gobreaker.Settings) *gobreaker.TwoStepCircuitBreaker[struct{}] {
	settings.Timeout = time.Hour
	settings.ReadyToTrip = func(c gobreaker.Counts) bool {
		counted := c.Requests - c.TotalExclusions
		return counted >= 3 && float64(c.TotalFailures)/float64(counted) >= 0.9
	}
	return gobreaker.NewTwoStepCircuitBreaker[struct{}](settings)
}

func isCanceled(err error) bool { return errors.Is(err, context.Canceled) }

// A guardedHang is a backend that hangs, behind a breaker, a limiter and a timeout of a second.
type guardedHang struct {
	Directory
	limiter *rate.Limiter
}

func guardHang(circuit *gobreaker.TwoStepCircuitBreaker[struct{}]) guardedHang {
	limiter := rate.NewLimiter(rate.Inf, 0)
	return guardedHang{ChainDirectory(hung{}, DirectoryWithBreaker{Breaker: circuit}.Wrap, DirectoryWithRateLimit{Limiter: limiter}.Wrap,
		DirectoryWithTimeout{Timeout: time.Second}.Wrap), limiter}
}

func (g guardedHang) timeOut() { _, _ = g.Get(context.Background(), "") }

func (g guardedHang) cancel() {
	ctx, cancel := context.WithCancel(context.Background())
	time.AfterFunc(time.Millisecond, cancel)
	_, _ = g.Get(ctx, "")
}

func (g guardedHang) hurry() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	_, _ = g.Get(ctx, "")
}

func (g guardedHang) exceedLimit() {
	g.limiter.SetLimit(1)
	defer g.limiter.SetLimit(rate.Inf)
	g.timeOut()
}

func TestCallsThatAreNotCountedLeaveTheShareOfFailuresAlone(t *testing.T) {
	for _, isExcluded := range []func(error) bool{nil, isCanceled, IsMoved} {
		for _, uncounted := range []func(guardedHang){guardedHang.cancel, guardedHang.hurry, guardedHang.exceedLimit} {
			synctest.Test(t, func(t *testing.T) {
				circuit := byShare(gobreaker.Settings{IsExcluded: isExcluded})
				backend := guardHang(circuit)
				for range 3 {
					for range 20 {
						uncounted(backend)
					}
					equal(t, circuit.State(), gobreaker.StateClosed)
					backend.timeOut()
				}
				equal(t, circuit.State(), gobreaker.StateOpen)
			})
		}
	}
}

func atOnce(n int, call func()) {
	var group sync.WaitGroup
	for range n {
		group.Go(call)
	}
	group.Wait()
}

func TestManyCallersWhoGiveUpAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // are excluded, if the circuit excludes a cancellation
		circuit := byShare(gobreaker.Settings{IsExcluded: isCanceled})
		atOnce(50, guardHang(circuit).hurry)
		equal(t, circuit.Counts(), gobreaker.Counts{Requests: 50, TotalExclusions: 50})
	})
	synctest.Test(t, func(t *testing.T) { // or else leave their places to the next ones
		circuit := byShare(gobreaker.Settings{})
		backend := guardHang(circuit)
		atOnce(50, backend.cancel)
		atOnce(40, backend.timeOut)
		equal(t, circuit.Counts(), gobreaker.Counts{Requests: 50, TotalFailures: 40, ConsecutiveFailures: 40})
	})
}

func TestAPlaceThatTheCircuitHasForgottenIsNotTaken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // when it has cleared its counts
		circuit := byShare(gobreaker.Settings{Interval: time.Minute})
		backend := guardHang(circuit)
		atOnce(50, backend.cancel)
		time.Sleep(2 * time.Minute)
		for range 3 {
			backend.timeOut()
		}
		equal(t, circuit.State(), gobreaker.StateOpen)
	})
	synctest.Test(t, func(t *testing.T) { // when it has opened
		circuit := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{})
		backend := guardHang(circuit)
		atOnce(50, backend.cancel)
		atOnce(6, backend.timeOut)
		_, err := backend.Get(t.Context(), "")
		is(t, err, gobreaker.ErrOpenState)
	})
}
