package kinds_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/sony/gobreaker/v2"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/kinds"
)

// TestDetailsEqualWhatReallyHappened sends many callers through random stacks, with random
// failures, panics, cancellations and deadlines. The backend, the limiter, the slots, the
// circuit and hand-written layers each note what they see, by means that the generated code
// knows nothing of. Each call's log record must agree with those notes.
func TestDetailsEqualWhatReallyHappened(t *testing.T) {
	const seeds, callers = 150, 30
	met := map[string]bool{}
	for seed := range uint64(seeds) {
		bubble(t, fmt.Sprint("seed ", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			world := newWorld(random)
			stack := world.randomStack(random)
			sights := make([]*sight, callers)
			for i := range sights {
				sights[i] = &sight{random: rand.New(rand.NewPCG(seed, uint64(i+1)))}
			}
			together(callers, func(i int) { sights[i].call(t.Context(), stack) })

			for i, s := range sights {
				if got, want := s.logged.String(), s.seen.String(); s.records != 1 || got != want {
					t.Errorf("caller %d through %v has %d records:\nlogged %s\nseen   %s", i, StockLayers(stack), s.records, got, want)
				}
				s.noteCases(met)
			}
			if slices.Contains(StockLayers(stack), "bulkhead") && world.mostRunning > world.limit {
				t.Errorf("%d calls ran at once through %v, with %d slots", world.mostRunning, StockLayers(stack), world.limit)
			}
			check(t, "all slots are free", world.slots.TryAcquire(world.limit), true)
		})
	}
	for _, wanted := range []string{"repeated", "waited", "fallback", "cache hit", "cache miss", "cache shared", "refused ratelimit", "refused bulkhead", "refused breaker"} {
		check(t, "some call had the case "+wanted, met[wanted], true)
	}
}

// A sight is what has been seen of one call, and what was logged of it. It travels in the
// call's context, and only the caller's goroutine touches it.
type sight struct {
	random       *rand.Rand
	seen, logged details
	records      int
}

type sightKey struct{}

func sightOf(ctx context.Context) *sight { return ctx.Value(sightKey{}).(*sight) }

func (s *sight) upTo(limit time.Duration) time.Duration {
	return 1 + time.Duration(s.random.Int64N(int64(limit)))
}

// call makes the call after a while, and may give up on it.
func (s *sight) call(ctx context.Context, stack Stock) {
	time.Sleep(s.upTo(2 * time.Second))
	ctx, cancel := context.WithCancel(context.WithValue(ctx, sightKey{}, s))
	defer cancel()
	switch s.random.IntN(4) {
	case 0:
		time.AfterFunc(s.upTo(300*time.Millisecond), cancel)
	case 1:
		ctx, cancel = context.WithTimeout(ctx, s.upTo(300*time.Millisecond))
		defer cancel()
	}
	_, _ = stack.Get(ctx, fmt.Sprint(s.random.IntN(8)))
}

// wait notes the time that waitFor takes, and whether kind has refused the call.
func (s *sight) wait(kind string, waitFor func() error) error {
	start := time.Now()
	err := waitFor()
	if s.seen.Waited == nil {
		s.seen.Waited = waited(0)
	}
	*s.seen.Waited += time.Since(start)
	if err != nil {
		s.seen.Refused = kind
	}
	return err
}

func (s *sight) noteCases(met map[string]bool) {
	met["cache "+s.seen.Cache], met["refused "+s.seen.Refused] = true, true
	met["repeated"] = met["repeated"] || s.seen.Attempts > 1
	met["waited"] = met["waited"] || s.seen.Waited != nil && *s.seen.Waited > 0
	met["fallback"] = met["fallback"] || s.seen.Fallback
}

// sightHandler gives each log record to the sight of its call.
type sightHandler struct{ slog.Handler }

func (sightHandler) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelInfo }

func (sightHandler) Handle(ctx context.Context, record slog.Record) error {
	s := sightOf(ctx)
	s.records++
	for attr := range record.Attrs {
		switch attr.Key {
		case "attempts":
			s.logged.Attempts = int(attr.Value.Int64())
		case "cache":
			s.logged.Cache = attr.Value.String()
		case "waited":
			s.logged.Waited = waited(attr.Value.Duration())
		case "refused":
			s.logged.Refused = attr.Value.String()
		case "fallback":
			s.logged.Fallback = attr.Value.Bool()
		}
	}
	return nil
}

// A world is what the calls of one stack share.
type world struct {
	limit   int64
	slots   *semaphore.Weighted
	limiter *rate.Limiter
	other   Stock // a decorated value that the backend calls, whose layers must not be heard

	mu                   sync.Mutex
	running, mostRunning int64 // just below the bulkhead
}

func newWorld(random *rand.Rand) *world {
	w := &world{limit: 1 + random.Int64N(3), limiter: rate.NewLimiter(rate.Limit(5+random.IntN(40)), 2)}
	w.slots = semaphore.NewWeighted(w.limit)
	w.other = ChainStock(stockThatFails(always), StockWithFallback{Fallback: &stock{}}.Wrap, StockWithRetry{BackOff: atOnce}.Wrap,
		StockWithBreaker{Breaker: twoStrikes()}.Wrap)
	StockWithLog{Details: true}.Wrap(w.other) // so that its layers do report, if they are let
	return w
}

