package cache

import (
	"testing"
	"time"
	_ "time/tzdata"
)

// rates counts its loads, and returns the time that it was given.
type rates struct{ loads int }

func (r *rates) On(_ string, day time.Time) time.Time { r.loads++; return day }
func (r *rates) During(period Period) time.Time       { r.loads++; return period.Time }

func inZone(t *testing.T, instant time.Time, name string) time.Time {
	t.Helper()
	location, err := time.LoadLocation(name) // a new one each time
	check(t, "loading "+name, err, nil)
	return instant.In(location)
}

var midwinter = time.Date(2026, 12, 21, 12, 0, 0, 0, time.UTC)

// loadsFor returns the loads of each way to have a time in a key, for two calls.
func loadsFor(first, second func() time.Time) map[string]int {
	plain, inStruct, generic := &rates{}, &rates{}, &table[time.Time]{}
	on, during := new(RatesWithCache).Wrap(plain).On, new(RatesWithCache).Wrap(inStruct).During
	get := new(TableWithCache[time.Time, int]).Wrap(generic).Get
	for _, at := range []func() time.Time{first, second} {
		on("EUR", at())
		during(PeriodAt(at))
		get(at())
	}
	return map[string]int{"a parameter": plain.loads, "a struct": inStruct.loads, "a type parameter": generic.loads}
}

func TestTimesInAKey(t *testing.T) {
	now := time.Now()
	at := func(instant time.Time) func() time.Time { return func() time.Time { return instant } }
	named := func(name string) func() time.Time { return func() time.Time { return inZone(t, midwinter, name) } }
	fixed := func(name string, offset int) func() time.Time {
		return func() time.Time { return midwinter.In(time.FixedZone(name, offset)) }
	}
	for _, c := range []struct {
		name          string
		first, second func() time.Time
		loads         int
	}{
		{"a zone that is loaded twice", named("Asia/Kolkata"), named("Asia/Kolkata"), 1},
		{"an offset that is made twice", fixed("", 1234), fixed("", 1234), 1},
		{"UTC by another Location", at(midwinter), fixed("UTC", 0), 1},
		{"with and without a monotonic reading", at(now), at(now.Round(0)), 1},
		{"the zero time", at(time.Time{}), at(time.Time{}.UTC()), 1},
		{"a nanosecond later", at(midwinter), at(midwinter.Add(1)), 2},
		{"two zones with one offset", named("Europe/Oslo"), named("Europe/Rome"), 2},
		{"two offsets with one name", fixed("X", 60), fixed("X", 120), 2},
		{"UTC and a zone that agrees with it", at(midwinter), named("Europe/London"), 2},
	} {
		for where, loads := range loadsFor(c.first, c.second) {
			check(t, c.name+": loads in "+where, loads, c.loads)
		}
	}
}

func TestTheBackendGetsTheCallersOwnTime(t *testing.T) {
	now := time.Now()
	check(t, "it is the very value", new(RatesWithCache).Wrap(&rates{}).On("EUR", now) == now, true) //nolint:staticcheck // == is the point
}
