package contracts_test

import (
	"bufio"
	"context"
	"errors"
	"io"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
	"time"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/contracts"
)

func serve(t *testing.T, handler http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

// breaksOff sends the start of a body, and drops the connection.
func breaksOff(w http.ResponseWriter, _ *http.Request) {
	_, _ = io.WriteString(w, "start")
	w.(http.Flusher).Flush()
	panic(http.ErrAbortHandler)
}

type endpoint struct{ http.Handler }

func (e endpoint) Serve(w http.ResponseWriter, r *http.Request) error {
	e.ServeHTTP(w, r)
	return nil
}

func TestAProxyWhoseUpstreamBreaksOff(t *testing.T) {
	throughEach(t, func(t *testing.T, wrap wrapper[Endpoint]) {
		upstream := serve(t, breaksOff)
		proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(upstream.URL))(t))
		proxy.Transport, proxy.ErrorLog = upstream.Client().Transport, log.New(io.Discard, "", 0)
		var stats EndpointWithStats
		decorated := stats.Wrap(wrap(endpoint{proxy}, func() Endpoint { return endpoint{proxy} }))
		front := serve(t, func(w http.ResponseWriter, r *http.Request) { _ = decorated.Serve(w, r) })
		for range 2 { // a breaker has not opened
			response := must(front.Client().Get(front.URL))(t)
			body, err := io.ReadAll(response.Body)
			is(t, err, io.ErrUnexpectedEOF)
			equal(t, string(body), "start")
			is(t, response.Body.Close(), nil)
		}
		figures := stats.Snapshot()["Serve"]
		equal(t, [3]int64{figures.Calls, figures.Errors, figures.Panics}, [3]int64{2, 0, 0})
	}, &EndpointWithRecover{}, &EndpointWithOTel{}, &EndpointWithPrometheus{}, &EndpointWithStats{}, &EndpointWithLog{}, &EndpointWithTree{},
		&EndpointWithRecord{}, &EndpointWithHooks{}, &EndpointWithIntercept{}, &EndpointWithValidate{}, &EndpointWithFallback{}, &EndpointWithRetry{},
		&EndpointWithRateLimit{}, &EndpointWithBreaker{}, &EndpointWithTimeout{}, &EndpointWithPool{}, &EndpointWithLock{})
}

func TestABodyIsWatchedToItsEnd(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"level=INFO results.bytes=5":                         func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "whole") },
		`level=ERROR results.bytes=5 error="unexpected EOF"`: breaksOff,
	} {
		var out strings.Builder
		server, logger := serve(t, handler), slog.New(slog.NewTextHandler(&out, nil))
		client := &http.Client{Transport: RoundTripperWithLog{Logger: logger}.Wrap(stack(server.Client().Transport, nil,
			&RoundTripperWithOTel{}, &RoundTripperWithStats{}, &RoundTripperWithRetry{}, &RoundTripperWithRateLimit{}, &RoundTripperWithBreaker{}, &RoundTripperWithTimeout{}))}
		response := must(client.Get(server.URL))(t)
		equal(t, strings.Count(out.String(), "\n"), 1)
		out.Reset()
		body, _ := io.ReadAll(response.Body)
		equal(t, len(body), 5)
		is(t, response.Body.Close(), nil)
		equal(t, strings.Count(out.String(), "msg=RoundTripper.RoundTrip.stream "), 1)
		for part := range strings.FieldsSeq(want) {
			if !strings.Contains(out.String(), part) {
				t.Errorf("no %s in %s", part, &out)
			}
		}
	}
}

func TestTheBodyOfAnUpgradeCanStillBeWrittenTo(t *testing.T) {
	server := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		conn, buffered, _ := http.NewResponseController(w).Hijack()
		defer func() { _ = conn.Close() }()
		_, _ = io.WriteString(conn, "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: echo\r\n\r\n")
		line, _ := buffered.ReadString('\n')
		_, _ = io.WriteString(conn, line)
	})
	request := must(http.NewRequest(http.MethodGet, server.URL, nil))(t)
	request.Header = http.Header{"Connection": {"Upgrade"}, "Upgrade": {"echo"}}
	response := must(stack(server.Client().Transport, nil, &RoundTripperWithLog{}, &RoundTripperWithTimeout{}).RoundTrip(request))(t)
	defer response.Body.Close()
	must(io.WriteString(response.Body.(io.Writer), "ping\n"))(t)
	equal(t, must(bufio.NewReader(response.Body).ReadString('\n'))(t), "ping\n")
}

type transport func(*http.Request) (*http.Response, error)

func (f transport) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

type closable struct {
	io.Reader
	closed bool
}

func (c *closable) Close() error {
	c.closed = true
	return nil
}

func TestKindsUseTheContextOfARequest(t *testing.T) {
	spans := tracetest.NewSpanRecorder()
	provider := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))
	ctx, parent := provider.Tracer("test").Start(t.Context(), "parent")
	request := httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil)
	var below context.Context
	_, err := ChainRoundTripper(transport(func(r *http.Request) (*http.Response, error) {
		below = r.Context()
		return nil, errBroken
	}), RoundTripperWithOTel{TracerProvider: provider}.Wrap, RoundTripperWithTimeout{Timeout: time.Hour}.Wrap).RoundTrip(request)
	is(t, err, errBroken)
	equal(t, spans.Ended()[0].Parent(), parent.SpanContext())
	equal(t, trace.SpanContextFromContext(below), spans.Ended()[0].SpanContext())
	is(t, below.Err(), context.Canceled)
	equal(t, request.Context() == ctx, true) // the caller's request is not changed

	limiter := rate.NewLimiter(rate.Every(time.Hour), 1)
	limiter.Allow()
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	body := &closable{Reader: strings.NewReader("x")}
	_, err = RoundTripperWithRateLimit{Limiter: limiter}.Wrap(transport(nil)).RoundTrip(httptest.NewRequestWithContext(ctx, http.MethodPost, "/", body))
	equal(t, err != nil && body.closed, true)
}

// statusWriter is a framework's writer, over net/http's.
type statusWriter struct{ http.ResponseWriter }

func (statusWriter) Status() int                   { return http.StatusOK }
func (w statusWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

type failsToFlush struct{ *httptest.ResponseRecorder }

func (failsToFlush) FlushError() error { return errBroken }

func TestResponseController(t *testing.T) {
	control := func(w http.ResponseWriter) *http.ResponseController {
		return http.NewResponseController(stack[Writer](statusWriter{w}, nil, &WriterWithStats{}, &WriterWithHooks{}))
	}
	outcome := make(chan error, 1)
	server := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		c, soon := control(w), time.Now().Add(time.Minute)
		err := errors.Join(c.SetReadDeadline(soon), c.SetWriteDeadline(soon), c.EnableFullDuplex(), c.Flush())
		conn, _, hijacked := c.Hijack()
		if hijacked == nil {
			hijacked = conn.Close()
		}
		outcome <- errors.Join(err, hijacked)
	})
	is(t, must(server.Client().Get(server.URL))(t).Body.Close(), nil)
	is(t, <-outcome, nil)
	is(t, control(failsToFlush{httptest.NewRecorder()}).Flush(), errBroken)
	is(t, control(httptest.NewRecorder()).EnableFullDuplex(), http.ErrNotSupported)
}
