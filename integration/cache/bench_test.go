package cache

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/maypok86/otter/v2"
	"github.com/maypok86/otter/v2/stats"

	"github.com/decogen/decogen/integration/internal/versus"
)

// accounts is a backend that costs nothing, and counts its reads.
type accounts struct{ reads int }

var anyone = &User{}

func (a *accounts) Get(context.Context, int) (*User, error) { a.reads++; return anyone, nil }
func (a *accounts) Update(context.Context, *User) error     { return nil }

// handCache is what an engineer would write with otter, to evict by key.
type handCache struct {
	next  Accounts
	cache *otter.Cache[int, *User]
}

// A setup is how both caches are configured.
type setup struct {
	name       string
	maxEntries int
	ttl        time.Duration
	uncounted  bool // the hand-written cache counts no hits, although the generated one must
}

func (s setup) generated(next Accounts) Accounts {
	return (&AccountsWithCache{MaxEntries: s.maxEntries, TTL: s.ttl}).Wrap(next)
}

func (s setup) hand(next Accounts) Accounts {
	options := &otter.Options[int, *User]{MaximumSize: s.maxEntries, Executor: func(task func()) { task() }}
	if !s.uncounted {
		options.StatsRecorder = stats.NewCounter()
	}
	if s.ttl > 0 {
		options.ExpiryCalculator = otter.ExpiryWriting[int, *User](s.ttl)
	}
	return &handCache{next, otter.Must(options)}
}

func (h *handCache) Get(ctx context.Context, id int) (*User, error) {
	if user, ok := h.cache.GetIfPresent(id); ok {
		return user, nil
	}
	return h.cache.Get(ctx, id, otter.LoaderFunc[int, *User](h.next.Get))
}

func (h *handCache) Update(ctx context.Context, u *User) error {
	defer h.cache.Invalidate(u.ID)
	return h.next.Update(ctx, u)
}

// hitRate returns the percentage of reads that hit, among 10,000 keys of which a few are
// far more popular than the rest. The same seed gives each cache the same calls.
func hitRate(wrap func(Accounts) Accounts, writePercent, calls int) float64 {
	random, backend := rand.New(rand.NewPCG(1, 2)), &accounts{}
	ids, cached, reads := rand.NewZipf(random, 1.01, 1, 9_999), wrap(backend), 0
	for range calls {
		if id := int(ids.Uint64()); random.IntN(100) < writePercent {
			_ = cached.Update(context.Background(), &User{ID: id})
		} else {
			_, _ = cached.Get(context.Background(), id)
			reads++
		}
	}
	return 100 * float64(reads-backend.reads) / float64(reads)
}

