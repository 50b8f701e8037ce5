package follow_test

import (
	"context"
	"io"
	"iter"
	"sync/atomic"
	"testing"
	"testing/synctest"

	. "github.com/decogen/decogen/integration/follow"
)

// tables returns the stream that it is given, from whichever method fits, and keeps the last context.
type tables struct {
	ctx    context.Context
	stream any
}

func opened[S any](ctx context.Context, t *tables) S {
	t.ctx = ctx
	return t.stream.(S)
}

func (t *tables) Query(ctx context.Context) (Rows, error)     { return opened[Rows](ctx, t), nil }
func (t *tables) Walk(ctx context.Context) (Walker, error)    { return opened[Walker](ctx, t), nil }
func (t *tables) Dump(ctx context.Context) (io.Reader, error) { return opened[io.Reader](ctx, t), nil }
func (t *tables) Blob(ctx context.Context) (io.ReadSeeker, error) {
	return opened[io.ReadSeeker](ctx, t), nil
}
func (t *tables) Unpack(ctx context.Context) (Archive, error) { return opened[Archive](ctx, t), nil }
func (t *tables) Replay(ctx context.Context) (Tape, error)    { return opened[Tape](ctx, t), nil }
func (t *tables) Keys(ctx context.Context) (iter.Seq[string], error) {
	return opened[iter.Seq[string]](ctx, t), nil
}
func (t *tables) Pairs(ctx context.Context) iter.Seq2[string, error] {
	return opened[iter.Seq2[string, error]](ctx, t)
}

// twiceWatched puts two watchers on each stream of base, and returns what the outer one counts.
func twiceWatched(stream any) (Tables, *TablesWithStats) {
	outer := new(TablesWithStats)
	return ChainTables(&tables{stream: stream}, outer.Wrap, new(TablesWithStats).Wrap), outer
}

// strictRows fails the test if Err is called after Close has begun, or beside Next.
// Each Next waits for its answer on more, or for Close.
type strictRows struct {
	t       *testing.T
	more    chan bool
	closed  chan struct{}
	err     error
	running atomic.Int32
}

func newStrictRows(t *testing.T, err error) *strictRows {
	return &strictRows{t: t, err: err, more: make(chan bool, 1), closed: make(chan struct{})}
}

func (r *strictRows) Next() (more bool) {
	r.running.Add(1)
	defer r.running.Add(-1)
	select {
	case more = <-r.more:
	case <-r.closed:
	}
	return more
}

func (r *strictRows) Err() error {
	select {
	case <-r.closed:
		r.t.Error("Err was called after Close")
	default:
	}
	if r.running.Load() > 0 {
		r.t.Error("Err was called beside Next")
	}
	return r.err
}

// Close lets a waiting Next return before it does itself.
func (r *strictRows) Close() error {
	close(r.closed)
	synctest.Wait()
	return nil
}

func TestErrIsAskedOnlyWhenTheUserCouldAskIt(t *testing.T) {
	for name, c := range map[string]struct {
		use          func(base *strictRows, rows Rows)
		wantFailures int64
	}{
		"read to the end": {wantFailures: 1, use: func(base *strictRows, rows Rows) {
			base.more <- false
			rows.Next()
		}},
		"closed early": {use: func(base *strictRows, rows Rows) {
			base.more <- true
			rows.Next()
		}},
		"closed during a step": {use: func(_ *strictRows, rows Rows) {
			go rows.Next()
			synctest.Wait()
		}},
		"two steps at once, which end in turn": {wantFailures: 1, use: func(base *strictRows, rows Rows) {
			go rows.Next()
			go rows.Next()
			for range 2 {
				synctest.Wait()
				base.more <- false
			}
			synctest.Wait()
		}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				base := newStrictRows(t, errBroken)
				watched, stats := twiceWatched(base)
				rows := first(watched.Query(t.Context()))
				c.use(base, rows)
				is(t, rows.Close(), nil)
				rows.Next() // a step after Close does not ask either
				stream := stats.Snapshot()["Query.stream"]
				equal(t, stream.Calls, 1)
				equal(t, stream.Errors, c.wantFailures)
			})
		})
	}
}

// brokenWalker has failed, which only its Err shows.
type brokenWalker struct{ io.Closer }

func (brokenWalker) Next()       {}
func (brokenWalker) Valid() bool { return false }
func (brokenWalker) Err() error  { return errBroken }

func TestTheUsersOwnErrReportsAFailure(t *testing.T) {
	watched, stats := twiceWatched(brokenWalker{})
	walker := first(watched.Walk(t.Context()))
	walker.Next()
	is(t, walker.Err(), errBroken)
	equal(t, stats.Snapshot()["Walk.stream"].Errors, 1)
}

// rowsWithoutErr leaves Err to a nil interface, as a test's fake may.
type rowsWithoutErr struct{ Rows }

func (rowsWithoutErr) Next() bool { return false }

func TestAnErrThatPanicsDoesNotBreakAStep(t *testing.T) {
	var stats TablesWithStats
	equal(t, first(stats.Wrap(&tables{stream: rowsWithoutErr{}}).Query(t.Context())).Next(), false)
	equal(t, stats.Snapshot()["Query.stream"].Calls, 1)
}