func (w *world) backend() Stock {
	return &stock{answer: func(ctx context.Context, _ int64) error {
		s := sightOf(ctx)
		_, _ = w.other.Get(ctx, "other")
		if err := pause(ctx, s.upTo(200*time.Millisecond)); err != nil {
			return err
		}
		switch luck := s.random.IntN(20); {
		case luck == 0:
			panic("the backend panics")
		case luck < 10:
			return errBroken
		}
		return nil
	}}
}

// A probe is a hand-written layer that watches the calls which pass it.
type probe struct {
	Stock
	watch func(s *sight, next func() error) error
}

func probing(watch func(s *sight, next func() error) error) stockLayer {
	return func(next Stock) Stock { return &probe{next, watch} }
}

func (p *probe) Unwrap() Stock { return p.Stock }

func (p *probe) Get(ctx context.Context, sku string) (n int, err error) {
	err = p.watch(sightOf(ctx), func() (err error) {
		n, err = p.Stock.Get(ctx, sku)
		return err
	})
	return n, err
}

// watchedSlots notes each wait for a slot. It makes every call wait, since only a wait has a
// context to find the call's sight in.
type watchedSlots struct{ *semaphore.Weighted }

func (watchedSlots) TryAcquire(int64) bool { return false }

func (w watchedSlots) Acquire(ctx context.Context, n int64) error {
	return sightOf(ctx).wait("bulkhead", func() error { return w.Weighted.Acquire(ctx, n) })
}

// randomStack returns some of the kinds in a random order, below a log with Details.
func (w *world) randomStack(random *rand.Rand) Stock {
	standIn := &stock{answer: func(ctx context.Context, _ int64) error {
		s := sightOf(ctx)
		if s.seen.Fallback = true; s.random.IntN(2) == 0 {
			return errVeto
		}
		return nil
	}}
	limiter := limiterFunc(func(ctx context.Context) error {
		return sightOf(ctx).wait("ratelimit", func() error { return w.limiter.Wait(ctx) })
	})
	kinds := [][]stockLayer{
		w.retry(random), w.cache(), w.bulkhead(random), w.breaker(),
		{StockWithRateLimit{Limiter: limiter}.Wrap},
		{StockWithFallback{Fallback: standIn}.Wrap},
		{StockWithTimeout{Timeout: 150 * time.Millisecond}.Wrap},
		{StockWithPool{Others: []Stock{w.backend()}}.Wrap},
		{StockWithRecover{}.Wrap},
		{StockWithLog{Logger: slog.New(slog.DiscardHandler), Details: true}.Wrap},
	}
	random.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	top := []stockLayer{StockWithRecover{}.Wrap, StockWithLog{Logger: slog.New(sightHandler{}), Details: true}.Wrap}
	return ChainStock(w.backend(), append(top, slices.Concat(kinds[:3+random.IntN(len(kinds)-2)]...)...)...)
}

func (*world) retry(random *rand.Rand) []stockLayer {
	waits := func() backoff.BackOff { return backoff.NewConstantBackOff(30 * time.Millisecond) }
	return []stockLayer{
		StockWithRetry{Attempts: 1 + random.IntN(4), BackOff: waits, SkipRetried: random.IntN(2) == 0}.Wrap,
		probing(func(s *sight, next func() error) error {
			s.seen.Attempts++
			s.seen.Cache, s.seen.Refused = "", "" // a cache above sets its own on the way back
			return next()
		}),
	}
}

// cache tells a miss by the call that comes out below, and a hit by the time that it does not take.
func (*world) cache() []stockLayer {
	var loads sync.Map // of the calls that have missed
	return []stockLayer{
		probing(func(s *sight, next func() error) (err error) {
			start := time.Now()
			defer func() {
				switch _, loaded := loads.LoadAndDelete(s); {
				case loaded:
					s.seen.Cache = "miss"
				case err == nil && time.Since(start) == 0:
					s.seen.Cache = "hit"
				default:
					s.seen.Cache = "shared"
				}
			}()
			return next()
		}),
		(&StockWithCache{TTL: 300 * time.Millisecond}).Wrap,
		probing(func(s *sight, next func() error) error {
			loads.Store(s, true)
			time.Sleep(time.Microsecond) // so that even a refusal takes time to share
			return next()
		}),
	}
}

func (w *world) bulkhead(random *rand.Rand) []stockLayer {
	count := func(change int64) {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.running += change
		w.mostRunning = max(w.mostRunning, w.running)
	}
	return []stockLayer{
		StockWithBulkhead{Slots: watchedSlots{w.slots}, MaxWait: time.Duration(random.IntN(3)) * 50 * time.Millisecond}.Wrap,
		probing(func(_ *sight, next func() error) error {
			count(1)
			defer count(-1)
			return next()
		}),
	}
}

// breaker tells a refusal by an error from a call that did not come out below.
func (*world) breaker() []stockLayer {
	var admitted sync.Map
	circuit := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{
		Timeout:     200 * time.Millisecond,
		ReadyToTrip: func(counts gobreaker.Counts) bool { return counts.ConsecutiveFailures >= 3 },
		IsExcluded:  func(err error) bool { return errors.Is(err, context.Canceled) },
	})
	return []stockLayer{
		probing(func(s *sight, next func() error) error {
			admitted.Delete(s)
			err := next()
			if _, passed := admitted.Load(s); !passed {
				s.seen.Refused = "breaker"
			}
			return err
		}),
		StockWithBreaker{Breaker: circuit}.Wrap,
		probing(func(s *sight, next func() error) error {
			admitted.Store(s, true)
			return next()
		}),
	}
}
