package logs

import (
	"context"
	"errors"
	"log/slog"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/support/values"
)

var (
	errBroken  = errors.New("broken")
	errMissing = errors.New("not found") // a signal
)

// A job is what the tests decorate.
type job interface {
	Do(ctx context.Context, text *string) error
}

type jobFunc func(ctx context.Context, text *string) error

func (f jobFunc) Do(ctx context.Context, text *string) error { return f(ctx, text) }

func returning(err error) job {
	return jobFunc(func(context.Context, *string) error { return err })
}

// loggedJob stands for generated code. Its secret is hunter2.
type loggedJob struct {
	next   job
	log    Log
	method *calls.Method
}

func logged(label string, o deco.Log, next job) *loggedJob {
	setup := Setup{Type: "JobWithLog", Below: reports.StackOf(next, func(j job) job {
		if layer, ok := j.(*loggedJob); ok {
			return layer.next
		}
		return nil
	})}
	return &loggedJob{next, Open(o, setup), &calls.Method{Label: label}}
}

func (d *loggedJob) DecogenLink() any { return &d.log }

func (d *loggedJob) Do(ctx context.Context, text *string) (err error) {
	args := func(v *values.Values) []slog.Attr {
		if v.Learn("hunter2"); text == nil {
			return nil
		}
		return []slog.Attr{v.String("text", *text)}
	}
	call := d.log.Begin(ctx, d.method, args)
	defer call.End(args)
	err = d.next.Do(call.Context(ctx), text)
	call.Finish(calls.Signal(err, errMissing), args)
	return err
}

// calling returns a job that is no layer of a stack, and calls inner.
func calling(inner job) job { return jobFunc(inner.Do) }

// A journal takes records, and gives them back without what varies.
type journal struct {
	mu   sync.Mutex
	text strings.Builder
}

func (j *journal) Write(p []byte) (int, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.text.Write(p)
}

func (j *journal) logger(level slog.Level) *slog.Logger {
	return slog.New(slog.NewTextHandler(j, &slog.HandlerOptions{Level: level}))
}

var varying = regexp.MustCompile(`time=\S+ level=|msg=| duration=\S+|="goroutine .*`)

func (j *journal) expect(t *testing.T, want ...string) {
	t.Helper()
	j.mu.Lock()
	defer j.mu.Unlock()
	if got := strings.TrimSpace(varying.ReplaceAllString(j.text.String(), "")); got != strings.Join(want, "\n") {
		t.Errorf("got:\n%s\nwant:\n%s", got, strings.Join(want, "\n"))
	}
	j.text.Reset()
}

func panicOf(run func()) (value any) {
	defer func() { value = recover() }()
	run()
	return nil
}
