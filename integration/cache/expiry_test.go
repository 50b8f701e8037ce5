package cache

import (
	"errors"
	"math"
	"testing"
	"time"
)

func TestATTLForEachMethod(t *testing.T) {
	bubble(t, "replaces TTL", func(t *testing.T) {
		f := newFixture(&UsersWithCache{TTL: time.Minute, ListTTL: time.Second, GetTTL: math.MaxInt64})
		f.readAll(t.Context())
		time.Sleep(time.Second - 1)
		check(t, "loads just within the shortest", f.readAll(t.Context()), nil)
		time.Sleep(time.Nanosecond)
		check(t, "loads after the shortest", f.readAll(t.Context()), []string{"List"})
		time.Sleep(time.Hour)
		check(t, "loads after TTL", f.readAll(t.Context()), []string{"GetByEmail 1", "GetByEmail 2", "GetPair", "List"})
	})
	bubble(t, "a negative one only shares", func(t *testing.T) {
		f := newFixture(&UsersWithCache{GetTTL: -1, SignalTTL: time.Hour})
		read, release := func() (*User, error) { return f.users.Get(t.Context(), 1) }, f.holdFirstLoad()
		start(read)
		concurrent := start(read)
		release()
		check(t, "a concurrent call's load", concurrent(), 1)
		check(t, "a later call's load", start(read)(), 2)
		_, _ = f.users.Get(t.Context(), missingUser)
		check(t, "entries", f.Stats().Entries, 0)
	})
	bubble(t, "of a method called Signal", func(t *testing.T) {
		backend, options := &shop{}, shopOptions()
		options.SignalTTL2 = -1
		s := options.Wrap(backend)
		s.Signal()
		s.Signal()
		check(t, "loads", backend.loads, 2)
	})
}

func TestSignalTTL(t *testing.T) {
	loadsForMissing := func(t *testing.T, f *fixture) int {
		t.Helper()
		_, err := f.users.Get(t.Context(), missingUser)
		check(t, "the error is the backend's own", err == ErrNotFound, true) //nolint:errorlint // it must not be wrapped
		return len(f.backend.takeLoads())
	}
	bubble(t, "unset, it keeps nothing", func(t *testing.T) {
		f := newFixture(&UsersWithCache{})
		loadsForMissing(t, f)
		check(t, "loads of a second call", loadsForMissing(t, f), 1)
	})
	bubble(t, "keeps a signal until it expires, or any write", func(t *testing.T) {
		f := newFixture(&UsersWithCache{SignalTTL: time.Second, TTL: time.Hour})
		loadsForMissing(t, f)
		check(t, "loads of a second call", loadsForMissing(t, f), 0)
		time.Sleep(time.Second)
		check(t, "loads after SignalTTL", loadsForMissing(t, f), 1)
		f.ForgetUser(1)
		check(t, "loads after a write about another user", loadsForMissing(t, f), 1)
	})
	bubble(t, "keeps no failure", func(t *testing.T) {
		f := newFixture(&UsersWithCache{SignalTTL: time.Second})
		f.backend.duringLoad = func(int) error { return errBroken }
		f.readAll(t.Context())
		check(t, "loads of a second round", f.readAll(t.Context()), everything)
	})
	bubble(t, "keeps an error of a concrete type", func(t *testing.T) {
		backend, options := &shop{}, shopOptions()
		options.SignalTTL = time.Second
		s := options.Wrap(backend)
		_, _ = s.Order(t.Context(), otherOrder)
		_, refusal := s.Order(t.Context(), otherOrder)
		check(t, "it is the signal", errors.Is(refusal, ErrNotFound), true)
		check(t, "loads", backend.loads, 1)
	})
	bubble(t, "expired signals make room", func(t *testing.T) {
		f := newFixture(&UsersWithCache{SignalTTL: time.Second})
		for i := range 100 {
			_, _ = f.users.Get(t.Context(), missingUser+i)
		}
		time.Sleep(time.Second)
		_, _ = f.users.Get(t.Context(), 1)
		check(t, "entries", f.Stats().Entries, 1)
	})
}
