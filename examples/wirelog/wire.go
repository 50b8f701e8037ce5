package main

import (
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// wire logs exchanges, with up to limit bytes of each payload.
type wire struct {
	logger *slog.Logger
	limit  int
}

// roundTrip is the AroundRoundTrip hook. Bodies stream through, so it logs when
// the response's is closed.
func (w wire) roundTrip(next func(*http.Request) (*http.Response, error), request *http.Request) (*http.Response, error) {
	start, sent := time.Now(), &tap{ReadCloser: request.Body, limit: w.limit}
	if request.Body != nil {
		request = request.Clone(request.Context())
		request.Body = sent
	}
	log := func(level slog.Level, outcome ...slog.Attr) {
		w.logger.LogAttrs(request.Context(), level, request.Method+" "+maskURL(request.URL), slices.Concat(
			[]slog.Attr{message("request", request.Header, sent)}, outcome, []slog.Attr{slog.Duration("duration", time.Since(start))})...)
	}

	response, err := next(request)
	if err != nil {
		log(slog.LevelError, slog.Int("status", http.StatusBadGateway), slog.Any("error", err))
		return nil, err
	}
	received := &tap{ReadCloser: response.Body, limit: w.limit}
	received.closed = sync.OnceFunc(func() {
		log(slog.LevelInfo, slog.Int("status", response.StatusCode), message("response", response.Header, received))
	})
	if response.StatusCode == http.StatusSwitchingProtocols { // the body is now a connection
		received.closed()
	} else {
		response.Body = received
	}
	return response, nil
}

var credential = regexp.MustCompile(`(?i)auth|cookie|token|secret|passw|credential|session|signature|key`)

func message(key string, header http.Header, body *tap) slog.Attr {
	var attrs []slog.Attr
	for _, name := range slices.Sorted(maps.Keys(header)) {
		value := strings.Join(header[name], ", ")
		if credential.MatchString(name) {
			value = "[REDACTED]"
		}
		attrs = append(attrs, slog.String(name, value))
	}
	return slog.GroupAttrs(key, slog.GroupAttrs("headers", attrs...), slog.String("body", body.String()))
}

func maskURL(u *url.URL) string {
	masked, pairs := *u, strings.Split(u.RawQuery, "&")
	for i, pair := range pairs {
		if name, _, ok := strings.Cut(pair, "="); ok && credential.MatchString(name) {
			pairs[i] = name + "=[REDACTED]"
		}
	}
	masked.User, masked.RawQuery = nil, strings.Join(pairs, "&")
	return masked.String()
}

// A tap keeps the start of what is read through it.
type tap struct {
	io.ReadCloser
	limit  int
	closed func()

	mu    sync.Mutex // a request may still be sent while its response is logged
	head  []byte
	total int
}

func (t *tap) Read(p []byte) (int, error) {
	n, err := t.ReadCloser.Read(p)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.head, t.total = append(t.head, p[:min(n, t.limit-len(t.head))]...), t.total+n
	return n, err
}

func (t *tap) Close() error {
	if t.closed != nil {
		defer t.closed()
	}
	return t.ReadCloser.Close()
}

func (t *tap) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.total > len(t.head) {
		return fmt.Sprintf("%s...[cut from %d bytes]", t.head, t.total)
	}
	return string(t.head)
}
