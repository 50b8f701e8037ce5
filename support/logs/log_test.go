package logs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/decogen/decogen/support/deco"
)

// wrapping returns a job that calls inner, and passes on what change makes of its error.
func wrapping(inner job, change func(error) error) job {
	return jobFunc(func(ctx context.Context, text *string) error { return change(inner.Do(ctx, text)) })
}

func TestErrorsOnce(t *testing.T) {
	var j journal
	plain, once := deco.Log{Logger: j.logger(slog.LevelInfo)}, deco.Log{Logger: j.logger(slog.LevelInfo), ErrorsOnce: true}
	db := logged("DB.Do", plain, returning(errBroken))
	overruled, quiet := once, deco.Log{Logger: plain.Logger, Expected: func(error) bool { return true }}
	overruled.LevelOf = func(_ string, err error) slog.Level { return slog.LevelWarn }
	for name, c := range map[string]struct {
		job  job
		want []string
	}{
		"the same error, and one that wraps it": {
			logged("API.Do", once, wrapping(logged("Store.Do", once, calling(db)), func(err error) error { return fmt.Errorf("get: %w", err) })),
			[]string{"ERROR DB.Do error=broken", "INFO Store.Do error=broken", `INFO API.Do error="get: broken"`},
		},
		"past a log without the option": {
			logged("API.Do", once, calling(logged("Store.Do", plain, calling(db)))),
			[]string{"ERROR DB.Do error=broken", "ERROR Store.Do error=broken", "INFO API.Do error=broken"},
		},
		"another error": {
			logged("API.Do", once, wrapping(db, func(err error) error { return errors.New(err.Error()) })),
			[]string{"ERROR DB.Do error=broken", "ERROR API.Do error=broken"},
		},
		"one that was not written at Error": {
			logged("API.Do", once, calling(logged("DB.Do", quiet, returning(errBroken)))),
			[]string{"INFO DB.Do error=broken", "ERROR API.Do error=broken"},
		},
		"one that no logger took": {
			logged("API.Do", once, calling(logged("DB.Do", silent, returning(errBroken)))),
			[]string{"ERROR API.Do error=broken"},
		},
		"LevelOf has the last word": {
			logged("API.Do", overruled, calling(db)),
			[]string{"ERROR DB.Do error=broken", "WARN API.Do error=broken"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			for range 2 { // the second request knows nothing of the first
				_ = c.job.Do(t.Context(), nil)
				j.expect(t, c.want...)
			}
		})
	}
}

func TestErrorsOnceRemembersTheFirstAndTheLastOfMany(t *testing.T) {
	var inner, outer journal
	for _, returned := range []int{0, 3 * maxWritten} {
		api := logged("API.Do", deco.Log{Logger: outer.logger(slog.LevelInfo), ErrorsOnce: true}, jobFunc(func(ctx context.Context, _ *string) error {
			var errs []error
			for range 3*maxWritten + 1 {
				errs = append(errs, logged("DB.Do", deco.Log{Logger: inner.logger(slog.LevelInfo)}, returning(errors.New("down"))).Do(ctx, nil))
			}
			if kept := len(writtenIn(ctx).failures); kept > maxWritten {
				t.Errorf("%d are kept", kept)
			}
			return errs[returned]
		}))
		_ = api.Do(t.Context(), nil)
		outer.expect(t, "INFO API.Do error=down")
	}
}

func TestErrorsOnceWritesOneStackForAPanic(t *testing.T) {
	var j journal
	once := deco.Log{Logger: j.logger(slog.LevelInfo), ErrorsOnce: true}
	exploding := jobFunc(func(context.Context, *string) error { panic("oh") })
	db := logged("DB.Do", once, exploding)

	rollingBack := jobFunc(func(ctx context.Context, text *string) error {
		defer func() { panic(recover()) }()
		return db.Do(ctx, text)
	})
	api := logged("API.Do", once, calling(logged("Store.Do", once, rollingBack)))
	if value := panicOf(func() { _ = api.Do(t.Context(), nil) }); value != "oh" {
		t.Errorf("got the panic %v", value)
	}
	j.expect(t, "ERROR DB.Do panic=oh stack", "INFO Store.Do panic=oh", "INFO API.Do panic=oh")

	// An equal value, after the first has been recovered, is another panic.
	api = logged("API.Do", once, jobFunc(func(ctx context.Context, text *string) error {
		panicOf(func() { _ = db.Do(ctx, text) })
		return exploding(ctx, text)
	}))
	panicOf(func() { _ = api.Do(t.Context(), nil) })
	j.expect(t, "ERROR DB.Do panic=oh stack", "ERROR API.Do panic=oh stack")

	// So is another value, while the first is unwinding.
	api = logged("API.Do", once, jobFunc(func(ctx context.Context, text *string) error {
		defer panic("worse")
		return db.Do(ctx, text)
	}))
	panicOf(func() { _ = api.Do(t.Context(), nil) })
	j.expect(t, "ERROR DB.Do panic=oh stack", "ERROR API.Do panic=worse stack")
}

func TestStuck(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var j journal
		options := deco.Log{
			Logger: j.logger(slog.LevelWarn), Stuck: time.Minute,
			Attrs: func(context.Context) []slog.Attr { return []slog.Attr{slog.Int("request", 1)} },
		}
		sleeping := func(d time.Duration) job {
			return logged("Job.Do", options, jobFunc(func(_ context.Context, text *string) error {
				*text = "after"
				time.Sleep(d)
				return nil
			}))
		}
		_ = sleeping(time.Second).Do(t.Context(), new("before"))
		panicOf(func() { _ = sleeping(0).Do(t.Context(), nil) })
		j.text.Reset()
		time.Sleep(time.Hour)
		j.expect(t)

		_ = sleeping(time.Hour).Do(t.Context(), new("before"))
		j.expect(t, `WARN "Job.Do still running" args.text=before request=1`)
	})
}

func TestACallIsNotStuckWhileItsRecordIsWritten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var j journal
		slowly := func(context.Context) []slog.Attr {
			time.Sleep(time.Hour)
			return nil
		}
		options := deco.Log{Logger: j.logger(slog.LevelInfo), Stuck: time.Minute, Attrs: slowly}
		_ = logged("Job.Do", options, returning(nil)).Do(t.Context(), nil)
		time.Sleep(2 * time.Hour)
		j.expect(t, "INFO Job.Do")
	})
}

func TestMaxText(t *testing.T) {
	long := strings.Repeat("word ", 1000)
	for limit, want := range map[int]int{0: 0, 8000: 2} {
		var j journal
		_ = logged("Job.Do", deco.Log{Logger: j.logger(slog.LevelInfo), MaxText: limit}, returning(errors.New(long))).Do(t.Context(), &long)
		if got := strings.Count(j.text.String(), long); got != want {
			t.Errorf("with MaxText %d, the argument and the error are whole %d times", limit, got)
		}
	}
}

func TestANegativeOptionIsRefused(t *testing.T) {
	for option, options := range map[string]deco.Log{"Slow": {Slow: -1}, "Stuck": {Stuck: -1}, "MaxText": {MaxText: -1}} {
		if got := panicOf(func() { logged("Job.Do", options, nil) }); got != "JobWithLog."+option+" must not be negative" {
			t.Errorf("got the panic %v", got)
		}
	}
}
