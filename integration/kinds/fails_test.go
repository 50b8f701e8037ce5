package kinds_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/codes"

	. "github.com/decogen/decogen/integration/kinds"
)

// A gateway's first calls fail, by their results wherever they can.
type gateway struct {
	failures, calls int64
	bodies          []*closeCounter
}

type closeCounter struct {
	io.Reader
	closes int
}

func (c *closeCounter) Close() error {
	c.closes++
	return nil
}

func (g *gateway) fails() bool {
	g.calls++
	return g.calls <= g.failures
}

func (g *gateway) body() *closeCounter {
	g.bodies = append(g.bodies, &closeCounter{Reader: strings.NewReader("")})
	return g.bodies[len(g.bodies)-1]
}

// closes says how often each body has been closed.
func (g *gateway) closes() (counts []int) {
	for _, body := range g.bodies {
		counts = append(counts, body.closes)
	}
	return counts
}

func (g *gateway) GetReply(_ context.Context, text string) (Reply, error) {
	return Reply{OK: !g.fails(), Text: text}, nil
}

func (g *gateway) GetCommand(_ context.Context, key string) *Command {
	switch fails := g.fails(); {
	case key == "nil":
		return nil
	case key == "empty":
		return &Command{Failure: ErrEmpty}
	case fails:
		return &Command{Failure: errBroken}
	}
	return &Command{}
}

func (g *gateway) Download(context.Context, string) (*Download, error) {
	return &Download{Broken: g.fails(), Body: g.body()}, nil
}

func (g *gateway) Open(_ context.Context, name string) (io.ReadCloser, error) {
	if name == "nil pointer" {
		return (*closeCounter)(nil), errBroken
	} else if g.fails() {
		return g.body(), errBroken
	}
	return g.body(), nil
}

func TestEveryKindSeesAFailureInAResult(t *testing.T) {
	for name, call := range map[string]func(*testing.T, Gateway){
		"GetReply": func(t *testing.T, g Gateway) {
			reply, err := g.GetReply(t.Context(), "busy")
			check(t, "the caller's reply", reply, Reply{Text: "busy"})
			check(t, "the caller's error", err, nil)
		},
		"GetCommand": func(t *testing.T, g Gateway) {
			check(t, "the command's error", g.GetCommand(t.Context(), "key").Err(), errBroken)
		},
	} {
		bubble(t, name, func(t *testing.T) {
			var log journal
			var tree strings.Builder
			var stats GatewayWithStats
			var heard []string
			hear := func(who string, err error) error {
				if err != nil {
					heard = append(heard, who)
				}
				return err
			}
			hooks := GatewayWithHooks{
				Around: func(ctx context.Context, _ string, next func(context.Context) error) error {
					return hear("Around", next(ctx))
				},
				After:             func(context.Context, string, []slog.Attr) { t.Error("After ran") },
				OnError:           func(_ context.Context, _ string, err error) { _ = hear("OnError", err) },
				OnErrorGetReply:   func(_ context.Context, _ string, err error) { _ = hear("OnErrorX", err) },
				OnErrorGetCommand: func(_ context.Context, _ string, err error) { _ = hear("OnErrorX", err) },
			}
			intercept := GatewayWithIntercept{Func: func(ctx context.Context, _ string, _ []any, next func(context.Context) ([]any, error)) error {
				return fmt.Errorf("wrapped: %w", hear("intercept", errOf(next(ctx))))
			}}
			spans, traces := recorded()
			registry, circuit := prometheus.NewRegistry(), twoStrikes()
			base, spare := &gateway{failures: always}, &gateway{failures: always}
			call(t, ChainGateway(base, GatewayWithLog{Logger: log.logger(slog.LevelInfo)}.Wrap, GatewayWithTree{Out: &tree}.Wrap, stats.Wrap,
				GatewayWithOTel{TracerProvider: traces}.Wrap, GatewayWithPrometheus{Registerer: registry}.Wrap, hooks.Wrap, intercept.Wrap,
				GatewayWithBreaker{Breaker: circuit}.Wrap, GatewayWithFallback{Fallback: spare}.Wrap, GatewayWithRetry{}.Wrap))

			check(t, "the log's level", log.entries(t)[0].Level, "ERROR")
			contains(t, tree.String(), log.entries(t)[0].Error)
			check(t, "errors in the stats", stats.Snapshot()[name].Errors, 1)
			check(t, "the span's status", spans.Ended()[0].Status().Code, codes.Error)
			contains(t, fmt.Sprint(counts(t, registry)), "error:1")
			check(t, "the hooks that heard", strings.Join(heard, " "), "intercept Around OnErrorX OnError")
			check(t, "the breaker's failures", circuit.Counts().TotalFailures, 1)
			check(t, "calls of the fallback", spare.calls, 1)
			check(t, "attempts", base.calls, 3)
		})
	}
}

