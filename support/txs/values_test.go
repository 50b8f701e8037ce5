package txs

import "testing"

// A handle is a transaction by its methods.
type handle struct{ err error }

func (h *handle) Commit() error   { return h.err }
func (h *handle) Rollback() error { return nil }

// A querier may be a database or a transaction, and nothing about it says which.
type querier struct{ name string }

type decorated struct{ next any }

func (decorated) DecogenKind() string { return "log" }
func (d decorated) Unwrap() any       { return d.next }

func TestIs(t *testing.T) {
	handed, database := &querier{"tx"}, &querier{"db"}
	tx, _ := leftOpen(t.Context(), scopeOf(store), handed)
	for name, c := range map[string]struct {
		value any
		is    bool
	}{
		"one with Commit and Rollback":      {&handle{}, true},
		"a nil one":                         {(*handle)(nil), false},
		"one that was handed out":           {handed, true},
		"that inside two decorators":        {decorated{decorated{handed}}, true},
		"another of its type":               {database, false},
		"the other one inside a decorator":  {decorated{database}, false},
		"nothing":                           {nil, false},
		"something that cannot be compared": {[]int{1}, false},
	} {
		check(t, name, Is(c.value), c.is)
	}
	tx.Finish()
	check(t, "the one that was handed out, after the end", Is(handed), false)
}

func TestAValueLeadsToItsOwnTransaction(t *testing.T) {
	s, d := scopeOf(store), &diary{}
	first, _ := leftOpen(t.Context(), s, 1)
	leftOpen(t.Context(), s, 2)
	s.PostponeWork(t.Context(), d.write("a"), 1)
	s.PostponeWork(t.Context(), d.write("b"), []int{1, 2})
	s.FinishArgument(2)
	check(t, "done at the end of the second", d.take(), []string{"b"})
	first.Finish()
	check(t, "done at the end of the first", d.take(), []string{"ab"})
}

func TestAValueThatCannotBeComparedGoesByItsType(t *testing.T) {
	type session struct{ options []string }
	tx, _ := inCallback(t.Context(), scopeOf(store))
	tx.Hand(session{[]string{"a"}})
	check(t, "during the callback", Is(session{}), true)
	tx.End()
	check(t, "after it", Is(session{}), false)
}

func TestIsSet(t *testing.T) {
	check(t, "an ID", IsSet(1), true)
	check(t, "a zero ID", IsSet(0), false)
	check(t, "a nil pointer in an interface", IsSet[any]((*handle)(nil)), false)
	check(t, "a pointer to a zero value", IsSet(&handle{}), true)
}

func TestFields(t *testing.T) {
	type options struct{ Tx *handle }
	type request struct{ Options *options }
	first, second := &handle{}, &handle{err: errRefused}
	requests := []*request{{&options{first}}, nil, {}, {&options{}}, {&options{second}}}
	check(t, "those that are set", Fields(requests, "Options", "Tx"), []any{first, second})
}
