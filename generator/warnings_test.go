package generator_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

const warningTypes = `package app

import (
	"context"

	"example.com/app/db"
)

type (
	C       = context.Context
	TxID    int
	Queries struct{}
	User    struct{}
	Querier interface {
		Get(ctx C, id int) (int, error)
		Put(ctx C, id int) error
	}
	_ db.Option
)

func (*Queries) Get(ctx C, id int) (int, error) { return 0, nil }
func (*Queries) Put(ctx C, id int) error        { return nil }
func (*Queries) WithTx(tx db.Tx) *Queries       { return nil }
func (*User) Put(ctx C, id int) error           { return nil }
`

const sharedOptions = `package db

type (
	Tx interface {
		Exec(query string) error
		Commit() error
		Rollback() error
	}
	Option  func(*options)
	options struct{ tx Tx }
)
`

// Each of these passed --strict before decogen knew of the hazard, and so still does.
func TestWarnings(t *testing.T) {
	const (
		inTx   = "Querier; InTx(ctx C, fn func(Querier) error) error"
		begin  = "Begin(ctx C) (TxID, error); Commit(ctx C, id TxID) error"
		option = "Get(ctx C, id int) (int, error); Put(ctx C, id int, opts ...db.Option) error"
	)
	root := testutil.Module(t, "example.com/app", ".")
	for _, test := range []struct {
		kind, methods string // without methods, the target is Queries
		edition       int
		follow, skip  []string
		force         []string
		want          string // in the only note, or "" if there is none
	}{
		{kind: "bulkhead", methods: inTx, follow: []string{"Querier"}, want: "the callback of InTx runs with a slot"},
		{kind: "bulkhead", methods: inTx, follow: []string{"Querier"}, skip: []string{"bulkhead:InTx"}},
		{kind: "bulkhead", methods: inTx, follow: []string{"Querier"}, force: []string{"bulkhead:InTx"}},
		{kind: "bulkhead", methods: "Querier; InTx(ctx C, fn func(C) error) error"},
		{kind: "bulkhead", methods: "InTx(ctx C, fn func(Querier) error) error"},

		{kind: "cache", want: "a write through the Queries from WithTx evicts nothing"},
		{kind: "cache", skip: []string{"cache:WithTx"}},
		{kind: "cache", methods: "Querier; WithTx(tx db.Tx) *Queries", want: "from WithTx evicts nothing"},
		{kind: "cache", methods: "Querier; ForTenant(name string) Querier", want: "add its type to --follow"},
		{kind: "cache", methods: "Querier; ForTenant(name string) Querier", follow: []string{"Querier"}},
		{kind: "cache", methods: "Querier; FindUser(ctx C, id int) (*User, error)"},

		{kind: "cache", methods: option, want: "which Store.Put may be given in opts"},
		{kind: "retry", methods: option + "; InTx(ctx C, fn func(db.Tx) error) error", want: "it may be passed to Put inside opts"},

		{kind: "timeout", methods: begin, edition: 1, want: "no timeout for Begin"},
		{kind: "timeout", methods: begin, edition: 1, skip: []string{"timeout:Begin"}},
		{kind: "timeout", methods: begin},
		{kind: "lock", methods: begin},
	} {
		request := generator.Request{Dir: root, Types: []string{"Store"}, Kinds: []string{test.kind}, Strict: true,
			Edition: cmp.Or(test.edition, 2), Follow: test.follow, Skip: test.skip, Force: test.force}
		if test.methods == "" {
			request.Types = []string{"Queries"}
		}
		if test.kind == "cache" {
			request.Cache, request.Invalidate = []string{"Get"}, []string{"Put"}
		}
		source := warningTypes + "type Store interface{ " + test.methods + " }\n"
		testutil.Write(t, root, map[string]string{"db/db.go": sharedOptions, "app.go": source})
		result, err := generator.Generate(t.Context(), request)
		if err != nil {
			t.Errorf("%+v: %v", test, err)
			continue
		}
		notes := slices.DeleteFunc(result.Notes, func(note string) bool { return !strings.Contains(note, "app.go:") })
		isAsWanted := len(notes) == 0
		if test.want != "" {
			isAsWanted = len(notes) == 1 && strings.Contains(notes[0], test.want)
		}
		if !isAsWanted {
			t.Errorf("%+v: the notes are %q", test, notes)
		}

		// In edition 3 each is a question, which the same flags settle. That edition skips a timeout quietly.
		request.Edition = 3
		_, err = generator.Generate(t.Context(), request)
		asks := test.want != "" && test.kind != "timeout"
		if asks != (err != nil) || asks && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: in edition 3, the error is %v", test, err)
		}
	}
}