func TestWhatAFailsFunctionIsAskedAndMayAnswer(t *testing.T) {
	for name, c := range map[string]struct {
		call     func(context.Context, Gateway)
		attempts int64
		took     time.Duration
	}{
		"a nil pointer": {func(ctx context.Context, g Gateway) { g.GetCommand(ctx, "nil") }, 1, 0},
		"a signal":      {func(ctx context.Context, g Gateway) { g.GetCommand(ctx, "empty") }, 1, 0},
		"Permanent":     {func(ctx context.Context, g Gateway) { _, _ = g.GetReply(ctx, "for good") }, 1, 0},
		"RetryAfter":    {func(ctx context.Context, g Gateway) { _, _ = g.GetReply(ctx, "for an hour") }, 2, time.Hour},
	} {
		bubble(t, name, func(t *testing.T) {
			base, start := &gateway{failures: 1}, time.Now()
			c.call(t.Context(), GatewayWithRetry{MaxElapsed: -1}.Wrap(base))
			check(t, "attempts", base.calls, c.attempts)
			check(t, "time", time.Since(start), c.took)
		})
	}
	t.Run("an open circuit cannot refuse a method without an error", func(t *testing.T) {
		check(t, "error", GatewayWithBreaker{Breaker: openCircuit()}.Wrap(&gateway{}).GetCommand(t.Context(), "key").Err(), nil)
	})
}

func TestADiscardedResultIsClosed(t *testing.T) {
	retry := GatewayWithRetry{BackOff: everySecond}.Wrap
	bubble(t, "each body but the last", func(t *testing.T) {
		base := &gateway{failures: always}
		download, err := retry(base).Download(t.Context(), "a")
		check(t, "error", err, nil)
		check(t, "the caller's body", download.Body, io.ReadCloser(base.bodies[2]))
		equal(t, base.closes(), []int{1, 1, 0})
	})
	bubble(t, "a closer that comes with an error", func(t *testing.T) {
		base := &gateway{failures: 1}
		is(t, errOf(retry(base).Open(t.Context(), "a")), nil)
		equal(t, base.closes(), []int{1, 0})
		is(t, errOf(retry(base).Open(t.Context(), "nil pointer")), errBroken)
	})
	bubble(t, "by fallback", func(t *testing.T) {
		base, spare := &gateway{failures: 1}, &gateway{failures: 1}
		is(t, errOf(GatewayWithFallback{Fallback: spare}.Wrap(base).Download(t.Context(), "a")), nil)
		equal(t, base.closes(), []int{1})
		equal(t, spare.closes(), []int{0})
	})
	bubble(t, "a wait that is cut short", func(t *testing.T) {
		base := &gateway{failures: 1}
		download, err := retry(base).Download(cancelledAfter(t, time.Millisecond), "a")
		check(t, "result", download, nil)
		is(t, err, ErrDeclined, context.Canceled)
		equal(t, base.closes(), []int{1})
	})
	bubble(t, "a wait that is never begun", func(t *testing.T) {
		base := &gateway{failures: 1}
		download, err := retry(base).Download(within(t, time.Millisecond), "a")
		check(t, "the caller has the failed result", download.Broken, true)
		check(t, "error", err, nil)
		equal(t, base.closes(), []int{0})
	})
	bubble(t, "a method without an error keeps its result", func(t *testing.T) {
		check(t, "the command's error", retry(&gateway{failures: 1}).GetCommand(cancelledAfter(t, time.Millisecond), "key").Err(), errBroken)
	})
}

