package qualify_test

import (
	"bytes"
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/cenkalti/backoff/v5"
	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/attribute"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	. "github.com/decogen/decogen/integration/qualify"
	"github.com/decogen/decogen/internal/testutil"
)

// A service fails its first Gets, if failures is set.
type service struct{ gets, failures int }

func (s *service) Get(context.Context, int) (string, error) {
	if s.gets++; s.gets <= s.failures {
		return "", errors.New("broken")
	}
	return "ann", nil
}

func (*service) Put(context.Context, int) error             { return nil }
func (s *service) Begin(context.Context) (driver.Tx, error) { return s, nil }
func (*service) Commit() error                              { return nil }
func (*service) Rollback() error                            { return nil }

func (*service) Open(context.Context) (io.ReadCloser, error) {
	return io.NopCloser(strings.NewReader("")), nil
}

// use makes the calls whose labels are in wantLabels.
func use(t *testing.T, s Service) {
	t.Helper()
	_, err := s.Get(t.Context(), 1)
	testutil.Must(t, err)
	body, err := s.Open(t.Context())
	testutil.Must(t, err)
	testutil.Must(t, body.Close())
	tx, err := s.Begin(t.Context())
	testutil.Must(t, err)
	testutil.Must(t, tx.Commit())
}

var wantLabels = []string{
	"qualify.Service.Get", "qualify.Service.Open", "qualify.Service.Open.stream", "qualify.Service.Begin", "driver.Tx.Commit",
}

func equal(t *testing.T, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMessages(t *testing.T) {
	var out bytes.Buffer
	log := ServiceWithLog{Logger: slog.New(slog.NewTextHandler(&out, nil)), Details: true}
	retry := ServiceWithRetry{BackOff: func() backoff.BackOff { return &backoff.ZeroBackOff{} }}
	use(t, ChainService(&service{failures: 1}, log.Wrap, retry.Wrap))
	for _, label := range wantLabels {
		if !strings.Contains(out.String(), " msg="+label+" ") {
			t.Errorf("no record of %s in:\n%s", label, &out)
		}
	}
	if !strings.Contains(out.String(), "attempts=2") {
		t.Errorf("the log has not heard from the retry below it:\n%s", &out)
	}
}

func TestHooksAndTable(t *testing.T) {
	table := ServiceTable[string]{Get: "get", Open: "open", Begin: "begin", TxCommit: "commit"}
	var got []string
	before := func(_ context.Context, method string, _ []slog.Attr) error {
		value, _ := table.Of(method)
		got = append(got, method+"="+value)
		return nil
	}
	use(t, ServiceWithHooks{Before: before}.Wrap(&service{}))
	equal(t, got, []string{"qualify.Service.Get=get", "qualify.Service.Open=open", "qualify.Service.Begin=begin", "driver.Tx.Commit=commit"})
	if _, ok := table.Of("Service.Get"); ok {
		t.Error("Of takes a label that no hook gets")
	}
}

func TestSpans(t *testing.T) {
	record := func(wrap func(*sdktrace.TracerProvider) Service) (names, functions []string) {
		spans := tracetest.NewSpanRecorder()
		use(t, wrap(sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))))
		for _, span := range spans.Ended() {
			attrs := attribute.NewSet(span.Attributes()...)
			function, _ := attrs.Value("code.function.name")
			names, functions = append(names, span.Name()), append(functions, function.AsString())
		}
		return names, functions
	}
	names, functions := record(func(p *sdktrace.TracerProvider) Service { return ServiceWithOTel{TracerProvider: p}.Wrap(&service{}) })
	_, plainFunctions := record(func(p *sdktrace.TracerProvider) Service { return PlainWithOTel{TracerProvider: p}.Wrap(&service{}) })
	equal(t, names, wantLabels)
	equal(t, functions, plainFunctions)
	equal(t, functions[4:], []string{"database/sql/driver.Tx.Commit"})
}

func TestPrometheusLabels(t *testing.T) {
	registry := prometheus.NewRegistry()
	use(t, ServiceWithPrometheus{Registerer: registry, Lazy: true}.Wrap(&service{}))
	families, err := registry.Gather()
	testutil.Must(t, err)
	var got []string
	for _, metric := range families[0].GetMetric() {
		labels := map[string]string{}
		for _, pair := range metric.GetLabel() {
			labels[pair.GetName()] = pair.GetValue()
		}
		got = append(got, labels["interface"]+" "+labels["method"])
	}
	equal(t, got, []string{
		"driver.Tx Commit", "qualify.Service Begin", "qualify.Service Get", "qualify.Service Open", "qualify.Service Open.stream",
	})
}

func TestStatsKeepTheirKeys(t *testing.T) {
	keys := slices.Sorted(maps.Keys(new(ServiceWithStats).Snapshot()))
	equal(t, keys, []string{"Begin", "Get", "Open", "Open.stream", "Put", "Tx.Commit", "Tx.Rollback"})
}

func TestTapesStay(t *testing.T) {
	var qualified, plain bytes.Buffer
	use(t, ServiceWithRecord{Out: &qualified}.Wrap(&service{}))
	use(t, PlainWithRecord{Out: &plain}.Wrap(&service{}))
	equal(t, []string{qualified.String()}, []string{plain.String()})

	replayed := &service{}
	testutil.Must(t, ReplayService(t.Context(), &plain, replayed))
	if replayed.gets != 1 {
		t.Errorf("the replay made %d calls of Get, want 1", replayed.gets)
	}
}

func TestReplicaWithoutQualifyUnderstandsAnnouncements(t *testing.T) {
	db, replica := &service{}, &PlainWithCache{}
	reader := replica.Wrap(db)
	writer := (&ServiceWithCache{Announce: func(_ context.Context, message string) { replica.Apply(message) }}).Wrap(db)
	for range 2 {
		use(t, reader)
		use(t, reader)
		testutil.Must(t, writer.Put(t.Context(), 1))
	}
	if db.gets != 2 {
		t.Errorf("the replica loaded %d times, want once before the write and once after", db.gets)
	}
}
