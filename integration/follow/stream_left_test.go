package follow_test

import (
	"context"
	"io"
	"iter"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"weak"

	. "github.com/decogen/decogen/integration/follow"
)

// This file tests streams that their user leaves, or goes on with, before or after the end.

// collectUntil runs the garbage collector until done holds.
func collectUntil(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !done(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("still waiting until " + what)
		}
		runtime.GC()
	}
}

// readAndDrop reads a stream's bytes but not its EOF, and returns a weak pointer to the bare stream.
func readAndDrop(ctx context.Context, layers ...func(Tables) Tables) weak.Pointer[strings.Reader] {
	reader := strings.NewReader("abc")
	base := &tables{stream: reader}
	_, _ = first(ChainTables(base, layers...).Dump(ctx)).Read(make([]byte, 3))
	base.stream = nil
	return weak.Make(reader)
}

func TestADroppedStreamIsFreedAndEndsWithItsContext(t *testing.T) {
	var stats TablesWithStats
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	reader := readAndDrop(ctx, TablesWithLog{Logger: new(journal).logger()}.Wrap, stats.Wrap, TablesWithOTel{}.Wrap, TablesWithTimeout{Timeout: time.Hour}.Wrap)
	collectUntil(t, "the reader is freed", func() bool { return reader.Value() == nil })
	equal(t, stats.Snapshot()["Dump.stream"].InFlight, 1)
	cancel()
	collectUntil(t, "the stream ends", func() bool { return stats.Snapshot()["Dump.stream"].Calls == 1 })
}

func TestADroppedStreamDoesNotWaitForAContextWithoutADeadline(t *testing.T) {
	ends := make(chan error, 2)
	readAndDrop(t.Context(), TablesWithHooks{OnStream: func(context.Context, string) func(int64, error) {
		return func(count int64, err error) {
			equal(t, count, 3)
			ends <- err
		}
	}}.Wrap)
	collectUntil(t, "the stream ends", func() bool { return len(ends) > 0 })
	is(t, <-ends, nil)
}

// archive has two empty files.
type archive struct{ io.Reader }

func (archive) Next() (string, error) { return "file", nil }

type tape struct{}

func (tape) Next() (int, error) { return 0, io.EOF }
func (tape) Rewind()            {}

func TestTimeoutKeepsTheContextOfAStreamThatCanGoOn(t *testing.T) {
	text := func() *strings.Reader { return strings.NewReader("abc") }
	dump := func(ctx context.Context, f Tables) { _, _ = io.ReadAll(first(f.Dump(ctx))) }
	for name, c := range map[string]struct {
		stream  any
		exhaust func(context.Context, Tables)
		want    error
	}{
		"a plain reader":                {io.LimitReader(text(), 9), dump, context.Canceled},
		"a reader that happens to seek": {struct{ io.ReadSeeker }{text()}, dump, nil},
		"a reader that happens to ReadAt": {struct {
			io.Reader
			io.ReaderAt
		}{text(), text()}, dump, nil},
		"a seeker":   {text(), func(ctx context.Context, f Tables) { _, _ = io.Copy(io.Discard, first(f.Blob(ctx))) }, nil},
		"an archive": {archive{text()}, func(ctx context.Context, f Tables) { _, _ = io.ReadAll(first(f.Unpack(ctx))) }, nil},
		"a tape":     {tape{}, func(ctx context.Context, f Tables) { _, _ = first(f.Replay(ctx)).Next() }, nil},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				base := &tables{stream: c.stream}
				c.exhaust(t.Context(), ChainTables(base, TablesWithTimeout{Timeout: time.Minute}.Wrap, new(TablesWithStats).Wrap))
				is(t, base.ctx.Err(), c.want)
				time.Sleep(time.Hour)
				equal(t, base.ctx.Err() != nil, true)
			})
		})
	}
}

func yielding(errs ...error) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, err := range errs {
			if !yield("", err) {
				return
			}
		}
	}
}

// runToEnd takes every item of pairs, whatever its error.
func runToEnd(pairs iter.Seq2[string, error]) { pairs(func(string, error) bool { return true }) }

func TestAnIteratorGoesOnAfterASignal(t *testing.T) {
	for want, pairs := range map[string]iter.Seq2[string, error]{
		"level=INFO msg=Tables.Pairs.stream results.items=2":               yielding(nil, ErrDone, nil, ErrDone),
		"level=ERROR msg=Tables.Pairs.stream results.items=1 error=broken": yielding(ErrDone, nil, errBroken),
	} {
		var j journal
		runToEnd(TablesWithLog{Logger: j.logger()}.Wrap(&tables{stream: pairs}).Pairs(t.Context()))
		equal(t, j.of(".stream"), []string{want})
	}
}
