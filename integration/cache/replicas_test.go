package cache

import (
	"context"
	"strings"
	"testing"
)

func TestApplyEvictsWhatTheWriteDid(t *testing.T) {
	for _, c := range writes {
		t.Run(c.name, func(t *testing.T) {
			writer, other := warm(t), warm(t)
			c.write(t.Context(), writer)
			check(t, "messages announced", len(writer.messages), 1)
			other.Apply(writer.messages[0])
			check(t, "loaded again", other.readAll(t.Context()), c.evicted)
			check(t, "messages that Apply announced", len(other.messages), 0)
		})
	}
}

// Replicas of different versions exchange these, so they may not change.
const (
	evictMessage = `{"decogen":1,"target":"github.com/decogen/decogen/integration/cache.Users","evict":{"user":["1"]}}`
	clearMessage = `{"decogen":1,"target":"github.com/decogen/decogen/integration/cache.Users","clear":true}`
)

func TestTheFormatOfMessages(t *testing.T) {
	f := newFixture(&UsersWithCache{})
	_ = f.users.UpdateMany(t.Context(), &User{ID: 1}, &User{ID: 1})
	f.Clear()
	check(t, "messages", f.messages, []string{evictMessage, clearMessage})
}

func TestApplyIgnoresAnotherTarget(t *testing.T) {
	f := warm(t)
	accounts := &AccountsWithCache{Announce: func(_ context.Context, message string) { f.Apply(message) }}
	accounts.ForgetUser(1)
	accounts.Clear()
	check(t, "loaded again", f.readAll(t.Context()), nil)
}

func TestApplyClearsWhatItDoesNotUnderstand(t *testing.T) {
	changed := func(old, replacement string) string { return strings.Replace(evictMessage, old, replacement, 1) }
	messages := []string{
		"hello", "null", "{}", "[]", evictMessage + "}",
		changed(`"decogen":1`, `"decogen":2`), changed(`"user"`, `"team"`), changed(`"1"`, `1`), changed(`"evict"`, `"drop"`),
	}
	for length := range len(evictMessage) {
		messages = append(messages, evictMessage[:length])
	}
	f := warm(t)
	for _, message := range messages {
		f.Apply(message)
		check(t, "loaded again after "+message, f.readAll(t.Context()), everything)
	}
	check(t, "messages announced", len(f.messages), 0)
}

func TestWhenAnnounceIsCalled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.WithValue(t.Context(), tenantKey{}, "north"))
	f, calls := warm(t), 0
	f.backend.duringWrite = func() error { cancel(); return ctx.Err() }
	f.Announce = func(ctx context.Context, _ string) {
		calls++
		check(t, "its context's error", ctx.Err(), nil)
		check(t, "its context's value", ctx.Value(tenantKey{}), "north")
		check(t, "what this replica has evicted by then", f.readAll(ctx), aboutUserOne)
	}
	_ = f.users.Update(ctx, &User{ID: 1})
	check(t, "calls", calls, 1)
}
