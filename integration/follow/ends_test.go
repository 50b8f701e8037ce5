package follow_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	. "github.com/decogen/decogen/integration/follow"
)

// feed is every stream of Feeds: it gives left items, and then last.
type feed struct {
	left         int
	last, onHalt error
	body         io.ReadCloser
}

func (f *feed) Chat(context.Context) (Duplex, error)                 { return f, nil }
func (f *feed) Scan(context.Context) (Cursor, error)                 { return f, nil }
func (f *feed) Wind(context.Context) (Crank, error)                  { return f, nil }
func (f *feed) Fetch(context.Context, string) (io.ReadCloser, error) { return f.body, nil }
func (f *feed) All(context.Context) iter.Seq2[int, error] {
	return func(yield func(int, error) bool) {
		for n, err := f.Recv(); yield(n, err) && err == nil; n, err = f.Recv() {
		}
	}
}

func (f *feed) Recv() (int, error) {
	if f.left == 0 {
		return 0, f.last
	}
	f.left--
	return f.left, nil
}
func (f *feed) Next() (int, error) { return f.Recv() }
func (f *feed) Turn() (int, error) { return f.Recv() }
func (f *feed) Halt() error        { return f.onHalt }
func (*feed) Send(int) error       { return io.EOF }
func (*feed) CloseSend() error     { return nil }
func (*feed) Stop()                {}

// moves opens one of the streams of f, and returns what can be done with it. The first is its step.
var moves = map[string]func(ctx context.Context, f Feeds) []func() string{
	"Chat": func(ctx context.Context, f Feeds) []func() string {
		s := first(f.Chat(ctx))
		return []func() string{func() string { return fmt.Sprint(s.Recv()) }, func() string { return fmt.Sprint(s.Send(1)) }, func() string { return fmt.Sprint(s.CloseSend()) }}
	},
	"Scan": func(ctx context.Context, f Feeds) []func() string {
		s := first(f.Scan(ctx))
		return []func() string{func() string { return fmt.Sprint(s.Next()) }, func() string { s.Stop(); return "ends" }}
	},
	"Wind": func(ctx context.Context, f Feeds) []func() string {
		s := first(f.Wind(ctx))
		return []func() string{func() string { return fmt.Sprint(s.Turn()) }, func() string { return fmt.Sprint("ends ", s.Halt()) }}
	},
}

// Any order of steps, ends and cancellation gives the caller what the bare stream gives,
// and each layer the first end alone.
func TestAStreamEndsOnce(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 2))
		name := []string{"Chat", "Scan", "Wind"}[seed%3]
		bare := feed{left: random.IntN(4), last: []error{io.EOF, ErrDone, errBroken}[random.IntN(3)], onHalt: []error{nil, errBroken}[random.IntN(2)]}
		synctest.Test(t, func(t *testing.T) {
			var (
				j           journal
				stats       FeedsWithStats
				got, want   []string
				count       int
				base, spans = bare, tracetest.NewSpanRecorder()
			)
			end := func(failed bool) { want = append(want, fmt.Sprint("Feeds.", name, " ", count, " ", failed)) }
			hooks := FeedsWithHooks{OnStream: func(_ context.Context, method string) func(int64, error) {
				return func(n int64, err error) { got = append(got, fmt.Sprint(method, " ", n, " ", err != nil)) }
			}}
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			watched := moves[name](ctx, ChainFeeds(&base, FeedsWithLog{Logger: j.logger()}.Wrap, stats.Wrap, FeedsWithTimeout{Timeout: time.Minute}.Wrap, hooks.Wrap,
				FeedsWithOTel{TracerProvider: sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))}.Wrap))
			plain := moves[name](ctx, &bare)
			for range 8 {
				i := random.IntN(len(plain) + 2)
				if i == len(plain) {
					if cancel(); name == "Chat" { // the others have an end method to wait for
						end(false)
					}
					synctest.Wait()
					continue
				}
				i %= len(plain) + 1
				stepped, result := i == 0 && bare.left > 0, plain[i]()
				equal(t, watched[i](), result)
				if stepped {
					count++
				} else if i == 0 || strings.HasPrefix(result, "ends") {
					end(strings.HasSuffix(result, "broken"))
				}
			}
			want = want[:min(1, len(want))]
			equal(t, fmt.Sprint(seed, got), fmt.Sprint(seed, want))
			equal(t, [3]int{len(j.of(".stream")), int(stats.Snapshot()[name+".stream"].Calls), len(spans.Ended()) - 1}, [3]int{len(want), len(want), len(want)})
		})
	}
}

func TestLockAndBreakerCoverAStreamOnRequest(t *testing.T) {
	var (
		breaker counter
		all     sync.WaitGroup
	)
	base := &feed{left: 400, last: errBroken}
	locked := FeedsWithLock{}.Wrap(base)
	for range 4 {
		all.Go(func() {
			for _, err := range locked.All(t.Context()) {
				if err == nil {
					_, _ = locked.Scan(t.Context()) // the loop's body is outside the lock
				}
			}
		})
	}
	all.Wait()
	equal(t, base.left, 0)
	for _, err := range (FeedsWithBreaker{Breaker: &breaker}).Wrap(base).All(t.Context()) {
		is(t, err, errBroken)
	}
	equal(t, breaker.failures, 1)
	breaker.refusal = errors.New("open")
	equal(t, maps.Collect(FeedsWithBreaker{Breaker: &breaker}.Wrap(base).All(t.Context())), map[int]error{0: breaker.refusal})
}

func TestAStreamKeepsItsOptionalInterfaces(t *testing.T) {
	for body, want := range map[io.ReadCloser]bool{seekable{strings.NewReader("abc")}: true, panicky{}: false} {
		_, sized := first(new(FeedsWithStats).Wrap(&feed{body: body}).Fetch(t.Context(), "")).(Sizer)
		equal(t, sized, want)
	}
}

func TestAStreamDoesNotQuoteASecret(t *testing.T) {
	var j journal
	base := &feed{body: io.NopCloser(iotest.ErrReader(errors.New("hunter2x has expired")))}
	_, _ = io.ReadAll(first(FeedsWithLog{Logger: j.logger()}.Wrap(base).Fetch(t.Context(), "hunter2x")))
	equal(t, j.of(".stream"), []string{`level=ERROR msg=Feeds.Fetch.stream args.password=[REDACTED] results.bytes=0 error="[REDACTED] has expired"`})
}

func TestOneBareSpanOfATeamsOwnTracer(t *testing.T) {
	spans := tracetest.NewSpanRecorder()
	tracer := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans)).Tracer("team")
	cursor := first(FeedsWithOTel{Tracer: tracer, OneSpan: true, Bare: true}.Wrap(&feed{last: errBroken}).Scan(t.Context()))
	equal(t, len(spans.Ended()), 0)
	is(t, errOf(cursor.Next()), errBroken)
	span := spans.Ended()[0]
	equal(t, fmt.Sprintln(len(spans.Started()), span.InstrumentationScope().Name, span.Status().Code, span.Attributes()), "1 team Error []\n")
}
