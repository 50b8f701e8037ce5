package cache

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strconv"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

var seeds = flag.Uint64("cache.seeds", 40, "how many seeds TestNoReadIsOlderThanAFinishedWrite tries")

// Clients read and write at random through two replicas over one database. The model is, for
// each replica and user, the version of the last write that has returned and been announced.
// No read that starts afterwards may give an older one. A write whose outcome is unknown is
// carried out at some time within doubtTime, and counts as finished when as much has passed again.
func TestNoReadIsOlderThanAFinishedWrite(t *testing.T) {
	const clients, operations = 12, 60
	var hits uint64
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				w := newWorld(t, rand.New(rand.NewPCG(seed, 0)))
				var group sync.WaitGroup
				for i := range uint64(clients) {
					c := &client{Rand: rand.New(rand.NewPCG(seed, i+1)), tenant: fmt.Sprint("tenant ", i%2)}
					group.Go(func() {
						for range operations {
							w.operate(c)
						}
					})
				}
				group.Wait()
				w.late.Wait()
				for _, r := range w.replicas { // with no more writes that could evict by luck
					c := &client{Rand: rand.New(rand.NewPCG(seed, 0)), tenant: "tenant 0"}
					for range 5 * userCount {
						w.readUnlessItPanics(c, r)
					}
				}
				hits += w.replicas[0].cache.Stats().Hits
			})
		})
	}
	if hits < 10**seeds {
		t.Errorf("only %d reads were hits, so the test says little", hits)
	}
}

type world struct {
	t        *testing.T
	db       *database
	replicas [2]*replica
	scoped   bool
	late     sync.WaitGroup // the writes that are in doubt
}

type replica struct {
	cache *UsersWithCache
	users Users

	mu       sync.Mutex
	finished [userCount]int // the model
}

func (r *replica) oldestAllowed() [userCount]int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.finished
}

func (r *replica) finish(written []User) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, u := range written {
		r.finished[u.ID] = max(r.finished[u.ID], u.Version)
	}
}

func newWorld(t *testing.T, random *rand.Rand) *world {
	w := &world{t: t, db: &database{}, scoped: random.IntN(2) == 0}
	oneOf := func(choices ...time.Duration) time.Duration { return choices[random.IntN(len(choices))] }
	for i := range w.replicas {
		cache := &UsersWithCache{
			TTL:        oneOf(0, 0, 50*time.Millisecond),
			SignalTTL:  oneOf(0, time.Hour, 20*time.Millisecond),
			GetTTL:     oneOf(0, 0, 0, -1),
			MaxEntries: []int{0, 0, 4}[random.IntN(3)],
			Fresh:      func(ctx context.Context) bool { return clientOf(ctx).fresh },
			Announce: func(_ context.Context, message string) {
				time.Sleep(time.Millisecond)
				w.replicas[1-i].cache.Apply(message)
			},
		}
		if w.scoped {
			cache.Scope = func(ctx context.Context) string { return clientOf(ctx).tenant }
		}
		w.replicas[i] = &replica{cache: cache, users: cache.Wrap(w.db)}
	}
	return w
}

// operate does one thing at random, and then tells the model what it has committed.
func (w *world) operate(c *client) {
	ctx, r := context.WithValue(context.Background(), clientKey{}, c), w.replicas[c.IntN(2)]
	reached := w.replicas[:] // by what the operation writes
	defer func() {
		ignoreBroken(recover())
		for _, r := range reached {
			r.finish(c.committed)
		}
		w.commitLate(c)
		c.committed, c.pending, c.inTx, c.sent = nil, nil, false, nil
	}()
	if c.oneIn(20) { // long enough for a doubt to end, and until others wake too
		time.Sleep(time.Until(time.Now().Truncate(4 * time.Second).Add(4 * time.Second)))
	}
	c.pause()
	n := c.IntN(100)
	goesThroughCache := 86 <= n && n < 99
	c.hangsUp = goesThroughCache && c.oneIn(4)
	switch {
	case n < 78:
		w.read(ctx, c, r)
	case n < 86: // a write of which no cache is told, so that only a Fresh read has to show it
		reached = nil
		w.db.write(c, c.IntN(userCount))
	case n < 93:
		w.write(ctx, c, r.users)
	case n < 95: // a transaction that travels in a context
		_ = r.users.InTx(ctx, func(ctx context.Context) error {
			for range 1 + c.IntN(3) {
				w.write(ctx, c, r.users)
			}
			w.read(ctx, c, r)
			return c.mayFail()
		})
	case n < 97: // one that is a value
		tx, _ := r.users.Begin(ctx)
		defer tx.Rollback() //nolint:errcheck // it cannot fail
		_ = tx.Update(ctx, &User{ID: c.IntN(userCount)})
		c.pause()
		_ = tx.Commit()
	case n < 99: // one whose write does not show that it is inside, so that it is announced too early
		reached = []*replica{r}
		_ = r.users.InTx(ctx, func(context.Context) error {
			w.write(ctx, c, r.users)
			if c.oneIn(4) { // which pushes that write out of the journal
				_ = r.users.UpdateMany(ctx, strangers...)
			}
			return c.mayFail()
		})
	default: // a write that goes around the decorator
		id := c.IntN(userCount)
		if w.db.write(c, id); c.oneIn(4) {
			r.cache.Clear()
		} else {
			r.cache.ForgetUser(id)
		}
	}
}

