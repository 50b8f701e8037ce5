package follow_test

import (
	"context"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	. "github.com/decogen/decogen/integration/follow"
)

// watched runs use on base within every kind, and checks the records of its streams.
func watched(t *testing.T, name string, base *files, use func(*testing.T, Files), want ...string) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) { // which fails if a goroutine is left
			var j journal
			var stats FilesWithStats
			spans := tracetest.NewSpanRecorder()
			use(t, ChainFiles(base, FilesWithLog{Logger: j.logger()}.Wrap, stats.Wrap,
				FilesWithOTel{TracerProvider: sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))}.Wrap,
				FilesWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap, FilesWithTimeout{Timeout: time.Minute}.Wrap))
			equal(t, j.of(".stream"), want)
			counted, traced := 0, 0
			for key, figures := range stats.Snapshot() {
				counted += int(figures.Calls) * strings.Count(key, ".stream")
			}
			for _, span := range spans.Ended() {
				traced += strings.Count(span.Name(), ".stream")
			}
			equal(t, [2]int{counted, traced}, [2]int{len(want), len(want)})
		})
	})
}

type seekable struct{ *strings.Reader }

func (seekable) Close() error { return nil }

type panicky struct{ io.Closer }

func (panicky) Read([]byte) (int, error) { panic("bad sector") }

type failsToClose struct{ io.Writer }

func (failsToClose) Close() error { return errBroken }

func TestReadersAndWriters(t *testing.T) {
	const ended, failed = "level=INFO msg=Files.Open.stream args.name=a results.bytes=", "level=ERROR msg=Files.Open.stream args.name=a "
	hello := func() *files { return &files{reader: seekable{strings.NewReader("hello")}} }
	open := func(t *testing.T, f Files) io.ReadCloser { return first(f.Open(t.Context(), "a")) }

	watched(t, "read and closed twice", hello(), func(t *testing.T, f Files) {
		r := open(t, f)
		equal(t, string(first(io.ReadAll(r))), "hello")
		is(t, r.Close(), nil)
		is(t, r.Close(), nil)
	}, ended+"5")
	watched(t, "copied through WriteTo", hello(), func(t *testing.T, f Files) {
		equal(t, first(open(t, f).(io.WriterTo).WriteTo(io.Discard)), 5)
	}, ended+"5")
	watched(t, "left early", hello(), func(t *testing.T, f Files) {
		r := open(t, f)
		equal(t, first(r.(io.Seeker).Seek(3, io.SeekStart)), 3)
		is(t, errOf(r.(io.ReaderAt).ReadAt(make([]byte, 9), 4)), io.EOF)
		equal(t, first(r.Read(make([]byte, 1))), 1)
		is(t, r.Close(), nil)
	}, ended+"2")
	abandoned := hello()
	watched(t, "abandoned", abandoned, func(t *testing.T, f Files) {
		open(t, f)
		equal(t, abandoned.reader.(seekable).Len(), 5)
	})
	watched(t, "nil", &files{}, func(t *testing.T, f Files) { equal(t, open(t, f) == nil, true) })
	watched(t, "broken", &files{reader: io.NopCloser(io.MultiReader(strings.NewReader("he"), iotest.ErrReader(errBroken)))}, func(t *testing.T, f Files) {
		r := open(t, f)
		_, seeks := r.(io.Seeker)
		equal(t, seeks, false)
		equal(t, errOf(io.ReadAll(r)), errBroken)
		is(t, r.Close(), nil)
	}, failed+"results.bytes=2 error=broken")
	watched(t, "panics", &files{reader: panicky{seekable{}}}, func(t *testing.T, f Files) {
		r := open(t, f)
		equal(t, panicOf(func() { _, _ = r.Read(nil) }), "bad sector")
		is(t, r.Close(), nil)
	}, failed+`panic="bad sector"`)
	watched(t, "a writer that fails to close", &files{writer: failsToClose{io.Discard}}, func(t *testing.T, f Files) {
		w := first(f.Create(t.Context(), "a"))
		is(t, errOf(io.WriteString(w, "abc")), nil)
		is(t, w.Close(), errBroken)
	}, "level=ERROR msg=Files.Create.stream args.name=a results.bytes=3 error=broken")
}

func TestClosingDuringARead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stats FilesWithStats
		reader, _ := io.Pipe()
		r := first(stats.Wrap(&files{reader: reader}).Open(t.Context(), "a"))
		time.AfterFunc(time.Second, func() { _ = r.Close() })
		is(t, errOf(r.Read(make([]byte, 1))), io.ErrClosedPipe)
		synctest.Wait()
		stream := stats.Snapshot()["Open.stream"]
		equal(t, [3]int64{stream.Calls, stream.InFlight, int64(stream.Total)}, [3]int64{1, 0, int64(time.Second)})
	})
}

