package cache

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"sync"
	"time"
)

// This file has the backend of the property test: a slow and unreliable database of users,
// in which a write only raises a version.

const (
	userCount   = 12
	uncommitted = -1 // the Version that a transaction sees of its own write
	unassigned  = 999
)

var errBroken = errors.New("broken")

// At some versions a user does not exist, which is said in one of two ways.
func isSignalled(version int) bool { return version%5 == 3 }
func isNil(version int) bool       { return version%5 == 4 }

// A notFound is ErrNotFound, with the version at which that was true.
type notFound struct{ version int }

func (e notFound) Error() string { return fmt.Sprint("not found at version ", e.version) }
func (notFound) Unwrap() error   { return ErrNotFound }

// A client is one goroutine of the test. The database finds it in the context.
type client struct {
	*rand.Rand
	tenant    string
	fresh     bool
	inTx      bool
	pending   []int  // the users that its transaction has written
	committed []User // what its present operation has changed
	hidden    int    // the user that a write changes where its argument names none

	// If hangsUp is set, its present operation loses the connection as it commits. The database
	// has then received what is in sent, and carries that out later.
	hangsUp bool
	sent    []int
}

type clientKey struct{}

func clientOf(ctx context.Context) *client { return ctx.Value(clientKey{}).(*client) }

// pause lets other clients run. Most pauses are short, and many end at the same instant.
func (c *client) pause() {
	if c.oneIn(12) {
		time.Sleep(time.Duration(c.IntN(40)) * time.Millisecond)
	}
	time.Sleep(time.Duration(c.IntN(3)) * time.Millisecond)
}

func (c *client) oneIn(n int) bool { return c.IntN(n) == 0 }

// mayFail ends a call that has had its effect.
func (c *client) mayFail() error {
	c.pause()
	if len(c.sent) > 0 {
		return unknownOutcomes[c.IntN(len(unknownOutcomes))]
	}
	if c.oneIn(30) {
		panic(errBroken)
	}
	if c.oneIn(6) {
		return errBroken
	}
	return nil
}

type database struct {
	mu       sync.Mutex
	versions [userCount]int
}

func (db *database) snapshot() [userCount]int {
	db.mu.Lock()
	defer db.mu.Unlock()
	return db.versions
}

func (db *database) write(c *client, ids ...int) {
	c.pause()
	if c.inTx {
		c.pending = append(c.pending, ids...)
		return
	}
	if c.hangsUp {
		c.sent = append(c.sent, ids...)
		return
	}
	c.committed = append(c.committed, db.commit(ids)...)
}

func (db *database) commit(ids []int) (written []User) {
	db.mu.Lock()
	defer db.mu.Unlock()
	for _, id := range ids {
		if id < userCount {
			db.versions[id]++
			written = append(written, User{ID: id, Version: db.versions[id]})
		}
	}
	return written
}

func (db *database) read(ctx context.Context, ids ...int) (users []User, _ error) {
	c := clientOf(ctx)
	c.pause()
	versions := db.snapshot()
	for _, id := range c.pending {
		if id < userCount {
			versions[id] = uncommitted
		}
	}
	for _, id := range ids {
		users = append(users, User{ID: id, Version: versions[id], Reader: c.tenant})
	}
	c.pause()
	if c.oneIn(10) {
		return nil, errors.Join(c.mayFail(), errBroken)
	}
	return users, ctx.Err()
}

func (db *database) Get(ctx context.Context, id int) (*User, error) {
	users, err := db.read(ctx, id)
	switch {
	case err != nil:
		return nil, err
	case isSignalled(users[0].Version):
		return nil, notFound{users[0].Version}
	case isNil(users[0].Version):
		return nil, nil
	}
	return &users[0], nil
}

// A user's email is the ID in decimal.
func (db *database) GetByEmail(ctx context.Context, email string) (*User, error) {
	id, _ := strconv.Atoi(email)
	return db.Get(ctx, id)
}

func (db *database) GetPair(ctx context.Context, ids [2]int) ([]User, error) {
	return db.read(ctx, ids[:]...)
}

func (db *database) List(ctx context.Context) ([]User, error) {
	var all []int
	for id := range userCount {
		all = append(all, id)
	}
	return db.read(ctx, all...)
}

// Update names its user only after the call if it assigns the ID, and at times only before.
func (db *database) Update(ctx context.Context, u *User) error {
	c := clientOf(ctx)
	switch {
	case u == nil:
		db.write(c, c.hidden)
	case u.ID == unassigned:
		u.ID = c.hidden
		db.write(c, u.ID)
	default:
		if db.write(c, u.ID); c.oneIn(3) {
			u.ID = unassigned
		}
	}
	return c.mayFail()
}

func (db *database) UpdateMany(ctx context.Context, users ...*User) error {
	c := clientOf(ctx)
	var ids []int
	for _, u := range users {
		if u == nil {
			u = &User{ID: c.hidden}
		}
		ids = append(ids, u.ID)
	}
	db.write(c, ids...)
	return c.mayFail()
}

func (db *database) Touch(ctx context.Context, email string) (int, error) {
	id, _ := strconv.Atoi(email)
	db.write(clientOf(ctx), id)
	if err := clientOf(ctx).mayFail(); err != nil {
		return unassigned, err
	}
	return id, nil
}

func (db *database) Import(ctx context.Context, users []User) error {
	for _, u := range users {
		db.write(clientOf(ctx), u.ID)
	}
	return clientOf(ctx).mayFail()
}

func (db *database) InTx(ctx context.Context, fn func(context.Context) error) error {
	tx, _ := db.Begin(ctx)
	if err := fn(ctx); err != nil {
		return errors.Join(err, tx.Rollback())
	}
	return tx.Commit()
}

func (db *database) Begin(ctx context.Context) (Tx, error) {
	clientOf(ctx).inTx = true
	return &transaction{db, clientOf(ctx)}, nil
}

type transaction struct {
	*database
	client *client
}

func (tx *transaction) Commit() error {
	written := tx.client.pending
	_ = tx.Rollback()
	tx.write(tx.client, written...)
	return tx.client.mayFail()
}

func (tx *transaction) Rollback() error {
	tx.client.inTx, tx.client.pending = false, nil
	return nil
}
