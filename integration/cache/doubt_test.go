package cache

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
)

// doubtTime is what the manual states.
const doubtTime = 10 * time.Second

// unknownOutcomes are errors after which the server may still carry a call out.
var unknownOutcomes = []error{context.DeadlineExceeded, fmt.Errorf("update: %w", context.Canceled), io.ErrUnexpectedEOF}

// failWrite makes a write about user 1 that ends with err.
func (f *fixture) failWrite(ctx context.Context, err error) {
	f.backend.duringWrite = func() error { return err }
	_ = f.users.Update(ctx, &User{ID: 1})
	f.backend.duringWrite = nil
}

// checkDoubt checks that a write which has just ended has evicted covered, and that the cache
// keeps that until doubtTime is over, and from then on for good.
func checkDoubt(t *testing.T, f *fixture, covered []string) {
	t.Helper()
	check(t, "loaded after the write", f.readAll(t.Context()), covered)
	time.Sleep(doubtTime - 1)
	check(t, "loaded just before the doubt ends", f.readAll(t.Context()), nil)
	time.Sleep(time.Nanosecond)
	check(t, "loaded when it ends", f.readAll(t.Context()), covered)
	time.Sleep(time.Hour)
	check(t, "loaded later", f.readAll(t.Context()), nil)
}

func TestAWriteWhoseOutcomeIsUnknown(t *testing.T) {
	for _, err := range unknownOutcomes {
		bubble(t, err.Error(), func(t *testing.T) {
			f := warm(t)
			f.failWrite(t.Context(), err)
			checkDoubt(t, f, aboutUserOne)
		})
	}
	bubble(t, "an error that hides that of the context", func(t *testing.T) {
		f := warm(t)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		f.failWrite(ctx, errBroken)
		checkDoubt(t, f, aboutUserOne)
	})
	bubble(t, "whose entity is in its result", func(t *testing.T) {
		f := warm(t)
		f.backend.duringWrite = func() error { return io.ErrUnexpectedEOF }
		_, _ = f.users.Touch(t.Context(), "1")
		checkDoubt(t, f, everything)
	})
	bubble(t, "in another replica", func(t *testing.T) {
		writer, other := warm(t), warm(t)
		writer.failWrite(t.Context(), io.ErrUnexpectedEOF)
		other.Apply(writer.messages[0])
		checkDoubt(t, other, aboutUserOne)
	})
	bubble(t, "is not settled by a later write", func(t *testing.T) {
		f := warm(t)
		f.failWrite(t.Context(), io.ErrUnexpectedEOF)
		f.Clear()
		f.readAll(t.Context())
		f.ForgetUser(1)
		checkDoubt(t, f, aboutUserOne)
	})
	bubble(t, "does not lengthen a TTL", func(t *testing.T) {
		f := newFixture(&UsersWithCache{TTL: time.Second})
		f.failWrite(t.Context(), io.ErrUnexpectedEOF)
		f.readAll(t.Context())
		time.Sleep(time.Second)
		check(t, "loaded after the TTL", f.readAll(t.Context()), everything)
	})
	bubble(t, "covers a load that outlasts the doubt", func(t *testing.T) {
		f := newFixture(&UsersWithCache{})
		f.failWrite(t.Context(), io.ErrUnexpectedEOF)
		read, release := func() (*User, error) { return f.users.Get(t.Context(), 1) }, f.holdFirstLoad()
		start(read)
		time.Sleep(2 * doubtTime)
		release()
		check(t, "the next call's load", start(read)(), 2)
	})
	bubble(t, "is not lost among thousands", func(t *testing.T) {
		f := newFixture(&UsersWithCache{})
		f.failWrite(t.Context(), io.ErrUnexpectedEOF)
		f.backend.duringWrite = func() error { return io.ErrUnexpectedEOF }
		for _, stranger := range strangers {
			_ = f.users.Update(t.Context(), stranger)
		}
		checkDoubt(t, f, everything)
	})
	bubble(t, "by a failure in its result", func(t *testing.T) {
		backend := &gateway{err: io.ErrUnexpectedEOF}
		cached := new(GatewayWithCache).Wrap(backend)
		cached.Create()
		backend.err = nil
		cached.Get(1)
		time.Sleep(doubtTime)
		cached.Get(1)
		check(t, "loads", backend.loads, 2)
	})
}

func TestAWriteWhoseOutcomeIsKnown(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, write := range map[string]func(*fixture){
		"a failure":                      func(f *fixture) { f.failWrite(context.Background(), errBroken) },
		"a success as the caller leaves": func(f *fixture) { f.failWrite(cancelled, nil) },
	} {
		bubble(t, name, func(t *testing.T) {
			f := warm(t)
			write(f)
			f.readAll(t.Context())
			time.Sleep(time.Hour)
			check(t, "loaded later", f.readAll(t.Context()), nil)
			check(t, "messages", f.messages, []string{evictMessage})
		})
	}
}

func TestACommitWhoseOutcomeIsUnknown(t *testing.T) {
	for name, pick := range map[string]func(outside, inside context.Context) context.Context{
		"with a write that is tied to it": func(_, inside context.Context) context.Context { return inside },
		"with one that is not":            func(outside, _ context.Context) context.Context { return outside },
	} {
		bubble(t, name, func(t *testing.T) {
			writer, other := warm(t), warm(t)
			_ = writer.users.InTx(t.Context(), func(ctx context.Context) error {
				_ = writer.users.Update(pick(t.Context(), ctx), &User{ID: 1})
				time.Sleep(time.Minute) // the doubt starts with the commit
				return io.ErrUnexpectedEOF
			})
			for _, message := range writer.messages {
				other.Apply(message)
			}
			writer.readAll(t.Context())
			checkDoubt(t, other, aboutUserOne)
			check(t, "loaded by the writer after the doubt", writer.readAll(t.Context()), aboutUserOne)
		})
	}
}

// A released replica decodes a message into a struct that lacks the new field, and so evicts once.
func TestTheMessageOfAWriteInDoubt(t *testing.T) {
	f := newFixture(&UsersWithCache{})
	f.failWrite(t.Context(), io.ErrUnexpectedEOF)
	check(t, "messages", f.messages, []string{strings.TrimSuffix(evictMessage, "}") + `,"inDoubt":true}`})
}
