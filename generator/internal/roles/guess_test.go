package roles

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// exampleTypes are what examples may use. Their receiver is called Store.
const exampleTypes = `
import ("context"; "io"; "net/http"; "time")

var (_ context.Context; _ io.Reader; _ http.Request; _ time.Time)

type (
	User      struct{}
	Order     struct{}
	Repo      struct{}
	Secret    struct{}
	Message   struct{}
	Payment   struct{}
	Report    struct{}
	Filter    struct{}
	Item      struct{}
	Tag       struct{}
	Gadget    struct{}
	DraftInfo struct{}
	Listing   struct{ Tags []string }
	UserPage  struct{ Users []User }
	Request   struct{}
	Response  struct{}
	KeyParams struct{ Name, Tag string }

	Reservation struct{}

	FindUser     struct{ ID *int }
	ListItem     struct{}
	UserQuery    struct{ Team string }
	QueryRequest struct{ SQL string }
	Statement    struct{}
	Row          struct{}

	Tx       interface{ Commit() error; Rollback() error }
	Draft    interface{ Commit() error; Discard() }
	Session  interface{ ID() string }
	Delivery interface{ Ack() error }
)
`

// stubs stand in for the standard library, so that no test has to run the go command.
type stubs map[string]string

var standardLibrary = stubs{
	"context": `import "time"
		type Context interface{ Deadline() (time.Time, bool); Done() <-chan struct{}; Err() error; Value(any) any }`,
	"net/http": `type Request struct{}; type Response struct{}; type Header map[string][]string
		type ResponseWriter interface{ Header() Header; Write([]byte) (int, error); WriteHeader(int) }`,
	"time": `type Duration int64; type Time struct{}`,
	"io": `type Reader interface{ Read([]byte) (int, error) }
		type Writer interface{ Write([]byte) (int, error) }
		type Closer interface{ Close() error }`,
}

func (s stubs) Import(name string) (*types.Package, error) { return typeCheck(name, s[name]) }

func typeCheck(name, source string) (*types.Package, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, name+".go", "package "+path.Base(name)+"\n"+source, 0)
	if err != nil {
		return nil, err
	}
	config := types.Config{Importer: standardLibrary}
	return config.Check(name, files, []*ast.File{file}, nil)
}

// parseStore returns an interface that has the methods, and the first of them.
func parseStore(t *testing.T, methods string) (*model.Target, *model.Method) {
	t.Helper()
	pkg, err := typeCheck("app", exampleTypes+"type Store interface{ "+methods+" }")
	if err != nil {
		t.Fatalf("%s: %v", methods, err)
	}
	store := pkg.Scope().Lookup("Store").Type()
	target := &model.Target{Declared: "Store", Package: "app", Go: store}
	for fn := range store.Underlying().(*types.Interface).Methods() {
		target.Methods = append(target.Methods, describeMethod(fn))
	}
	name, _, _ := strings.Cut(methods, "(")
	return target, target.Methods[slices.IndexFunc(target.Methods, func(m *model.Method) bool { return m.Name == name })]
}

// describeMethod fills in as much of the model as Assign reads.
func describeMethod(fn *types.Func) *model.Method {
	describe := func(tuple *types.Tuple) (vars []*model.Var) {
		for v := range tuple.Variables() {
			vars = append(vars, &model.Var{Name: v.Name(), Named: v.Name() != "", Go: v.Type(), IsContext: shape.IsContext(v.Type())})
		}
		return vars
	}
	sig := fn.Signature()
	m := &model.Method{Name: fn.Name(), Go: fn, Params: describe(sig.Params()), Results: describe(sig.Results())}
	if sig.Variadic() {
		m.Params[len(m.Params)-1].Variadic = true
	}
	if i := slices.IndexFunc(m.Params, func(v *model.Var) bool { return v.IsContext }); i >= 0 {
		m.Context = m.Params[i]
	}
	if n := len(m.Results); n > 0 && shape.IsError(m.Results[n-1].Go) {
		m.Error = m.Results[n-1]
	}
	return m
}

// assign returns the first of the methods, with its role.
func assign(t *testing.T, methods string) *model.Method {
	t.Helper()
	return assignIn(t, model.Edition{}, methods)
}

