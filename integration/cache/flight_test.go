package cache

import (
	"context"
	"testing"
	"time"
)

// In these tests a user's Version is the number of the load that gave it.

func TestAWriteDuringALoad(t *testing.T) {
	byID := func(f *fixture) (*User, error) { return f.users.Get(context.Background(), 1) }
	byEmail := func(f *fixture) (*User, error) { return f.users.GetByEmail(context.Background(), "1") }
	same, other := func(f *fixture) { f.ForgetUser(1) }, func(f *fixture) { f.ForgetUser(2) }
	flood := func(f *fixture) {
		_ = f.users.UpdateMany(context.Background(), append([]*User{{ID: 1}}, strangers...)...)
	}
	for _, c := range []struct {
		name           string
		read           func(*fixture) (*User, error)
		write          func(*fixture)
		shared, stored bool // the result of the load: with a caller who comes after the write, and for later
	}{
		{"of the same user", byID, same, false, false},
		{"of another user", byID, other, true, true},
		{"of the user that the result turns out to be", byEmail, same, false, false},
		{"of another user than the result turns out to be", byEmail, other, false, true},
		{"of more users than the journal holds", byID, flood, false, false},
	} {
		setUp := func() (read func() (*User, error), release func()) {
			f := newFixture(&UsersWithCache{})
			read, release = func() (*User, error) { return c.read(f) }, f.holdFirstLoad()
			start(read)
			c.write(f)
			return read, release
		}
		bubble(t, c.name+"/a caller during the load", func(t *testing.T) {
			read, release := setUp()
			version := start(read)
			release()
			check(t, "it shares the first load", version() == 1, c.shared)
		})
		bubble(t, c.name+"/a caller after the load", func(t *testing.T) {
			read, release := setUp()
			release()
			check(t, "the first load was stored", start(read)() == 1, c.stored)
		})
	}

	bubble(t, "a later caller does not wait for the old load", func(t *testing.T) {
		f := newFixture(&UsersWithCache{})
		read, release := func() (*User, error) { return byID(f) }, f.holdFirstLoad()
		first, waiter := start(read), start(read)
		same(f)
		check(t, "the later caller's load", start(read)(), 2)
		release()
		check(t, "the first caller's load", first(), 1)
		check(t, "that of one who waited since before the write", waiter(), 1)
		check(t, "what is stored", start(read)(), 2)
	})
	bubble(t, "a signal is not shared across any write", func(t *testing.T) {
		f := newFixture(&UsersWithCache{SignalTTL: time.Hour})
		read, release := func() (*User, error) { return f.users.Get(t.Context(), missingUser) }, f.holdFirstLoad()
		start(read)
		other(f)
		start(read)
		release()
		check(t, "loads", len(f.backend.takeLoads()), 2)
	})
}

type freshKey struct{}

func TestFresh(t *testing.T) {
	setUp := func(id int) (f *fixture, usual, fresh func() (*User, error)) {
		f = newFixture(&UsersWithCache{Fresh: func(ctx context.Context) bool { return ctx.Value(freshKey{}) != nil }})
		usual = func() (*User, error) { return f.users.Get(context.Background(), id) }
		fresh = func() (*User, error) {
			return f.users.Get(context.WithValue(context.Background(), freshKey{}, true), id)
		}
		return f, usual, fresh
	}
	bubble(t, "skips and replaces what is stored", func(t *testing.T) {
		_, usual, fresh := setUp(1)
		start(usual)
		check(t, "the fresh call's load", start(fresh)(), 2)
		check(t, "what is stored", start(usual)(), 2)
	})
	bubble(t, "skips a load in flight, which cannot overwrite it", func(t *testing.T) {
		f, usual, fresh := setUp(1)
		release := f.holdFirstLoad()
		start(usual)
		check(t, "the fresh call's load", start(fresh)(), 2)
		release()
		check(t, "what is stored", start(usual)(), 2)
	})
	bubble(t, "is overtaken by a write like any load", func(t *testing.T) {
		f, usual, fresh := setUp(1)
		release := f.holdFirstLoad()
		start(fresh)
		f.ForgetUser(1)
		release()
		check(t, "the next call's load", start(usual)(), 2)
	})
	for name, c := range map[string]struct {
		err     error
		version int
	}{"a failure leaves what is stored": {errBroken, 1}, "a signal removes it": {ErrNotFound, 3}} {
		bubble(t, name, func(t *testing.T) {
			f, usual, fresh := setUp(1)
			f.backend.duringLoad = func(load int) error { return map[int]error{2: c.err}[load] }
			start(usual)
			_, err := fresh()
			check(t, "the fresh call's error", err, c.err)
			check(t, "the next call's load", start(usual)(), c.version)
		})
	}
}

// The counter changes its form when cores first meet on it, and must lose nothing then.
func TestEveryConcurrentHitIsCounted(t *testing.T) {
	const goroutines, each = 8, 5_000
	cache := &AccountsWithCache{}
	hits(cache.Wrap(&accounts{}), goroutines)(each)
	check(t, "hits", cache.Stats().Hits, goroutines*each)
}
