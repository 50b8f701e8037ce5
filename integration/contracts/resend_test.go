package contracts_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cenkalti/backoff/v5"
	"golang.org/x/sync/semaphore"

	. "github.com/decogen/decogen/integration/contracts"
)

func noWaits() backoff.BackOff { return &backoff.ZeroBackOff{} }

// resenders returns the ways of sending a request of client a second time.
func resenders(client Client) []Client {
	return []Client{ClientWithRetry{Attempts: 2, BackOff: noWaits}.Wrap(client), ClientWithFallback{Fallback: client}.Wrap(client)}
}

func TestAttemptsShareAConnectionButNoCookies(t *testing.T) {
	for way := range resenders(&http.Client{}) {
		seen := make(chan [2]string, 2)
		server := serve(t, func(w http.ResponseWriter, r *http.Request) {
			seen <- [2]string{r.Header.Get("Cookie"), r.RemoteAddr}
			http.SetCookie(w, &http.Cookie{Name: "node", Value: "b"})
			http.Error(w, strings.Repeat("busy ", 2000), http.StatusServiceUnavailable)
		})
		request := must(http.NewRequest(http.MethodGet, server.URL, nil))(t)
		request.AddCookie(&http.Cookie{Name: "own", Value: "1"})
		client := server.Client()
		client.Jar = must(cookiejar.New(nil))(t)
		client.Jar.SetCookies(request.URL, []*http.Cookie{{Name: "node", Value: "a"}})

		is(t, must(resenders(client)[way].Do(request))(t).Body.Close(), nil)
		first, second := <-seen, <-seen
		equal(t, first[0], "own=1; node=a")
		equal(t, second, [2]string{"own=1; node=b", first[1]})
	}
}

type clientFunc func(*http.Request) (*http.Response, error)

func (f clientFunc) Do(r *http.Request) (*http.Response, error) { return f(r) }

func TestAnAttemptDoesNotSeeWhatAnotherHasChanged(t *testing.T) {
	var sent []string
	keys := 0
	client := clientFunc(func(r *http.Request) (*http.Response, error) {
		r.Header.Add("Signature", "s")
		r.URL.RawQuery += "&token=t"
		r.Host += ".internal"
		if r.Header.Get("Idempotency-Key") == "" { // but for this, which must stay the same
			keys++
			r.Header.Set("Idempotency-Key", fmt.Sprint(keys))
		}
		sent = append(sent, fmt.Sprint(r.Header, r.URL, r.Host, string(must(io.ReadAll(r.Body))(t))))
		return nil, errBroken
	})
	for _, decorated := range resenders(client) {
		sent = nil
		_, err := decorated.Do(must(http.NewRequest(http.MethodPost, "http://127.0.0.1/?q=1", strings.NewReader("order")))(t))
		is(t, err, errBroken)
		equal(t, sent, []string{sent[0], sent[0]})
	}
}

func TestABodyThatAnAttemptHasBufferedIsSentAgain(t *testing.T) {
	var bodies []string
	client := clientFunc(func(r *http.Request) (*http.Response, error) {
		body := string(must(io.ReadAll(r.Body))(t))
		bodies = append(bodies, body)
		r.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(body)), nil }
		return nil, errBroken
	})
	_, _ = resenders(client)[0].Do(httptest.NewRequest(http.MethodGet, "/", strings.NewReader("query")))
	equal(t, bodies, []string{"query", "query"})
}

// A signer fails once, and then signs.
type signer struct {
	Signer[string]
	calls int
}

func (s *signer) Sign(key string, r *http.Request) error {
	if s.calls++; s.calls == 1 {
		return errBroken
	}
	r.Header.Set("Signature", key)
	return nil
}

func TestAMethodThatIsThereToChangeARequestGetsTheCallers(t *testing.T) {
	request := httptest.NewRequest(http.MethodGet, "/", nil)
	is(t, SignerWithRetry[string]{BackOff: noWaits}.Wrap(&signer{}).Sign("k", request), nil)
	equal(t, request.Header.Get("Signature"), "k")
}

func TestARequestThatSucceedsCostsARetryNoAllocations(t *testing.T) {
	request, response := httptest.NewRequest(http.MethodGet, "/", nil), &http.Response{StatusCode: http.StatusOK}
	request.Header.Set("Accept", "text/plain")
	for _, decorated := range resenders(clientFunc(func(*http.Request) (*http.Response, error) { return response, nil })) {
		equal(t, testing.AllocsPerRun(10, func() { _, _ = decorated.Do(request) }), 0)
	}
}

// countedBody counts how often it is closed.
type countedBody struct {
	io.Reader
	closes int
}

func (b *countedBody) Close() error {
	b.closes++
	return nil
}

func TestEachRefusedAttemptClosesItsOwnBody(t *testing.T) {
	var bodies []*countedBody
	open := func() (io.ReadCloser, error) { //nolint:unparam // it is a GetBody
		bodies = append(bodies, &countedBody{Reader: strings.NewReader("query")})
		return bodies[len(bodies)-1], nil
	}
	for _, guard := range []func(Transport) Transport{
		TransportWithBreaker{Breaker: refuser{}}.Wrap,
		TransportWithRateLimit{Limiter: refuser{}}.Wrap,
		TransportWithBulkhead{Slots: semaphore.NewWeighted(0), MaxWait: -1}.Wrap,
		TransportWithHooks{Before: veto}.Wrap,
		TransportWithHooks{Around: vetoAround}.Wrap,
		TransportWithIntercept{Func: func(context.Context, string, []any, func(context.Context) ([]any, error)) error { return errBroken }}.Wrap,
	} {
		for _, retry := range []TransportWithRetry{{BackOff: noWaits}, {}} { // the second gives up in its wait
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithCancel(t.Context())
				time.AfterFunc(time.Millisecond, cancel)
				bodies = nil
				request := must(http.NewRequestWithContext(ctx, http.MethodGet, "http://127.0.0.1/", must(open())(t)))(t)
				request.GetBody = open
				_, err := ChainTransport(transport(nil), retry.Wrap, guard).RoundTrip(request)
				equal(t, err != nil, true)
				for _, body := range bodies {
					equal(t, body.closes, 1)
				}
			})
		}
	}
}
