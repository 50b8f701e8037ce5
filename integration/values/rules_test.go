package values_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"strings"
	"testing"

	"go.mongodb.org/mongo-driver/v2/bson"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	. "github.com/decogen/decogen/integration/values"
)

// accounts quotes the secret in each error.
type accounts struct{}

func (accounts) ChangePassword(_, old, _ string) error       { return fmt.Errorf("%q is too short", old) }
func (accounts) GetSecret(string) (string, error)            { return secret, nil }
func (accounts) Set(_, value string) error                   { panic("cannot keep " + value) }
func (accounts) Note(string, ...any) error                   { return errors.New("dial ann:" + secret + "@tcp(db)/x") }
func (accounts) Page(_, _ string, _ int, _ bool) (err error) { return nil }

func TestEveryWatcherMasksAlike(t *testing.T) {
	var log, tree, hooked, statuses strings.Builder
	spans := tracetest.NewSpanRecorder()
	a := ChainAccounts(accounts{},
		AccountsWithLog{Logger: slog.New(handlers["text"](&log))}.Wrap,
		AccountsWithTree{Out: &tree}.Wrap,
		AccountsWithOTel{TracerProvider: sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))}.Wrap,
		AccountsWithHooks{
			Before: func(_ context.Context, _ string, args []slog.Attr) error { fmt.Fprint(&hooked, args); return nil },
			After:  func(_ context.Context, _ string, results []slog.Attr) { fmt.Fprint(&hooked, results) },
		}.Wrap)
	_ = a.ChangePassword("u-1", secret, secret+"2")
	_, _ = a.GetSecret("db/main")
	_ = a.Note("cvv=123", "otp", secret, "city", "Oslo")
	_ = a.Page("p-2", "tls-cert", 4096, true)
	func() {
		defer func() { _ = recover() }()
		_ = a.Set("smtp.password", secret)
	}()
	for _, out := range []*strings.Builder{&log, &tree, &hooked} {
		shows(t, out.String(), "u-1", "db/main", "Oslo", "p-2", "tls-cert", "4096", "true", "smtp.password", "!cvv=123")
	}
	for _, span := range spans.Ended() {
		fmt.Fprintln(&statuses, span.Status().Description)
	}
	shows(t, statuses.String(), `"[REDACTED]" is too short`, "tcp(db)")
}

type (
	valuedError    struct{}
	formattedError struct{ error }
)

func (valuedError) Error() string { return "refused" }
func (valuedError) LogValue() slog.Value {
	return slog.GroupValue(slog.String("user", "ann"), slog.String("password", secret))
}

func (e formattedError) Format(s fmt.State, _ rune) {
	fmt.Fprint(s, e.error, " token=", secret, " ", strings.Repeat("x", 1<<20))
}

// inspector keeps the error of the last record.
type inspector struct {
	slog.Handler
	err *error
}

func (h inspector) Handle(_ context.Context, r slog.Record) error {
	for attr := range r.Attrs {
		if attr.Key == "error" {
			*h.err, _ = attr.Value.Any().(error)
		}
	}
	return nil
}

func TestErrors(t *testing.T) {
	wrapped := &fs.PathError{Op: "open", Path: "s3://b?token=" + secret, Err: fs.ErrNotExist}
	for handler := range handlers {
		shows(t, record(handler, SinkWithLog{}, nil, valuedError{}), "ann")
		shows(t, record(handler, SinkWithLog{}, nil, formattedError{errors.New("refused")}), "refused", "!"+strings.Repeat("x", 2000))
		shows(t, record(handler, SinkWithLog{}, nil, wrapped), "does not exist")
	}
	var seen error
	_ = SinkWithLog{Logger: slog.New(inspector{handlers["json"](nil), &seen})}.Wrap(sink{wrapped}).Take(t.Context(), nil)
	if path, _ := errors.AsType[*fs.PathError](seen); path != wrapped || !errors.Is(seen, fs.ErrNotExist) {
		t.Errorf("the handler got %#v", seen)
	}
}

func TestALargeDocumentIsNotFormatted(t *testing.T) {
	raw := bson.Raw(must(bson.Marshal(bson.M{"text": strings.Repeat("x", 1<<20)})))
	shows(t, record("json", SinkWithLog{}, raw, nil), fmt.Sprint(len(raw), " bytes"))
}

func TestReplaceAttrSeesEveryField(t *testing.T) {
	shows(t, record("json, seeing each attribute", SinkWithLog{}, Checkout{}, nil), `"Street":"replaced"`)
	alike(t, []*Payment{{CardNumber: secret}, nil})
	alike(t, make([]Account, 40))
}

type money struct{ cents int }

func TestOptions(t *testing.T) {
	levelOf := SinkWithLog{Level: slog.LevelError, LevelOf: func(method string, err error) slog.Level {
		return map[bool]slog.Level{true: slog.LevelDebug, false: slog.LevelWarn}[err == nil && method == "Sink.Take"]
	}}
	shows(t, record("text", levelOf, nil, nil), "!Sink.Take")
	shows(t, record("text", levelOf, nil, fs.ErrClosed), "level=WARN")

	shows(t, record("text", SinkWithLog{Attrs: func(context.Context) []slog.Attr { return []slog.Attr{slog.Int("shard", 4)} }}, nil, nil), "shard=4")

	var own strings.Builder
	shows(t, record("text", SinkWithLog{LoggerOf: func(context.Context) *slog.Logger { return slog.New(handlers["text"](&own)) }}, 1, nil), "!Sink.Take")
	shows(t, own.String(), "args.value=1")
	shows(t, record("text", SinkWithLog{LoggerOf: func(context.Context) *slog.Logger { return nil }}, 1, nil), "args.value=1")

	shows(t, record("json", SinkWithLog{Render: func(value any) (slog.Value, bool) {
		m, ok := value.(money)
		return slog.GroupValue(slog.Int("cents", m.cents), slog.String("pin", secret)), ok
	}}, map[string][]money{"prices": {{250}}}, nil), `"prices":[{"cents":250,"pin":"[REDACTED]"}]`)
}
