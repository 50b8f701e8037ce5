package render

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"log/slog"
	"math"
	"math/big"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/decogen/decogen/support/masking"
)

// rendered renders value with no options.
func rendered(value any) slog.Value { return Value(new(masking.Secrets), "V", value, nil, nil) }

// asJSON returns what slog's JSON handler writes of value.
func asJSON(value slog.Value) string {
	var out bytes.Buffer
	slog.New(slog.NewJSONHandler(&out, nil)).Info("", "V", value)
	var record struct{ V json.RawMessage }
	if err := json.Unmarshal(out.Bytes(), &record); err != nil {
		return err.Error()
	}
	return string(record.V)
}

type (
	apiKey  string
	guarded struct {
		_     sync.Mutex
		Items []int
	}
	message struct {
		_    [0]sync.Mutex
		Text string
	}
	valuer  struct{}
	endless struct{}
	angry   int
	login   struct{ user, password string }
	verbose struct{ User, Password string }
	base    struct{ ID int }
	derived struct {
		*base
		time.Time
		Name   string `json:"name"`
		Hidden string `json:"-"`
		Quiet  string `log:"-"`
		Key    string `json:"api_key"`
		Other  apiKey
	}
	blank   string
	starred string
)

func (valuer) LogValue() slog.Value {
	return slog.GroupValue(slog.Int("n", 1), slog.String("token", "s3cret"), slog.Any("user", verbose{"ann", "s3cret"}))
}
func (e endless) LogValue() slog.Value     { return slog.AnyValue(e) }
func (blank) MarshalJSON() ([]byte, error) { return []byte(`""`), nil }
func (starred) String() string             { return "****" }
func (angry) String() string               { panic("no") }
func (l login) String() string             { return l.user + l.password }
func (v verbose) String() string           { return v.User + v.Password }
func (g *guarded) String() string          { return "read" }

func TestValues(t *testing.T) {
	loop := map[string]any{}
	loop["self"] = loop
	list := []any{nil}
	list[0] = list
	var pointer any
	pointer = &pointer
	link, _ := url.Parse("postgres://ann:s3cret@db/app?password=s3cret&x=1")
	for _, c := range []struct {
		value any
		want  string
	}{
		{nil, `null`},
		{(*base)(nil), `null`},
		{[]any{1, uint8(2), float32(0.1), math.NaN(), true, "s", 1i, time.Second}, `[1,2,0.1,"NaN",true,"s","(0+1i)",1000000000]`},
		{time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC), `"2024-01-02T00:00:00Z"`},
		{[]any{time.March, fs.ModeDir, netip.MustParseAddr("::1"), net.IPv4(127, 0, 0, 1), *big.NewInt(5), errors.New("e")}, `["March","d---------","::1","127.0.0.1","5","e"]`},
		{[]any{[]byte("abc"), [2]byte{}, json.RawMessage("{}")}, `["3 bytes","2 bytes",{}]`},
		{[]any{struct{}{}, []int{}, map[int]bool{2: true}, base{1}}, `[{},[],{"2":true},{"ID":1}]`},
		{[]any{func() {}, make(chan int), &bytes.Buffer{}, &guarded{}, context.Background()}, `["func()","chan int","*bytes.Buffer","*render.guarded","context.backgroundCtx"]`},
		{&message{Text: "t"}, `{"Text":"t"}`},
		{valuer{}, `{"n":1,"token":"[REDACTED]","user":{"User":"ann","Password":"[REDACTED]"}}`},
		{[]any{blank("s3cret"), starred("s3cret")}, `["[REDACTED]","[REDACTED]"]`},
		{endless{}, `"[too deep]"`},
		{angry(1), `"[render.angry panicked]"`},
		{login{"ann", "s3cret"}, `"render.login"`},
		{derived{base: &base{1}, Name: "n"}, `{"ID":1,"Time":"0001-01-01T00:00:00Z","name":"n","Hidden":"[REDACTED]","Quiet":"[REDACTED]","api_key":"[REDACTED]","Other":"[REDACTED]"}`},
		{[]any{apiKey("s3cret"), &http.Cookie{Value: "s3cret"}, map[apiKey]int{"s3cret": 1}}, `["[REDACTED]","[REDACTED]",{"[REDACTED]":1}]`},
		{http.Header{"X-Api-Key": {"s3cret"}, "Accept": {"a"}}, `{"Accept":["a"],"X-Api-Key":"[REDACTED]"}`},
		{link, `"postgres://ann:[REDACTED]@db/app?password=[REDACTED]&x=1"`},
		{url.Values{"sig": {"s3cret"}, "q": {"a"}}, `{"q":["a"],"sig":"[REDACTED]"}`},
		{link.User, `"ann"`},
		{loop, `{"self":"[cycle]"}`},
		{list, `[[[[[["[too deep]"]]]]]]`},
		{pointer, `"[cycle]"`},
	} {
		if got := asJSON(rendered(c.value)); got != c.want {
			t.Errorf("%T:\ngot  %s\nwant %s", c.value, got, c.want)
		}
	}
}

func TestSizeIsBounded(t *testing.T) {
	wide := []any{strings.Repeat("é", 1000)}
	for range 8 {
		next := make([]any, 100)
		for i := range next {
			next[i] = wide
		}
		wide = next
		if size := len(asJSON(rendered(wide))); size > 32<<10 {
			t.Errorf("%d bytes", size)
		}
	}
}
