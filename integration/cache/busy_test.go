package cache

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// busy is a backend whose reads and writes take time, and which keeps no note of them.
type busy struct {
	directory
	loads atomic.Int64
}

func (b *busy) Get(_ context.Context, id int) (*User, error) {
	b.loads.Add(1)
	time.Sleep(30 * time.Millisecond) // so that many transactions end during a load
	return &User{ID: id}, nil
}

func TestKeysThatNobodyWritesHitBesideManyTransactions(t *testing.T) {
	const transactions, keys, readsOfEach = 32, 10, 40
	var lastID atomic.Int64
	newUsers := func(n int) (users []*User) {
		for range n {
			users = append(users, &User{ID: 1000 + int(lastID.Add(1))})
		}
		return users
	}
	for name, transact := range map[string]func(ctx context.Context, users Users, worker int){
		"two writes in a context": func(ctx context.Context, users Users, _ int) {
			_ = users.InTx(ctx, func(ctx context.Context) error {
				_ = users.Update(ctx, newUsers(1)[0])
				return users.Update(ctx, newUsers(1)[0])
			})
		},
		"two writes on a value": func(ctx context.Context, users Users, _ int) {
			tx, _ := users.Begin(ctx)
			_ = tx.Update(ctx, newUsers(1)[0])
			_ = tx.Update(ctx, newUsers(1)[0])
			_ = tx.Commit()
		},
		"two writes that are not tied to it": func(ctx context.Context, users Users, _ int) {
			_ = users.InTx(ctx, func(context.Context) error {
				_ = users.Update(ctx, newUsers(1)[0])
				return users.Update(ctx, newUsers(1)[0])
			})
		},
		"one long transaction among them": func(ctx context.Context, users Users, worker int) {
			_ = users.InTx(ctx, func(ctx context.Context) error {
				if worker == 0 {
					time.Sleep(200 * time.Millisecond) // the others write more than a journal holds
				}
				return users.UpdateMany(ctx, newUsers(5)...)
			})
		},
	} {
		bubble(t, name, func(t *testing.T) {
			backend := &busy{}
			backend.duringWrite = func() error { time.Sleep(5 * time.Millisecond); return nil }
			users := new(UsersWithCache).Wrap(backend)
			var stop atomic.Bool
			var workers sync.WaitGroup
			for worker := range transactions {
				workers.Go(func() {
					time.Sleep(time.Duration(worker) * 300 * time.Microsecond)
					for !stop.Load() {
						transact(t.Context(), users, worker)
					}
				})
			}
			for range readsOfEach {
				for id := range keys {
					_, _ = users.Get(t.Context(), 1+id)
				}
				time.Sleep(15 * time.Millisecond)
			}
			stop.Store(true)
			workers.Wait()
			if reads, loads := int64(keys*readsOfEach), backend.loads.Load(); 100*(reads-loads) < 95*reads {
				t.Errorf("%d of %d reads missed, which is more than 5%%", loads, reads)
			}
		})
	}
}

func TestTheEndOfATransactionLeavesTheWritesOfOthersAlone(t *testing.T) {
	f := warm(t)
	other, _ := f.users.Begin(t.Context())
	_ = f.users.InTx(t.Context(), func(ctx context.Context) error { return f.users.Update(ctx, &User{ID: 1}) })
	f.readAll(t.Context())
	_ = other.Commit()
	check(t, "loaded again", f.readAll(t.Context()), nil)
}

func TestATransactionIsAnnouncedOnce(t *testing.T) {
	for name, c := range map[string]struct {
		last    *User
		message string
	}{
		"with each entity once":          {&User{ID: 1}, strings.Replace(evictMessage, `"1"`, `"0","1","2"`, 1)},
		"as a clear if it may be of any": {nil, clearMessage},
	} {
		t.Run(name, func(t *testing.T) {
			f, second := newFixture(&UsersWithCache{}), newFixture(&UsersWithCache{})
			_ = f.users.InTx(t.Context(), func(ctx context.Context) error {
				for i := range 100 {
					_ = f.users.Update(ctx, &User{ID: i % 3})
				}
				_ = second.users.Update(ctx, &User{ID: 1})
				return f.users.Update(ctx, c.last)
			})
			check(t, "messages", f.messages, []string{c.message})
			check(t, "the last message of another cache", second.messages[len(second.messages)-1], evictMessage)
		})
	}
}