// unavailable starts a server that answers 503, and returns the bodies that it has been sent.
func unavailable(t *testing.T) (server *httptest.Server, received func() string) {
	var mu sync.Mutex
	var bodies []string
	server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		mu.Lock()
		defer mu.Unlock()
		bodies = append(bodies, "<"+string(body)+">")
		http.Error(w, "try later", http.StatusServiceUnavailable)
	}))
	t.Cleanup(server.Close)
	return server, func() string {
		mu.Lock()
		defer mu.Unlock()
		return strings.Join(bodies, "")
	}
}

func atOnce() backoff.BackOff { return &backoff.ZeroBackOff{} }

func TestWhichRequestsAreSentAgain(t *testing.T) {
	rewindable := func() io.Reader { return strings.NewReader("pay") }
	oneShot := func() io.Reader { return io.MultiReader(rewindable()) }
	none := func() io.Reader { return nil }
	for _, c := range []struct {
		name, method, header string
		body                 func() io.Reader
		replayed, forced     string // what two attempts and a fallback send
	}{
		{"a GET", http.MethodGet, "", none, "<><><>", "<><><>"},
		{"a DELETE", http.MethodDelete, "", none, "<>", "<><><>"},
		{"a POST", http.MethodPost, "", rewindable, "<pay>", "<pay><pay><pay>"},
		{"a POST with a key", http.MethodPost, "Idempotency-Key", rewindable, "<pay><pay><pay>", "<pay><pay><pay>"},
		{"a POST with the older key", http.MethodPost, "X-Idempotency-Key", rewindable, "<pay><pay><pay>", "<pay><pay><pay>"},
		{"a body that cannot be had again", http.MethodPost, "Idempotency-Key", oneShot, "<pay>", "<pay>"},
	} {
		send := func(t *testing.T, decorate func(Doer) Doer) string {
			server, received := unavailable(t)
			request, _ := http.NewRequestWithContext(t.Context(), c.method, server.URL, c.body())
			if c.header != "" {
				request.Header.Set(c.header, "k-1")
			}
			body := request.Body
			response, err := decorate(server.Client()).Do(request)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			text, _ := io.ReadAll(response.Body)
			check(t, "the last answer", string(text), "try later\n")
			check(t, "the caller's request keeps its body", request.Body == body, true)
			return received()
		}
		t.Run(c.name, func(t *testing.T) {
			check(t, "sent in edition 2", send(t, func(client Doer) Doer {
				return ChainReplayed(client, ReplayedWithFallback{Fallback: client}.Wrap, ReplayedWithRetry{Attempts: 2, BackOff: atOnce}.Wrap)
			}), c.replayed)
			check(t, "sent if forced", send(t, func(client Doer) Doer {
				return ChainForced(client, ForcedWithFallback{Fallback: client}.Wrap, ForcedWithRetry{Attempts: 2, BackOff: atOnce}.Wrap)
			}), c.forced)
		})
	}
	t.Run("GetBody fails", func(t *testing.T) {
		server, received := unavailable(t)
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodPut, server.URL, rewindable())
		request.GetBody = func() (io.ReadCloser, error) { return nil, errVeto }
		err := errOf(ForcedWithRetry{BackOff: atOnce}.Wrap(server.Client()).Do(request)) //nolint:bodyclose // there is no response
		is(t, err, errVeto)
		contains(t, err.Error(), "503")
		check(t, "sent", received(), "<pay>")
	})
}