func BenchmarkHitRate(b *testing.B) {
	for _, s := range []setup{{name: "roomy", maxEntries: 10_000}, {name: "tight", maxEntries: 1_000}} {
		for _, writePercent := range []int{1, 5} {
			b.Run(fmt.Sprintf("%s/writes=%d%%", s.name, writePercent), func(b *testing.B) {
				var generated, hand float64
				for b.Loop() {
					generated, hand = hitRate(s.generated, writePercent, 200_000), hitRate(s.hand, writePercent, 200_000)
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(generated, "hit-%")
				b.ReportMetric(hand, "hand-hit-%")
			})
		}
	}
}

const hotKeys = 1024

// hits returns a function that makes n hits on each of so many goroutines.
func hits(cached Accounts, goroutines int) func(n int) {
	read := func(first, n int) {
		ctx := context.Background()
		for i := range n {
			_, _ = cached.Get(ctx, (first+i)%hotKeys)
		}
	}
	read(0, hotKeys)
	if goroutines == 1 {
		return func(n int) { read(0, n) }
	}
	return func(n int) {
		var group sync.WaitGroup
		for g := range goroutines {
			group.Go(func() { read(g*hotKeys/goroutines, n) })
		}
		group.Wait()
	}
}

func BenchmarkHit(b *testing.B) {
	for _, s := range []setup{
		{name: "plain", maxEntries: 10_000},
		{name: "ttl", maxEntries: 10_000, ttl: time.Hour},
		{name: "hand-uncounted", maxEntries: 10_000, uncounted: true},
	} {
		b.Run(s.name+"/serial", func(b *testing.B) {
			versus.Rounds(b, 20_000, hits(s.generated(&accounts{}), 1), hits(s.hand(&accounts{}), 1))
		})
		b.Run(s.name+"/parallel", func(b *testing.B) {
			goroutines := max(runtime.GOMAXPROCS(0), 2)
			versus.Rounds(b, 20_000, hits(s.generated(&accounts{}), goroutines), hits(s.hand(&accounts{}), goroutines))
		})
	}
}

// evictions fills a cache, and returns a function that times writes which each evict one of
// its entries, picked at random. It then loads them again, untimed.
func evictions(entries int) func() (nanosecondsEach float64) {
	ctx, cached := context.Background(), setup{maxEntries: entries}.generated(&accounts{})
	for id := range entries {
		_, _ = cached.Get(ctx, id)
	}
	order, users := rand.New(rand.NewPCG(1, 2)).Perm(entries), make([]User, 5_000)
	return func() float64 {
		for i := range users {
			users[i].ID = order[i]
		}
		order = append(order[len(users):], order[:len(users)]...)
		start := time.Now()
		for i := range users {
			_ = cached.Update(ctx, &users[i])
		}
		elapsed := time.Since(start)
		for _, user := range users {
			_, _ = cached.Get(ctx, user.ID)
		}
		return float64(elapsed) / float64(len(users))
	}
}

// BenchmarkEviction shows that an eviction by key does not depend on the size of the cache.
func BenchmarkEviction(b *testing.B) {
	small, large := evictions(100_000), evictions(1_000_000)
	var smallTimes, largeTimes []float64
	for b.Loop() {
		smallTimes, largeTimes = append(smallTimes, small()), append(largeTimes, large())
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(smallTimes), "100k-ns")
	b.ReportMetric(median(largeTimes), "1M-ns")
	b.ReportMetric(median(largeTimes)/median(smallTimes), "ratio")
}

func liveKiB() float64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return float64(memory.HeapAlloc) / 1024
}

// settledKiB is liveKiB once the caches of earlier benchmarks are gone. Those are freed by
// cleanups, which takes more than one collection.
func settledKiB() float64 {
	for range 5 {
		runtime.GC()
		time.Sleep(20 * time.Millisecond)
	}
	return liveKiB()
}

// heapAfterWrites returns the live KiB of a cache after each of those numbers of writes to
// distinct keys. Another new key is read beside each write, which keeps the cache full.
func heapAfterWrites(maxEntries int, counts ...int) (kiB []float64) {
	empty, ctx := settledKiB(), context.Background()
	cached, id := setup{maxEntries: maxEntries}.generated(&accounts{}), 0
	for _, count := range counts {
		for ; id < count; id++ {
			_, _ = cached.Get(ctx, -id)
			_ = cached.Update(ctx, &User{ID: id})
		}
		kiB = append(kiB, liveKiB()-empty)
	}
	runtime.KeepAlive(cached)
	return kiB
}

func BenchmarkMemory(b *testing.B) {
	var kiB []float64
	for b.Loop() {
		kiB = heapAfterWrites(10_000, 100_000, 5_000_000, 10_000_000)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(kiB[0], "KiB-after-100k")
	b.ReportMetric(kiB[1], "KiB-after-5M")
	b.ReportMetric(kiB[2], "KiB-after-10M")
}

// BenchmarkMiss times a read that loads and stores, with the write that evicts it again.
func BenchmarkMiss(b *testing.B) {
	s := setup{maxEntries: 10_000}
	cycle := func(cached Accounts) func() {
		ctx, user := context.Background(), &User{ID: 1}
		return func() {
			_, _ = cached.Get(ctx, user.ID)
			_ = cached.Update(ctx, user)
		}
	}
	versus.Run(b, 5_000, cycle(s.generated(&accounts{})), cycle(s.hand(&accounts{})))
}