// assignIn is assign in the given edition.
func assignIn(t *testing.T, edition model.Edition, methods string) *model.Method {
	t.Helper()
	target, m := parseStore(t, methods)
	target.Edition = edition
	Assign(target, target)
	return m
}

func allRules() []rule { return append(slices.Concat(tables...), defaultRule) }

func TestEachRuleDecidesItsExample(t *testing.T) {
	for _, rule := range allRules() {
		m := assignIn(t, model.LatestEdition(), rule.example)
		if m.Rule != rule.name {
			t.Errorf("%s: is %s by %q, want it decided by %q", rule.example, m.Source, m.Rule, rule.name)
		} else if m.Role != rule.role.role || m.Sure != rule.sure {
			t.Errorf("%s: got %s, sure %t; want %s, sure %t", rule.example, m.Role, m.Sure, rule.role.role, rule.sure)
		}
	}
}

func TestNoRuleMatchesItsCounterExample(t *testing.T) {
	for _, rule := range slices.Concat(tables...) {
		target, first := parseStore(t, rule.notExample)
		target.Edition = model.LatestEdition()
		m := newReceiver(target, target).methods[slices.Index(target.Methods, first)]
		if rule.matches(m) {
			t.Errorf("%q matches %s", rule.name, rule.notExample)
		}
	}
}

func TestRulesHaveTheirOwnNames(t *testing.T) {
	seen := map[string]bool{"": true}
	for _, rule := range allRules() {
		if seen[rule.name] {
			t.Errorf("the name %q is empty or taken", rule.name)
		}
		seen[rule.name] = true
	}
}

func TestNoGuessedChangeIsSure(t *testing.T) {
	for _, rule := range allRules() {
		if role := rule.role.role; rule.sure && (role == model.Write || role == model.Idempotent) {
			t.Errorf("%q guesses a sure %s", rule.name, role)
		}
	}
}

func TestOnlyAGuessHasARule(t *testing.T) {
	check := func(m *model.Method, want string) {
		t.Helper()
		if got := fmt.Sprintf("%s %s rule=%q sure=%t", m.Source, m.Role, m.Rule, m.Sure); got != want {
			t.Errorf("%s: got %s, want %s", m.Name, got, want)
		}
	}
	check(assign(t, "Close() error"), `known end rule="" sure=true`)

	target, m := parseStore(t, "Frobnicate(id int) (int, error)")
	for range 2 {
		Assign(target, target)
		check(m, `guessed write rule="nothing says that it only reads" sure=false`)
	}
	m.Role, m.Source = model.Read, model.Declared
	Assign(target, target)
	check(m, `declared read rule="" sure=true`)
}

func TestActsOfDeclaredRoles(t *testing.T) {
	for _, test := range []struct {
		method string
		role   model.Role
		want   model.Act
	}{
		{"Push(item Item) (int, error)", model.Step, model.Sends},
		{"Current() Item", model.Step, model.Peeks},
		{"Rewind() error", model.Step, model.Moves},
		{"NextResult(ctx context.Context, skip int) bool", model.Step, model.Pages},
		{"Pull(into *Item) error", model.Step, model.Receives},
		{"Upcoming() (Item, error)", model.Step, model.Receives},
		{"Offer(item Item) error", model.Step, model.Sends},
		{"Step() error", model.Step, model.Receives},
		{"Step()", model.Step, model.Moves},
		{"Commit(ctx context.Context, message string) error", model.End, model.Commits},
		{"Goodbye() error", model.End, model.Finishes},
	} {
		target, m := parseStore(t, test.method)
		m.Role, m.Source = test.role, model.Declared
		if Assign(target, target); m.Act != test.want {
			t.Errorf("%s, declared %s: got act %d, want %d", test.method, test.role, m.Act, test.want)
		}
	}
}

func TestWithoutMajorVersion(t *testing.T) {
	for name, want := range map[string]string{
		"github.com/jackc/pgx/v5.Conn": "github.com/jackc/pgx.Conn",
		"example.com/vault.Client":     "example.com/vault.Client",
		"io.Reader":                    "io.Reader",
	} {
		if got := withoutMajorVersion(name); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
