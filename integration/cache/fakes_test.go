package cache

import (
	"context"
	"reflect"
	"slices"
	"strconv"
	"sync"
	"testing"
	"testing/synctest"
)

// directory is a Users that notes each load. Its users are 1 to 9, and each has its ID for
// an email. nilUser is a nil pointer, and any other is not found.
type directory struct {
	mu    sync.Mutex
	loads []string

	duringLoad  func(load int) error // if set, it is called with the number of each load
	duringWrite func() error
}

func (d *directory) load(what string) (number int, _ error) {
	d.mu.Lock()
	d.loads = append(d.loads, what)
	number = len(d.loads)
	d.mu.Unlock()
	if d.duringLoad != nil {
		return number, d.duringLoad(number)
	}
	return number, nil
}

// takeLoads returns the loads since it was last called.
func (d *directory) takeLoads() (loads []string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	loads, d.loads = d.loads, nil
	return loads
}

// find returns a user whose Version is the number of the load.
func (d *directory) find(what string, id int) (*User, error) {
	switch number, err := d.load(what); {
	case err != nil:
		return nil, err
	case id == nilUser:
		return nil, nil
	case id < 1 || id > 9:
		return nil, ErrNotFound
	default:
		return &User{ID: id, Version: number}, nil
	}
}

const nilUser, missingUser = 50, 404

func (d *directory) Get(_ context.Context, id int) (*User, error) {
	return d.find("Get "+strconv.Itoa(id), id)
}

func (d *directory) GetByEmail(_ context.Context, email string) (*User, error) {
	id, _ := strconv.Atoi(email)
	return d.find("GetByEmail "+email, id)
}

func (d *directory) GetPair(context.Context, [2]int) ([]User, error) {
	_, err := d.load("GetPair")
	return nil, err
}

func (d *directory) List(context.Context) ([]User, error) {
	_, err := d.load("List")
	return nil, err
}

func (d *directory) write() error {
	if d.duringWrite != nil {
		return d.duringWrite()
	}
	return nil
}

func (d *directory) Update(context.Context, *User) error        { return d.write() }
func (d *directory) UpdateMany(context.Context, ...*User) error { return d.write() }
func (d *directory) Import(context.Context, []User) error       { return d.write() }
func (d *directory) Begin(context.Context) (Tx, error)          { return directoryTx{d}, nil }

func (d *directory) Touch(_ context.Context, email string) (int, error) {
	id, _ := strconv.Atoi(email)
	return id, d.write()
}

func (d *directory) InTx(ctx context.Context, fn func(context.Context) error) error { return fn(ctx) }

type directoryTx struct{ *directory }

func (directoryTx) Commit() error   { return nil }
func (directoryTx) Rollback() error { return nil }

// A fixture is a cache over a directory.
type fixture struct {
	*UsersWithCache
	backend  *directory
	users    Users
	messages []string // that were announced
}

func newFixture(options *UsersWithCache) *fixture {
	f := &fixture{UsersWithCache: options, backend: &directory{}}
	if options.Announce == nil {
		options.Announce = func(_ context.Context, message string) { f.messages = append(f.messages, message) }
	}
	f.users = options.Wrap(f.backend)
	return f
}

// What readAll loads: when nothing is cached, after a write about no user in particular, and
// after one about user 1 or 2.
var (
	everything   = []string{"Get 1", "Get 2", "GetByEmail 1", "GetByEmail 2", "GetPair", "List"}
	aboutNoUser  = []string{"List"}
	aboutUserOne = []string{"Get 1", "GetByEmail 1", "List"}
	aboutUserTwo = []string{"Get 2", "GetByEmail 2", "GetPair", "List"}
)

// readAll calls each cached method, and returns the calls that missed.
func (f *fixture) readAll(ctx context.Context) []string {
	f.backend.takeLoads()
	_, _ = f.users.Get(ctx, 1)
	_, _ = f.users.Get(ctx, 2)
	_, _ = f.users.GetByEmail(ctx, "1")
	_, _ = f.users.GetByEmail(ctx, "2")
	_, _ = f.users.GetPair(ctx, [2]int{2, 3})
	_, _ = f.users.List(ctx)
	return f.backend.takeLoads()
}

// warm returns a fixture for which readAll misses nothing.
func warm(t *testing.T) *fixture {
	t.Helper()
	f := newFixture(&UsersWithCache{})
	check(t, "the first loads", f.readAll(t.Context()), everything)
	check(t, "the loads of a warm cache", f.readAll(t.Context()), nil)
	return f
}

// holdFirstLoad makes the first load wait until release is called.
func (f *fixture) holdFirstLoad() (release func()) {
	held := make(chan struct{})
	f.backend.duringLoad = func(load int) error {
		if load == 1 {
			<-held
		}
		return nil
	}
	return func() {
		close(held)
		synctest.Wait()
	}
}

// start runs read until it ends or blocks. It returns a function that waits for the Version
// of its user, or 0 if there is none.
func start(read func() (*User, error)) (version func() int) {
	result := make(chan *User, 1)
	go func() {
		user, _ := read()
		result <- user
	}()
	synctest.Wait()
	return func() int {
		if user := <-result; user != nil {
			return user.Version
		}
		return 0
	}
}

func check[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func bubble(t *testing.T, name string, test func(*testing.T)) {
	t.Helper()
	t.Run(name, func(t *testing.T) { synctest.Test(t, test) })
}

// missesOf returns a function that runs reads, and returns the names of those that raised *loads.
func missesOf(loads *int, reads map[string]func()) func() []string {
	return func() (missed []string) {
		for name, read := range reads {
			before := *loads
			if read(); *loads > before {
				missed = append(missed, name)
			}
		}
		slices.Sort(missed)
		return missed
	}
}
