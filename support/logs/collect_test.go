package logs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/decogen/decogen/support/deco"
)

var silent = deco.Log{Logger: slog.New(slog.DiscardHandler)}

// outline returns the label, depth and outcome of each call.
func outline(calls *deco.Calls) string {
	var lines []string
	for _, call := range calls.Snapshot() {
		lines = append(lines, fmt.Sprint(call.Depth, " ", call.Method.Label, " ", call.Outcome))
	}
	return strings.Join(lines, ", ")
}

func expectOutline(t *testing.T, calls *deco.Calls, want string) {
	t.Helper()
	if got := outline(calls); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestEachOutcomeIsCollected(t *testing.T) {
	ctx, calls := deco.Collect(t.Context())
	for _, err := range []error{nil, errMissing, errors.New("hunter2 is wrong")} {
		_ = logged("Job.Do", silent, returning(err)).Do(ctx, nil)
	}
	panicOf(func() {
		_ = logged("Job.Do", silent, jobFunc(func(context.Context, *string) error { panic("hunter2") })).Do(ctx, nil)
	})
	var exited sync.WaitGroup
	exited.Go(func() {
		_ = logged("Job.Do", silent, jobFunc(func(context.Context, *string) error {
			expectOutline(t, calls, "0 Job.Do succeeded, 0 Job.Do signaled, 0 Job.Do failed, 0 Job.Do panicked, 0 Job.Do running")
			runtime.Goexit()
			return nil
		})).Do(ctx, nil)
	})
	exited.Wait()

	snapshot := calls.Snapshot()
	if snapshot[1].Err != errMissing || snapshot[4].Outcome != deco.Aborted { //nolint:errorlint // the very error
		t.Errorf("got %#v and %v", snapshot[1].Err, snapshot[4].Outcome)
	}
	if shown := fmt.Sprint(calls, snapshot); strings.Contains(shown, "hunter2") {
		t.Errorf("a secret is in %s", shown)
	}
	var j journal
	j.logger(slog.LevelInfo).Info("request", "calls", calls)
	if want := "calls.count=5 calls.errors=2 calls.Job.Do.count=5 calls.Job.Do.errors=2 calls.Job.Do.duration="; !strings.Contains(j.text.String(), want) {
		t.Errorf("got %s", &j.text)
	}
}

func TestCollectingChangesNoRecord(t *testing.T) {
	changing := jobFunc(func(_ context.Context, text *string) error {
		*text = "after"
		return errBroken
	})
	for level, want := range map[slog.Level]string{slog.LevelInfo: "before", slog.LevelWarn: "after"} {
		collected, calls := deco.Collect(t.Context())
		for _, ctx := range []context.Context{t.Context(), collected} {
			var j journal
			_ = logged("Job.Do", deco.Log{Logger: j.logger(level)}, changing).Do(ctx, new("before"))
			j.expect(t, "ERROR Job.Do args.text="+want+" error=broken")
		}
		if got := fmt.Sprint(calls.Snapshot()[0].Args); got != "[text=before]" {
			t.Errorf("at %v: got %s", level, got)
		}
	}
}

func TestOmitValuesHoldsForCollectedCalls(t *testing.T) {
	ctx, calls := deco.Collect(t.Context())
	_ = logged("Job.Do", deco.Log{Logger: silent.Logger, OmitValues: true}, returning(nil)).Do(ctx, new("private"))
	if args := calls.Snapshot()[0].Args; args != nil {
		t.Errorf("got %v", args)
	}
}

func TestOnlyTheOuterLogOfAStackCollects(t *testing.T) {
	var inner job
	again := true
	inner = logged("Job.Do", silent, jobFunc(func(ctx context.Context, _ *string) error {
		if again {
			again = false
			return inner.Do(ctx, nil) // a new call, although it is of the same method
		}
		return nil
	}))
	ctx, calls := deco.Collect(t.Context())
	_ = logged("Job.Do", silent, logged("Job.Do", silent, inner)).Do(ctx, nil)
	_ = inner.Do(ctx, nil)
	_ = logged("Job.Do", silent, calling(inner)).Do(ctx, nil) // two stacks, as of a router and a shard
	expectOutline(t, calls, "0 Job.Do succeeded, 1 Job.Do succeeded, 0 Job.Do succeeded, 0 Job.Do succeeded, 1 Job.Do succeeded")
}

func TestACollectWithinAnother(t *testing.T) {
	leaf := logged("Leaf.Do", silent, returning(nil))
	var inner *deco.Calls
	ctx, outer := deco.Collect(t.Context())
	_ = logged("Root.Do", silent, jobFunc(func(ctx context.Context, _ *string) error {
		_ = leaf.Do(ctx, nil)
		ctx, inner = deco.Collect(ctx)
		return logged("Middle.Do", silent, calling(leaf)).Do(ctx, nil)
	})).Do(ctx, nil)
	expectOutline(t, inner, "0 Middle.Do succeeded, 1 Leaf.Do succeeded")
	expectOutline(t, outer, "0 Root.Do succeeded, 1 Leaf.Do succeeded, 1 Middle.Do succeeded, 2 Leaf.Do succeeded")
}

func TestConcurrentRequestsGetTheirOwnCalls(t *testing.T) {
	const requests, fanOut = 100, 5
	leaf := logged("Leaf.Do", silent, returning(nil))
	branch := logged("Branch.Do", silent, calling(leaf))
	root := logged("Root.Do", silent, jobFunc(func(ctx context.Context, text *string) error {
		var group sync.WaitGroup
		for range fanOut {
			group.Go(func() { _ = branch.Do(ctx, text) })
		}
		group.Wait()
		return nil
	}))
	var all sync.WaitGroup
	for request := range requests {
		all.Go(func() {
			ctx, calls := deco.Collect(t.Context())
			var reader sync.WaitGroup
			reader.Go(func() { _ = calls.String() })
			_ = root.Do(ctx, new(strconv.Itoa(request)))
			reader.Wait()

			snapshot := calls.Snapshot()
			for i, call := range snapshot {
				wantDepth := map[string]int{"Root.Do": 0, "Branch.Do": 1, "Leaf.Do": 2}[call.Method.Label]
				inOrder := i == 0 || !call.Start.Before(snapshot[i-1].Start)
				if call.Depth != wantDepth || call.Args[0].Value.String() != strconv.Itoa(request) || !inOrder {
					t.Errorf("request %d has, at depth %d: %v", request, call.Depth, call)
				}
			}
			if len(snapshot) != 1+2*fanOut || calls.Count("Leaf.Do") != fanOut {
				t.Errorf("request %d has:\n%s", request, calls)
			}
		})
	}
	all.Wait()
}

func TestAMillionCallsHoldNoMoreThanAThousand(t *testing.T) {
	heap := func() int64 {
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	total := 1_000_000
	if testing.Short() {
		total = 100_000
	}
	ctx, calls := deco.Collect(t.Context())
	failing := logged("Job.Do", silent, returning(errBroken))
	var atAThousand int64
	for i := range total {
		if i == 1000 {
			atAThousand = heap()
		}
		_ = failing.Do(ctx, new("text"))
	}
	if grown := heap() - atAThousand; grown > 64<<10 {
		t.Errorf("the later calls hold %d bytes", grown)
	}
	footer := fmt.Sprintf("… and %d more, which were only counted; %d of all %[2]d calls failed\n", total-1000, total)
	if calls.Count("Job.Do") != total || len(calls.Snapshot()) != 1000 || !strings.HasSuffix(calls.String(), footer) {
		t.Errorf("counted %d, and kept %d", calls.Count("Job.Do"), len(calls.Snapshot()))
	}
}

type textError string

func (e textError) Error() string { return string(e) }

func TestNoVerbPrintsTheSecretsOfCollectedCalls(t *testing.T) {
	ctx, calls := deco.Collect(t.Context())
	_ = logged("Job.Do", silent, returning(textError("hunter2 is wrong"))).Do(ctx, nil)
	for _, verb := range strings.Fields("%v %+v %#v %s %q %d %x") {
		if shown := fmt.Sprintf(verb, calls); strings.Contains(shown, "hunter2") || !strings.Contains(shown, "Job.Do") {
			t.Errorf("%s gives %s", verb, shown)
		}
	}
}