func TestA503StaysAFailureWhenItsBodyIsReadWell(t *testing.T) {
	server, _ := unavailable(t)
	var log detailedLog
	spans, traces := recorded()
	circuit := twoStrikes()
	client := ChainReplayed(server.Client(), ReplayedWithOTel{TracerProvider: traces, OneSpan: true}.Wrap, ReplayedWithLog{Logger: log.logger(), Details: true}.Wrap,
		ReplayedWithRetry{Attempts: 1}.Wrap, ReplayedWithBreaker{Breaker: circuit}.Wrap)
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL, nil)
	response, err := client.Do(request)
	is(t, err, nil)
	is(t, errOf(io.ReadAll(response.Body)), nil)
	is(t, response.Body.Close(), nil)
	check(t, "the breaker's failures", circuit.Counts().TotalFailures, 1)
	check(t, "the span's status", spans.Ended()[0].Status().Code, codes.Error)
	check(t, "attempts in the log", log.records(t)[0].Attempts, 1)
}

// A registry fails each call with its error.
type registry struct {
	err   error
	calls int
}

func (r *registry) Get(context.Context, string) (string, error) {
	r.calls++
	return "", r.err
}

func (r *registry) Check(context.Context, string) *GoneError { return &GoneError{} }

func (r *registry) List(context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) { yield("", r.err) }
}

func TestSignalsByTypeAndByFunction(t *testing.T) {
	throttled := errors.New("throttled")
	for _, c := range []struct {
		name              string
		err               error
		fromGet, fromList bool // it is a signal
	}{
		{"a value of the type", MissingError{"a"}, true, true},
		{"a pointer to the type", &MissingError{"a"}, true, true},
		{"a wrapped pointer", fmt.Errorf("get: %w", &GoneError{}), true, true},
		{"what a function accepts", &fs.PathError{Err: fs.ErrNotExist}, true, false},
		{"what a function in a variable accepts", throttled, false, true},
		{"another error", errBroken, false, false},
	} {
		bubble(t, c.name, func(t *testing.T) {
			var stats RegistryWithStats
			base, spare, circuit := &registry{err: c.err}, &registry{err: c.err}, twoStrikes()
			stack := ChainRegistry(base, stats.Wrap, RegistryWithBreaker{Breaker: circuit}.Wrap, RegistryWithFallback{Fallback: spare}.Wrap, RegistryWithRetry{}.Wrap)
			_, err := stack.Get(t.Context(), "a")
			check(t, "the error comes back as it is", err == c.err, c.fromGet) //nolint:errorlint // that is the promise
			check(t, "it is not retried", base.calls == 1, c.fromGet)
			check(t, "it does not fall back", spare.calls == 0, c.fromGet)
			check(t, "the breaker has a success", circuit.Counts().TotalSuccesses == 1, c.fromGet)
			check(t, "the stats have no error", stats.Snapshot()["Get"].Errors == 0, c.fromGet)

			for _, err := range stack.List(t.Context()) {
				is(t, err, c.err)
			}
			check(t, "the stream has no error", stats.Snapshot()["List.stream"].Errors == 0, c.fromList)
		})
	}
}

func TestHooksTakeASignalOfAConcreteTypeForASuccess(t *testing.T) {
	afters := 0
	hooks := RegistryWithHooks{
		OnError:      func(context.Context, string, error) { t.Error("OnError ran") },
		OnErrorCheck: func(context.Context, string, error) { t.Error("OnErrorCheck ran") },
		AfterCheck:   func(context.Context, string) { afters++ },
	}
	check(t, "the caller gets the signal", hooks.Wrap(&registry{}).Check(t.Context(), "a") != nil, true)
	check(t, "runs of AfterCheck", afters, 1)
}