func ignoreBroken(panicked any) {
	if panicked != nil && panicked != errBroken { //nolint:errorlint // it is the very value
		panic(panicked)
	}
}

// commitLate has the database carry out what c sent before it hung up.
func (w *world) commitLate(c *client) {
	if len(c.sent) == 0 {
		return
	}
	ids, delay := c.sent, []time.Duration{time.Millisecond, 20 * time.Millisecond, 5 * time.Second, doubtTime - time.Second}[c.IntN(4)]
	w.late.Go(func() {
		time.Sleep(delay)
		written := w.db.commit(ids)
		time.Sleep(doubtTime)
		for _, r := range w.replicas {
			r.finish(written)
		}
	})
}

func (w *world) readUnlessItPanics(c *client, r *replica) {
	defer func() { ignoreBroken(recover()) }()
	w.read(context.WithValue(context.Background(), clientKey{}, c), c, r)
}

func (w *world) write(ctx context.Context, c *client, users Users) {
	c.hidden = c.IntN(userCount)
	someone := func() *User { return &User{ID: c.IntN(userCount)} }
	switch n := c.IntN(40); {
	case n < 14:
		_ = users.Update(ctx, someone())
	case n < 20:
		_ = users.Update(ctx, &User{ID: unassigned})
	case n < 27:
		_ = users.UpdateMany(ctx, someone(), someone(), someone())
	case n < 35:
		_, _ = users.Touch(ctx, strconv.Itoa(c.hidden))
	case n < 36:
		_ = users.Update(ctx, nil)
	case n < 37:
		_ = users.UpdateMany(ctx, someone(), nil)
	case n < 38:
		_ = users.Import(ctx, []User{*someone()})
	default: // so many that the journal forgets those that matter
		_ = users.UpdateMany(ctx, append([]*User{someone(), someone(), someone()}, strangers...)...)
	}
}

// strangers are more users than a journal holds. The database has none of them.
var strangers = func() (users []*User) {
	for id := range 4100 {
		users = append(users, &User{ID: 1000 + id})
	}
	return users
}()

func (w *world) read(ctx context.Context, c *client, r *replica) {
	oldest, id := r.oldestAllowed(), c.IntN(userCount)
	if c.fresh = c.oneIn(8); c.fresh {
		oldest = w.db.snapshot()
	}
	if c.oneIn(10) {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(c.IntN(4))*time.Millisecond)
		defer cancel()
	}
	var method string
	var users []User
	switch n := c.IntN(10); {
	case n < 4:
		method, users = "Get", w.asList(id)(r.users.Get(ctx, id))
	case n < 8:
		method, users = "GetByEmail", w.asList(id)(r.users.GetByEmail(ctx, strconv.Itoa(id)))
	case n < 9:
		method = "GetPair"
		users, _ = r.users.GetPair(ctx, [2]int{id % 2, 2 + id%2})
	default:
		method = "List"
		users, _ = r.users.List(ctx)
	}
	for _, u := range users {
		switch {
		case u.Version == uncommitted && !c.inTx:
			w.t.Errorf("%s gave user %d as another client's transaction has it", method, u.ID)
		case u.Version != uncommitted && u.Version < oldest[u.ID]:
			w.t.Errorf("%s gave version %d of user %d, after version %d was written", method, u.Version, u.ID, oldest[u.ID])
		case w.scoped && u.Reader != "" && u.Reader != c.tenant:
			w.t.Errorf("%s gave %s what was loaded for %s", method, c.tenant, u.Reader)
		}
	}
}

// asList returns a function that turns an answer about one user into that user's version.
func (w *world) asList(id int) func(*User, error) []User {
	return func(u *User, err error) []User {
		var missing notFound
		switch {
		case errors.As(err, &missing):
			return []User{{ID: id, Version: missing.version}}
		case err != nil:
			return nil
		case u != nil:
			return []User{*u}
		}
		version := w.db.snapshot()[id] // a nil has no version, so take the last at which it was right
		for version > 0 && !isNil(version) {
			version--
		}
		return []User{{ID: id, Version: version}}
	}
}
