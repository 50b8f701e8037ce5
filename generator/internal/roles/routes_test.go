package roles

import (
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

const transactionTypes = `
import "context"

type (
	Tx interface {
		Exec(query string) error
		Commit() error
		Rollback() error
	}
	Ender interface {
		Commit() error
		Rollback() error
	}
	Querier interface{ Exec(query string) error }
	Session interface {
		context.Context
		ID() string
	}
	Unit    struct{ Ctx context.Context }
	Repos   struct{ Users Querier }
	TxID    int
	Handle  struct{ id int }
	Item    struct{ Name string }
	Query   struct{ Tx Tx }
	Batch   struct{ Queries []*Query }
	Input struct{ ID *TxID }
	private struct{ tx Tx }
	Option  func(*private)
	Setting func(*Item)
)
`

// trace returns the first of the methods of an interface, once its transactions have been traced.
func trace(t *testing.T, methods string) *model.Method {
	t.Helper()
	target := traceAll(t, methods, model.LatestEdition())
	name, _, _ := strings.Cut(methods, "(")
	return target.Methods[slices.IndexFunc(target.Methods, func(m *model.Method) bool { return m.Name == name })]
}

func traceAll(t *testing.T, methods string, edition model.Edition) *model.Target {
	t.Helper()
	source := strings.ReplaceAll(methods, "(ctx", "(ctx context.Context")
	pkg, err := typeCheck("app", transactionTypes+"type Store interface{ "+source+" }")
	if err != nil {
		t.Fatalf("%s: %v", methods, err)
	}
	store := pkg.Scope().Lookup("Store").Type()
	target := &model.Target{Declared: "Store", Package: "app", Go: store, Edition: edition}
	for fn := range store.Underlying().(*types.Interface).Methods() {
		m := describeMethod(fn)
		m.Key = m.Name
		for _, v := range slices.Concat(m.Params, m.Results) {
			if sig, ok := v.Go.Underlying().(*types.Signature); ok {
				v.Func = &model.Signature{Params: describeVars(sig.Params()), Results: describeVars(sig.Results())}
			}
		}
		target.Methods = append(target.Methods, m)
	}
	Assign(target, target)
	TraceTransactions(target)
	return target
}

func describeVars(tuple *types.Tuple) (vars []*model.Var) {
	for v := range tuple.Variables() {
		vars = append(vars, &model.Var{Name: v.Name(), Go: v.Type(), IsContext: shape.IsContext(v.Type())})
	}
	return vars
}

func TestRoutes(t *testing.T) {
	for want, lines := range map[string]string{
		"context": `
			InTx(ctx, fn func(context.Context) error) error
			WithTransaction(ctx, fn func(Session) error) error
			InTx(ctx, fn func(Unit) error) error
			Do(ctx, fn func(Session) error) error
			RunInSavepoint(ctx, name string, fn func(context.Context) error) error
			Begin(ctx) (context.Context, error); Commit(ctx) error
			Start(ctx) (context.Context, error); Commit(ctx) error
			Begin(ctx) (context.Context, Ender, error)
			Begin(ctx) (context.Context, func(error) error, error)`,
		"value": `
			Begin(ctx) (Tx, error)
			InTx(ctx, fn func(Store) error) error
			InTx(ctx, fn func(Repos) error) error
			InTx(ctx, fn func(tx any) error) error; Get(ctx, tx any) error
			Begin(ctx) (Ender, error); Get(ctx, tx Ender) error
			Begin(ctx) (TxID, error); Commit(ctx, id TxID) error
			BeginTx(ctx) (*Handle, error); CommitTx(ctx, h *Handle) error
			InTx(ctx, fn func(Tx) error) error; List(ctx, settings ...Setting) error`,
		"context value": `InTx(ctx, fn func(context.Context, Tx) error) error`,
		"connection": `
			Begin() error; Commit() error; Rollback() error
			BeginTx(ctx) error; CommitTx(ctx) error; RollbackTx(ctx) error
			Begin(ctx) error; End(ctx, err error) error
			Begin(ctx) (depth int, err error); Commit(ctx) error; Rollback(ctx) error`,
		"lost": `
			InTx(fn func() error) error
			InTx(ctx, fn func(id string) error) error
			InTx(fn func(Session) error) error
			InTx(fn func(Session) error) error; Get(s Session) error; List(ctx) error
			Begin(ctx) (Ender, error)
			Begin(ctx) (string, error); Commit(ctx, id string) error
			BeginTx(ctx) (commit, rollback func() error, err error)
			InTx(ctx, fn func(Tx) error) error; Get(ctx, opts ...Option) error
			InTx(ctx, fn func(Tx) error) error; Get(ctx, q private) error`,
		"none": `
			Each(ctx, visit func(context.Context, *Item) error) error
			Subscribe(ctx, handle func(context.Context) error) error
			Run(ctx, fn func(context.Context) error) error
			InParallel(ctx, fn func(context.Context) error) error
			UpdateTransaction(ctx, id string, change func(*Item) error) error
			CreateTransaction(ctx, item *Item) (*Item, error); Commit(ctx, id string) error
			StartSpan(ctx) (context.Context, error)
			Begin(ctx) error`,
	} {
		for line := range strings.Lines(strings.TrimSpace(lines)) {
			if got := routeNames(trace(t, strings.TrimSpace(line)).Begins); got != want {
				t.Errorf("%s: got %s, want %s", strings.TrimSpace(line), got, want)
			}
		}
	}
}

func routeNames(tx *model.Transaction) string {
	switch {
	case tx == nil:
		return "none"
	case tx.Lost != "":
		return "lost"
	}
	var names []string
	for _, route := range tx.Routes {
		names = append(names, string(route))
	}
	return strings.Join(names, " ")
}

func TestWhereATransactionMayBeInTheArguments(t *testing.T) {
	sureness := map[model.Txness]string{model.MaybeTx: "maybe", model.LikelyTx: "likely", model.IsTx: "is"}
	for methods, want := range map[string]string{
		"Get(ctx, tx Tx) error":                      "tx is",
		"Get(ctx, db Querier) error":                 "db likely",
		"Get(ctx, txs ...Tx) error":                  "txs is",
		"Get(ctx, dbs []Querier) error":              "dbs likely",
		"Get(ctx, args ...any) error":                "args maybe",
		"Get(ctx, q *Query) error":                   "q.Tx is",
		"Get(ctx, b Batch) error":                    "b.Queries.Tx is",
		"Get(ctx, opts ...Option) error":             "opts hidden",
		"Get(ctx, item *Item, s ...Setting) error":   "",
		"Get(ctx, other Store, rows []any) error":    "",
		"Get(ctx, id TxID) error":                    "",
		"Get(ctx, id TxID) error; " + beginWithAnID:  "id is",
		"Get(ctx, in Input) error; " + beginWithAnID: "in.ID hidden",
		"Get(ctx, item *Item) error; InTx(ctx, fn func(context.Context, *Item) error) error": "item maybe",
		"Get(ctx, item *Item) error; " + beginOnItem:                                         "",
	} {
		var places []string
		for _, place := range trace(t, methods).TxArguments {
			how := sureness[place.Is]
			if place.Hidden {
				how = "hidden"
			}
			places = append(places, strings.Join(append([]string{place.Var.Name}, place.Fields...), ".")+" "+how)
		}
		if got := strings.Join(places, ", "); got != want {
			t.Errorf("%s: got %q, want %q", methods, got, want)
		}
	}
}

const (
	beginWithAnID = "Begin(ctx) (TxID, error); Commit(ctx, id TxID) error"
	beginOnItem   = "InTx(ctx, fn func(Tx, *Item) error) error"
)

func TestAReceiverThatBeginsTransactionsIsNone(t *testing.T) {
	first, _ := model.LookupEdition(1)
	for _, methods := range []string{
		"BeginTx(ctx) error; CommitTx(ctx) error; RollbackTx(ctx) error",
		"Start(ctx) (context.Context, error); Commit(ctx) error; Rollback(ctx) error",
		"Begin() (Handle, error); Commit(h Handle) error; Rollback(h Handle) error",
	} {
		if traceAll(t, methods, model.LatestEdition()).Receiver.Transaction {
			t.Errorf("%s: is taken for a transaction", methods)
		}
		if !traceAll(t, methods, first).Receiver.Transaction {
			t.Errorf("%s: edition 1 would start to repeat its writes", methods)
		}
	}
}

func TestWhichTransactionAnEndEnds(t *testing.T) {
	for methods, want := range map[string]string{
		"Commit() error; Rollback() error":                                  "value",
		"Commit() error; Rollback() error; Begin() error":                   "connection",
		"Commit(ctx) error; Begin(ctx) (context.Context, error)":            "context",
		"Commit(ctx, id TxID) error; Begin(ctx) (TxID, error)":              "value id",
		"Rollback(ctx, name string) error; Begin() error; Commit() error":   "",
		"Close() error; Begin() error; Commit() error; Rollback() error":    "",
		"Commit(ctx, message string) error; InTx(fn func(Tx) error) error;": "",
	} {
		var got []string
		if ending := trace(t, methods).Ending; ending != nil {
			got = append(got, routeNames(&model.Transaction{Routes: ending.Routes}))
			if ending.Argument != nil {
				got = append(got, ending.Argument.Name)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", methods, got, want)
		}
	}
}
