package kinds_test

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/decogen/decogen/integration/kinds"
)

// computed is an Echo that answers with what it computes on the present machine.
type computed[T any] func(argument T) T

func (c computed[T]) Echo(_ context.Context, argument T) (T, error) { return c(argument), nil }

// machines holds what time.Local can be. Its name depends on how the machine is set up.
var machines = map[string]*time.Location{
	"a laptop":         time.FixedZone("Local", 9*60*60),
	"London in winter": time.FixedZone("Local", 0),
	"TZ is set":        time.FixedZone("America/Lima", -5*60*60),
	"a container":      time.FixedZone("UTC", 0),
	"Local is UTC":     time.UTC,
}

// onMachine sets the local zone for the rest of the test, which must not be parallel.
func onMachine(t *testing.T, zone *time.Location) {
	was := time.Local
	time.Local = zone
	t.Cleanup(func() { time.Local = was })
}

// moveTape records old on one machine, and replays the tape on current on another.
func moveTape[T any](t *testing.T, from, to *time.Location, argument func() T, old, current computed[T]) error {
	var tape strings.Builder
	onMachine(t, from)
	_, _ = EchoWithRecord[T]{Out: &tape}.Wrap(old).Echo(t.Context(), argument())
	onMachine(t, to)
	return ReplayEcho(t.Context(), strings.NewReader(tape.String()), Echo[T](current))
}

type diary struct {
	Local, UTC, Chosen, Parsed time.Time
	Pointer                    *time.Time
	Nullable                   sql.NullTime
	List                       []time.Time
	Any                        any
	ByName                     map[string]time.Time
	ByTime                     map[time.Time]int
	Given                      time.Time
}

func TestATapeMovesBetweenTimeZones(t *testing.T) {
	argument := func() diary { return diary{Given: time.Unix(1_600_000_000, 0)} }
	write := func(given diary) diary {
		local := time.Unix(1_700_000_000, 5)
		parsed, _ := time.Parse(time.RFC3339, "2024-01-02T03:04:05+09:00")
		return diary{
			Local: local, UTC: local.UTC(), Chosen: local.In(time.FixedZone("Mars", 60)), Parsed: parsed,
			Pointer: &local, Nullable: sql.NullTime{Time: local, Valid: true}, List: []time.Time{local, local.UTC()},
			Any: local, ByName: map[string]time.Time{"due": local}, Given: given.Given,
			// As text, these sort one way in UTC and another way elsewhere.
			ByTime: map[time.Time]int{time.Unix(900_000_000, 0): 1, time.Unix(1_700_000_000, 0): 2, local: 3},
		}
	}
	for fromName, from := range machines {
		for toName, to := range machines {
			t.Run(fromName+" to "+toName, func(t *testing.T) { is(t, moveTape(t, from, to, argument, write, write), nil) })
		}
	}
}

func TestAReplayStillFindsAnotherTime(t *testing.T) {
	at := func(second int64) time.Time { return time.Unix(second, 0) }
	mars, venus := time.FixedZone("Mars", 60), time.FixedZone("Venus", 60)
	for name, versions := range map[string][2]func() any{
		"another instant":     {func() any { return at(1) }, func() any { return at(2) }},
		"another nanosecond":  {func() any { return at(1) }, func() any { return at(1).Add(1) }},
		"UTC for local":       {func() any { return at(1) }, func() any { return at(1).UTC() }},
		"another chosen zone": {func() any { return at(1).In(mars) }, func() any { return at(1).In(venus) }},
		"another offset":      {func() any { return at(1).In(mars) }, func() any { return at(1).In(time.FixedZone("", 120)) }},
		"another order":       {func() any { return [][2]time.Time{{at(1)}, {at(2)}} }, func() any { return [][2]time.Time{{at(2)}, {at(1)}} }},
		"another value":       {func() any { return map[time.Time]int{at(1): 1} }, func() any { return map[time.Time]int{at(1): 2} }},
		"one more entry":      {func() any { return map[time.Time]int{at(1): 1} }, func() any { return map[time.Time]int{at(1): 1, at(2): 1} }},
		"a time for nil":      {func() any { return (*time.Time)(nil) }, func() any { return new(time.Time{}.Local()) }},
	} {
		t.Run(name, func(t *testing.T) {
			old, current := func(any) any { return versions[0]() }, func(any) any { return versions[1]() }
			err := moveTape(t, machines["a laptop"], machines["TZ is set"], func() any { return nil }, old, current)
			contains(t, fmt.Sprint(err), "tape line 1: Echo.Echo: recorded")
		})
	}
}

func TestTimesAreWrittenAsInTheFirstRelease(t *testing.T) {
	const released = `{"v":1,"seq":1,"method":"Echo.Echo","args":[null],"results":[[{"unix":1,"nano":2,"location":"Local","offset":32400},"1970-01-01T00:00:01Z"]]}` + "\n"
	times := computed[[]time.Time](func([]time.Time) []time.Time { return []time.Time{time.Unix(1, 2), time.Unix(1, 0).UTC()} })
	onMachine(t, machines["a laptop"])
	var tape strings.Builder
	_, _ = EchoWithRecord[[]time.Time]{Out: &tape}.Wrap(times).Echo(t.Context(), nil)
	equal(t, tape.String(), released)
}
