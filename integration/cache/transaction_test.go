package cache

import (
	"context"
	"testing"
)

// transactions lists the ways to write user 1 in a transaction. Each calls beforeEnd after the write.
var transactions = []struct {
	name    string
	run     func(ctx context.Context, users Users, beforeEnd func())
	tracked bool // the write can be tied to its transaction
}{
	{"in a context", func(ctx context.Context, users Users, beforeEnd func()) {
		_ = users.InTx(ctx, func(ctx context.Context) error {
			defer beforeEnd()
			return users.Update(ctx, &User{ID: 1})
		})
	}, true},
	{"in a value, committed", func(ctx context.Context, users Users, beforeEnd func()) {
		tx, _ := users.Begin(ctx)
		_ = tx.Update(ctx, &User{ID: 1})
		beforeEnd()
		_ = tx.Commit()
		_ = tx.Rollback()
	}, true},
	{"in a value, rolled back", func(ctx context.Context, users Users, beforeEnd func()) {
		tx, _ := users.Begin(ctx)
		_ = tx.Update(ctx, &User{ID: 1})
		beforeEnd()
		_ = tx.Rollback()
	}, true},
	{"with a context from outside", func(ctx context.Context, users Users, beforeEnd func()) {
		_ = users.InTx(ctx, func(context.Context) error {
			defer beforeEnd()
			return users.Update(ctx, &User{ID: 1})
		})
	}, false},
}

func TestTheEndOfATransactionEvictsAgainByKey(t *testing.T) {
	for _, c := range transactions {
		t.Run(c.name, func(t *testing.T) {
			f := warm(t)
			c.run(t.Context(), f.users, func() { check(t, "loaded before the end", f.readAll(t.Context()), aboutUserOne) })
			check(t, "loaded after the end", f.readAll(t.Context()), aboutUserOne)
		})
	}
}

func TestAWriteIsAnnouncedAfterItsTransaction(t *testing.T) {
	for _, c := range transactions {
		t.Run(c.name, func(t *testing.T) {
			f := warm(t)
			c.run(t.Context(), f.users, func() { check(t, "it is announced before the end", len(f.messages) > 0, !c.tracked) })
			check(t, "messages after the end", f.messages, []string{evictMessage})
		})
	}
}

func TestATransactionWithoutWritesEvictsNothing(t *testing.T) {
	f := warm(t)
	earlier, _ := f.users.Begin(t.Context())
	f.ForgetUser(1)
	_ = earlier.Commit()
	f.readAll(t.Context())

	tx, _ := f.users.Begin(t.Context())
	_ = tx.Commit()
	check(t, "loaded again", f.readAll(t.Context()), nil)
}

func TestMoreWritesThanTheJournalHoldsClearAtTheEnd(t *testing.T) {
	f := warm(t)
	_ = f.users.InTx(t.Context(), func(context.Context) error {
		f.ForgetUser(1)
		_ = f.users.UpdateMany(t.Context(), strangers...)
		check(t, "loaded before the end", f.readAll(t.Context()), aboutUserOne)
		return nil
	})
	check(t, "loaded after the end", f.readAll(t.Context()), everything)
}