func TestIterators(t *testing.T) {
	const ended = "level=INFO msg=Files.List.stream results.items="
	listing := func(last func(yield func(string, error) bool)) *files {
		return &files{list: func(yield func(string, error) bool) {
			if yield("a", nil) && yield("b", nil) && last != nil {
				last(yield)
			}
		}}
	}
	drain := func(t *testing.T, f Files) {
		panicOf(func() {
			for _, err := range f.List(t.Context()) {
				_ = err // go on after one
			}
		})
	}
	watched(t, "never run", listing(nil), func(t *testing.T, f Files) { f.List(t.Context()) })
	watched(t, "run twice, and left early", listing(nil), func(t *testing.T, f Files) {
		list := f.List(t.Context())
		for _, err := range list {
			is(t, err, nil)
		}
		for _, err := range list {
			is(t, err, nil)
			break
		}
	}, ended+"2", ended+"1")
	watched(t, "fails twice", listing(func(yield func(string, error) bool) { _ = yield("", errBroken) && yield("", io.ErrClosedPipe) }), drain,
		"level=ERROR msg=Files.List.stream results.items=2 error=broken")
	watched(t, "panics", listing(func(func(string, error) bool) { panic("torn") }), drain, "level=ERROR msg=Files.List.stream panic=torn")
	watched(t, "the loop panics", listing(nil), func(t *testing.T, f Files) {
		equal(t, panicOf(func() {
			for _, err := range f.List(t.Context()) {
				is(t, err, nil)
				panic("the caller's")
			}
		}), "the caller's")
	}, ended+"1")
	watched(t, "the loop's goroutine exits", listing(nil), func(t *testing.T, f Files) {
		go f.List(t.Context())(func(string, error) bool { runtime.Goexit(); return true })
		synctest.Wait()
	}, ended+"1")
}

// rows has some rows, and then its error.
type rows struct {
	pgx.Rows
	left int
	err  error
}

func (r *rows) Next() bool             { r.left--; return r.left >= 0 }
func (r *rows) Scan(dest ...any) error { *dest[0].(*int) = r.left; return nil }
func (r *rows) Err() error             { return r.err }
func (*rows) Close()                   {}

func TestRows(t *testing.T) {
	collect := func(t *testing.T, f Files) { _, _ = pgx.CollectRows(first(f.Query(t.Context())), pgx.RowTo[int]) }
	watched(t, "whole", &files{rows: &rows{left: 3}}, collect, "level=INFO msg=Files.Query.stream results.items=3")
	watched(t, "broken", &files{rows: &rows{left: 1, err: errBroken}}, collect, "level=ERROR msg=Files.Query.stream results.items=1 error=broken")
}

func TestTimeoutCoversTheStream(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &files{reader: seekable{}}
		f := FilesWithTimeout{Timeout: time.Minute}.Wrap(base)
		r := first(f.Open(t.Context(), "a"))
		is(t, base.ctx.Err(), nil)
		is(t, r.Close(), nil)
		is(t, base.ctx.Err(), context.Canceled)

		_, _ = f.Open(t.Context(), "a")
		<-base.ctx.Done()
		is(t, base.ctx.Err(), context.DeadlineExceeded)
	})
}

func TestAStreamHasASpanAndAnObservation(t *testing.T) {
	var observed []any
	spans := tracetest.NewSpanRecorder()
	f := ChainFiles(&files{reader: io.NopCloser(iotest.ErrReader(errBroken))},
		FilesWithOTel{TracerProvider: sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))}.Wrap,
		FilesWithPrometheus{Observer: func(_ context.Context, method string, args []any, err error) prometheus.Observer {
			observed = append(observed, method, args[0], err)
			return nil
		}}.Wrap)
	is(t, errOf(io.ReadAll(first(f.Open(t.Context(), "a")))), errBroken)
	call, stream := spans.Ended()[0], spans.Ended()[1]
	equal(t, stream.Parent(), call.SpanContext())
	equal(t, [2]codes.Code{call.Status().Code, stream.Status().Code}, [2]codes.Code{codes.Unset, codes.Error})
	equal(t, stream.Attributes()[1], attribute.Int64("bytes", 0))
	equal(t, observed, []any{"Files.Open", "a", nil, "Files.Open.stream", "a", errBroken})
}
