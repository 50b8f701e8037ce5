package caching

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// table has the users 1 to 9, and counts its reads.
type table struct{ reads atomic.Int64 }

func (t *table) Get(_ context.Context, id int) (*User, error) {
	if t.reads.Add(1); id > 9 {
		return nil, ErrNotFound
	}
	return &User{ID: id, Roles: []string{"guest"}}, nil
}

func (t *table) GetByEmail(ctx context.Context, _ string) (*User, error) { return t.Get(ctx, 7) }
func (t *table) Update(context.Context, *User) error                     { return nil }

func (t *table) List(ctx context.Context) ([]User, error) {
	user, err := t.Get(ctx, 7)
	return []User{*user}, err
}

func (t *table) expectReads(test *testing.T, when string, want int64) {
	test.Helper()
	if got := t.reads.Swap(0); got != want {
		test.Errorf("%s: %d reads, want %d", when, got, want)
	}
}

func TestUpdateEvictsGet(t *testing.T) {
	ctx, db := t.Context(), &table{}
	cache := &UsersWithCache{TTL: 5 * time.Minute}
	users := cache.Wrap(db)

	_, _ = users.Get(ctx, 7)
	_, _ = users.Get(ctx, 8)
	_, _ = users.Get(ctx, 7)
	db.expectReads(t, "two users, one of them twice", 2)
	_ = users.Update(ctx, &User{ID: 7})
	_, _ = users.Get(ctx, 8)
	db.expectReads(t, "a user who was not updated", 0)
	_, _ = users.Get(ctx, 7)
	db.expectReads(t, "the user who was", 1)
	cache.ForgetUser(7)
	_, _ = users.Get(ctx, 7)
	db.expectReads(t, "a user who was forgotten", 1)
}

type reloadKey struct{}

func TestOptions(t *testing.T) {
	ctx, db := t.Context(), &table{}
	cache := &UsersWithCache{
		TTL:       5 * time.Minute,
		ListTTL:   10 * time.Second,
		SignalTTL: 30 * time.Second,
		Fresh:     func(ctx context.Context) bool { return ctx.Value(reloadKey{}) != nil },
	}
	users := cache.Wrap(db)
	for range 2 {
		if _, err := users.Get(ctx, 404); !errors.Is(err, ErrNotFound) {
			t.Errorf("got %v", err)
		}
	}
	db.expectReads(t, "a missing user, twice", 1)
	_, _ = users.Get(context.WithValue(ctx, reloadKey{}, true), 404)
	db.expectReads(t, "a reload", 1)
}

// The race detector would also report two callers who shared anything.
func TestEachCallerHasItsOwnCopy(t *testing.T) {
	ctx, db := t.Context(), &table{}
	cache := &UsersWithCache{}
	users := ChainUsers(db, WithCopies, cache.Wrap)

	var callers sync.WaitGroup
	for range 8 {
		callers.Go(func() {
			byID, _ := users.Get(ctx, 7)
			byEmail, _ := users.GetByEmail(ctx, "ann@example.com")
			listed, _ := users.List(ctx)
			for _, user := range []*User{byID, byEmail, &listed[0]} {
				if user.Email != "" || !slices.Equal(user.Roles, []string{"guest"}) {
					t.Errorf("another caller's change shows in %+v", user)
				}
				user.Email, user.Roles[0] = "changed", "admin"
			}
		})
	}
	callers.Wait()
	db.expectReads(t, "three methods, from eight callers", 3)
	if user, err := users.Get(ctx, 404); user != nil || !errors.Is(err, ErrNotFound) {
		t.Errorf("for a missing user, got %v, %v", user, err)
	}
}
