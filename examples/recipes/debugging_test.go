package recipes

import (
	"log/slog"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// A journal is the output of a text handler.
type journal struct{ strings.Builder }

func (j *journal) logger(level slog.Level) *slog.Logger {
	return slog.New(slog.NewTextHandler(j, &slog.HandlerOptions{Level: level}))
}

var levelAndMessage = regexp.MustCompile(`level=(\w+) msg="?([\w.]+(?: started)?)`)

// expect checks the level and message of the records since it was last called.
func (j *journal) expect(t *testing.T, when string, want ...string) {
	t.Helper()
	var got []string
	for _, match := range levelAndMessage.FindAllStringSubmatch(j.String(), -1) {
		got = append(got, match[1]+" "+match[2])
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s: logged %q, want %q", when, got, want)
	}
	j.Reset()
}

func TestLoggedOnDemand(t *testing.T) {
	var out journal
	var watched sync.Map
	store := LoggedOnDemand(memory{}, out.logger(slog.LevelInfo), &watched)
	callBoth := func() {
		_, _ = store.Get(t.Context(), "1")
		_ = store.Delete(t.Context(), "1")
	}

	callBoth()
	out.expect(t, "at first")

	watched.Store("Store.Get", true)
	callBoth()
	out.expect(t, "while Get is watched", "INFO Store.Get")

	watched.Delete("Store.Get")
	callBoth()
	out.expect(t, "after Get was watched")

	_ = store.Delete(t.Context(), "2")
	out.expect(t, "on a failure", "ERROR Store.Delete")
}

func TestLoggedIfDebugging(t *testing.T) {
	var out journal
	store := LoggedIfDebugging(memory{}, out.logger(slog.LevelInfo), out.logger(slog.LevelDebug))

	_, _ = store.Get(WithDebug(t.Context()), "1")
	out.expect(t, "in a marked request", "DEBUG Store.Get started", "DEBUG Store.Get")

	_, _ = store.Get(t.Context(), "1")
	out.expect(t, "in another request")

	_, _ = store.Get(t.Context(), "2")
	out.expect(t, "on a failure in another request", "ERROR Store.Get")
}
