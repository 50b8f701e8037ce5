package txs

import (
	"context"
	"strings"
	"testing"
)

// Each script is a sequence of calls on one connection. A name that ends in ! fails, and one
// that ends in 2 has the context of a second request.
func TestWhenAConnectionIsInside(t *testing.T) {
	for script, isInside := range map[string]bool{
		"Begin":                                     true,
		"Begin!":                                    false,
		"Begin Commit":                              false,
		"Begin Commit!":                             true,
		"Begin Commit! Rollback":                    false,
		"Begin Commit Rollback":                     false,
		"Begin Commit Begin":                        true,
		"Begin Begin Commit":                        true,
		"Begin Begin Rollback Commit":               false,
		"Begin Begin Commit Rollback!":              true,  // it was the deferred one
		"Begin Begin Commit Use Rollback":           false, // it was the outer transaction's
		"Begin Begin Commit Rollback":               true,  // nobody can tell
		"Begin Begin Commit Rollback Commit":        false,
		"Begin Commit Begin2 Rollback!":             true, // the first request's deferred one comes late
		"Begin Commit Begin2 Use Rollback2":         false,
		"Begin Commit Begin2 Rollback! Use Commit2": false,
	} {
		connection, second := Connection(), context.WithValue(t.Context(), requestKey{}, 2)
		for _, call := range strings.Fields(script) {
			ctx, err := t.Context(), error(nil)
			if strings.HasSuffix(call, "!") {
				err = errRefused
			} else if strings.HasSuffix(call, "2") {
				ctx = second
			}
			map[string]func(context.Context, error){
				"Begin": connection.Began, "Commit": connection.Committed, "Rollback": connection.RolledBack,
				"Use": func(context.Context, error) { connection.Used() },
			}[strings.TrimRight(call, "!2")](ctx, err)
		}
		check(t, script, connection.Open(), isInside)
	}
}

func TestWorkIsNotLeftInATransactionThatMayHaveEnded(t *testing.T) {
	s, connection, d, ctx := scopeOf(""), Connection(), &diary{}, t.Context()
	connection.Began(ctx, nil)
	s.PostponeWork(ctx, d.write("a"), connection)
	connection.Began(ctx, nil)
	connection.Committed(ctx, nil)
	check(t, "a Rollback has nothing to undo", connection.HasCommitted(ctx), true)
	connection.RolledBack(ctx, nil)
	check(t, "what was done", d.take(), []string{"a"})
	check(t, "more work is sure to be done", s.PostponeWork(ctx, d.write("b"), connection), false)
}
