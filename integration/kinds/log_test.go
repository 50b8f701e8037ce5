package kinds_test

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/decogen/decogen/integration/kinds"
)

func TestLogRecords(t *testing.T) {
	var j journal
	everyOutcome(t, StoreWithLog{Logger: j.logger(slog.LevelDebug), Name: "main"}.Wrap(moody()))
	var heads []string
	entries := j.entries(t)
	for _, e := range entries {
		heads = append(heads, e.Level+" "+e.Msg+" "+e.Name+" "+string(e.Args))
		equal(t, e.Duration != nil, e.Level != "DEBUG")
	}
	equal(t, heads, []string{
		`DEBUG Store.Get started main {"id":"ok"}`, `INFO Store.Get main {"id":"ok"}`,
		`DEBUG Store.Get started main {"id":"error"}`, `ERROR Store.Get main {"id":"error"}`,
		`DEBUG Store.Get started main {"id":"panic"}`, `ERROR Store.Get main {"id":"panic"}`,
	})
	equal(t, string(entries[1].Results), `{"result0":{"Name":"Ann","Email":"ann@example.com","Password":"[REDACTED]"}}`)
	equal(t, entries[3].Error, "broken")
	equal(t, string(entries[5].Panic), `"broken"`)
	contains(t, entries[5].Stack, "kinds_test.explode")
}

func TestLogLevels(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		expected := func(err error) bool { return errors.Is(err, errVeto) }
		for _, c := range []struct {
			options StoreWithLog
			takes   time.Duration
			err     error
			want    string
		}{
			{StoreWithLog{Level: slog.LevelDebug}, 0, nil, ""},
			{StoreWithLog{Level: slog.LevelDebug}, time.Second, errBroken, "ERROR"},
			{StoreWithLog{Level: slog.LevelDebug, Slow: time.Second}, 2 * time.Second, nil, "WARN"},
			{StoreWithLog{Slow: time.Second}, time.Second, nil, "INFO"},
			{StoreWithLog{Slow: time.Second}, 2 * time.Second, errBroken, "ERROR"},
			{StoreWithLog{Expected: expected}, 0, errVeto, "INFO"},
			{StoreWithLog{Expected: expected}, 0, errBroken, "ERROR"},
		} {
			var j journal
			c.options.Logger = j.logger(slog.LevelInfo)
			_, _ = c.options.Wrap(getter(func(context.Context, string) (*User, error) {
				time.Sleep(c.takes)
				return nil, c.err
			})).Get(t.Context(), "1")
			level := ""
			for _, e := range j.entries(t) {
				level += e.Level
				equal(t, string(e.Args), `{"id":"1"}`)
				equal(t, *e.Duration, int64(c.takes))
			}
			equal(t, level, c.want)
		}
	})
}

func TestLogOmitValuesAndSource(t *testing.T) {
	var j journal
	store := ChainStore(moody(), StoreWithLock{}.Wrap, StoreWithLog{Logger: j.logger(slog.LevelInfo), OmitValues: true, Source: true}.Wrap)
	everyOutcome(t, store)
	equal(t, len(j.entries(t)), 3)
	for _, e := range j.entries(t) {
		equal(t, len(e.Args)+len(e.Results), 0)
		contains(t, e.Source.Function, "kinds_test.everyOutcome")
	}
}

// vault changes what it is given, and returns secrets.
type vault struct{ Vault }

func (vault) Login(context.Context, string, string) (string, error) { return "s3cret", nil }
func (vault) APIKey() (string, error)                               { return "s3cret", nil }
func (vault) Open(int, User, Grant)                                 {}
func (vault) Page(string, string)                                   {}
func (vault) Quiet()                                                {}
func (vault) Inspect(value any) any {
	if m, ok := value.(map[string]int); ok {
		m["n"]++
	}
	return value
}

func TestLogMasksByNameAndByRule(t *testing.T) {
	var j journal
	v := VaultWithLog{Logger: j.logger(slog.LevelInfo)}.Wrap(vault{})
	_, _ = v.Login(t.Context(), "ann", "s3cret")
	_, _ = v.APIKey()
	v.Open(1234, *ann, Grant{Token: "shown", Secret: "s3cret"})
	v.Page("page-2", "words")
	v.Inspect(map[string]int{"n": 1})
	v.Quiet()
	var got []string
	for _, e := range j.entries(t) {
		got = append(got, string(e.Args)+string(e.Results))
	}
	equal(t, got, []string{
		`{"name":"ann","password":"[REDACTED]"}{"token":"[REDACTED]"}`,
		`{"result0":"[REDACTED]"}`,
		`{"pin":"[REDACTED]","owner":{"Name":"Ann","Email":"[REDACTED]","Password":"[REDACTED]"},"grant":{"Token":"shown","Secret":"[REDACTED]"}}`,
		`{"pageToken":"page-2","tokenizer":"words"}`,
		`{"value":{"n":1}}{"result0":{"n":2}}`, // the argument as it was before the call
	})
}

func TestPlantedSecretsNeverAppear(t *testing.T) {
	type ring struct {
		Next *ring
		User any
	}
	loop := &ring{User: &User{Password: "s3cret"}}
	loop.Next = loop
	body := strings.NewReader("payload")
	request, err := http.NewRequest(http.MethodPost, "https://ann:s3cret@example.com/?api_key=s3cret", body)
	is(t, err, nil)
	request.Header = http.Header{"Authorization": {"s3cret"}, "X-Api-Key": {"s3cret"}, "Cookie": {"s3cret"}, "Accept": {"text/plain"}}

	var j journal
	var text strings.Builder
	v := ChainVault(vault{}, VaultWithLog{Logger: j.logger(slog.LevelDebug)}.Wrap,
		VaultWithLog{Logger: slog.New(slog.NewTextHandler(&text, nil))}.Wrap, VaultWithTree{Out: &text}.Wrap)
	for _, value := range []any{
		request, loop, body, make([]User, 1e6), strings.Repeat("x", 1e7),
		map[string]any{"deep": []any{map[string]string{"accessToken": "s3cret"}, User{Email: "s3cret"}}},
		struct{ Outer struct{ Inner []*Grant } }{struct{ Inner []*Grant }{[]*Grant{{Token: "s3cret"}}}},
	} {
		v.Inspect(value)
	}
	lacks(t, j.String()+text.String(), "s3cret")
	contains(t, j.String(), "text/plain", "[cycle]", "more]", "cut from 10000000 bytes", "*strings.Reader")
	equal(t, len(j.entries(t)), 14)
	equal(t, j.Len() < 64<<10, true)
	rest, err := io.ReadAll(body)
	is(t, err, nil)
	equal(t, string(rest), "payload")
}

type self struct{ mu sync.Mutex }

func (*self) String() string       { return "self" }
func (*self) LogValue() slog.Value { return slog.StringValue("self") }
func (s *self) Equal(Self, ...any) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return true
}

func TestLoggingADecoratedValueNeitherRecursesNorDeadlocks(t *testing.T) {
	var j journal
	s := ChainSelf(&self{}, SelfWithLock{}.Wrap, SelfWithLog{Logger: j.logger(slog.LevelInfo)}.Wrap)
	s.Equal(s, s, []Self{s}, slog.Any("self", s), struct{ Self }{s})
	equal(t, len(j.entries(t)), 1)
	contains(t, j.String(), `"other":"*kinds.decogenSelfLock"`)
}
