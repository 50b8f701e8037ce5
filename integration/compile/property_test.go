package compile_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
	"pgregory.net/rapid"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/testutil"
)

var (
	variableNames = strings.Fields(`_ ctx err d d2 o s i v ok next opts args call key value member done outcome first failure refusal
		settled tries timeout cancel target tape methods base layer layers result0 arg1 len append nil true false new make panic recover
		string error any int bool context time slog fmt cmp sync url user User Subject T K decogenValue decogenString password decogen inner called limit shown attrs failed watch größe 名前`)
	methodNames = strings.Fields(`Get get Unwrap Wrap Next next opts log tree tape pool policy state Before After OnError Around aroundGet
		BeforeGet GetKey GetTimeout Timeout Clear Stats Snapshot DecogenKind decogenUnwrap Subject layer getCache getSpans inner mark followTx DecogenOwn Close Read Recv Call Ünï _x`)
	typeParamNames = strings.Fields(`T K d o s next ctx err context time slog len nil Ctx call base layer v target`)
	globalNames    = strings.Fields(`context time fmt slog reflect errors cmp sync atomic io json debug strings runtime os otel trace
		metric backoff otter prometheus min max clear copy delete cap print d o next args call stdtime decogen decocache`)
	leafTypes = strings.Fields(`int string bool float32 float64 uint8 complex128 []byte any error User *User user Enum Alias *Fault
		stdctx.Context clock.Duration clock.Time *link.URL stdio.Reader Pair[int,User] struct{} unsafe.Pointer
		Tx Tx Cursor[User] stdio.ReadCloser Reply *Request`)
)

const prelude = `package subject

import (
	stdctx "context"
	stdio "io"
	link "net/url"
	clock "time"
	"unsafe"
)

type (
	User struct{ Name string }
	user struct{}
	Enum int
	Alias = map[string]User
	Fault struct{}
	Pair[A comparable, B any] struct{ A A; B B }
	Tx interface{ Commit() error; Rollback() error; Nested(stdctx.Context, func(Tx) error) (Cursor[int], error) }
	Cursor[E any] interface{ Next() bool; Err() error; Value() E; Owner() Tx; Close() }
	Reply struct{ Body stdio.ReadWriteCloser }
	Request struct{}
	_ func(stdctx.Context, stdio.Reader, link.URL, clock.Time, unsafe.Pointer)
)

func (User) Validate() error { return nil }
func (*Fault) Error() string { return "" }
func (Enum) String() string { return "" }
func (*Request) Context() stdctx.Context { return nil }
func (r *Request) WithContext(stdctx.Context) *Request { return r }
`

func randomType(t *rapid.T, leaves []string, depth int) string {
	shapes := []string{"%s", "%s", "%s", "*%s", "[]%s", "[2]%s", "map[string]%s", "chan (%s)", "<-chan %s", "chan<- %s", "func(len ...%s) error",
		"func() (next %s)", "struct{ ctx %s `json:\"a\"` }", "interface{ call(nil %s) }", "Pair[string, %s]", "func(func(%s) bool)", "[]func(each %s)"}
	if depth == 0 {
		return rapid.SampledFrom(leaves).Draw(t, "leaf")
	}
	return fmt.Sprintf(rapid.SampledFrom(shapes).Draw(t, "shape"), randomType(t, leaves, rapid.IntRange(0, depth-1).Draw(t, "depth")))
}

func distinct(t *rapid.T, from []string, least, most int) []string {
	return rapid.SliceOfNDistinct(rapid.SampledFrom(from), least, most, rapid.ID).Draw(t, "names")
}

func randomSignature(t *rapid.T, leaves []string) string {
	free := distinct(t, variableNames, 8, 8)
	list := func(count int, first, last string) string {
		named, vars := rapid.Bool().Draw(t, "named"), make([]string, count)
		for i := range vars {
			switch vars[i] = randomType(t, leaves, rapid.IntRange(0, 2).Draw(t, "depth")); {
			case i == 0 && first != "":
				vars[i] = first
			case i == count-1 && last != "":
				vars[i] = strings.ReplaceAll(last, "%s", vars[i])
			}
			if named {
				vars[i], free = free[0]+" "+vars[i], free[1:]
			}
		}
		return "(" + strings.Join(vars, ", ") + ")"
	}
	pick := func(options ...string) string { return rapid.SampledFrom(options).Draw(t, "special") }
	return list(rapid.IntRange(0, 4).Draw(t, "params"), pick("", "stdctx.Context"), pick("", "", "...%s")) +
		list(rapid.IntRange(0, 3).Draw(t, "results"), "", pick("", "error", "error", "*Fault"))
}

func randomSource(t *rapid.T) string {
	var b strings.Builder
	b.WriteString(prelude)
	for _, name := range distinct(t, globalNames, 0, 6) {
		fmt.Fprintf(&b, "var %s int\n", name)
	}
	params := distinct(t, typeParamNames, 0, 2)
	leaves, head := slices.Concat(leafTypes, params, params), "Subject"
	if len(params) > 0 {
		head += "[" + strings.Join(params, ", ") + " " + rapid.SampledFrom([]string{"any", "comparable", "~int | ~string", "error"}).Draw(t, "constraint") + "]"
	}
	switch rapid.IntRange(0, 5).Draw(t, "form") {
	case 0:
		fmt.Fprintf(&b, "type %s func%s\n", head, randomSignature(t, leaves))
	default:
		fmt.Fprintf(&b, "type %s interface {\n", head)
		for _, name := range distinct(t, methodNames, 1, 5) {
			fmt.Fprintf(&b, "\t%s%s\n", name, randomSignature(t, leaves))
		}
		b.WriteString("}\n")
	}
	return b.String()
}

type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) {
	if i[path] == nil {
		return nil, fmt.Errorf("%s was not loaded", path)
	}
	return i[path], nil
}

func TestRandomInterfaces(t *testing.T) {
	testutil.Sweep(t)
	if flag.Lookup("rapid.seed").Value.String() == "0" { // pass -rapid.seed and -rapid.checks to explore
		testutil.Must(t, flag.Set("rapid.seed", "1"))
		testutil.Must(t, flag.Set("rapid.checks", "40"))
	}
	testutil.Must(t, flag.Set("rapid.nofailfile", "true"))
	root := testutil.Module(t, "example.com/subject", "integration")
	testutil.Write(t, root, map[string]string{"seed/seed.go": testutil.Read(t, testutil.Root("testdata/compat/support1/store.go"))})
	seed := everything(filepath.Join(root, "seed"), "Store") // it needs every adapter
	seed.Templates, seed.Cache, seed.ImportSupport = nil, nil, true
	testutil.Generate(t, seed)
	const support = "github.com/decogen/decogen/support/"
	pkgs, err := packages.Load(&packages.Config{Dir: root, Mode: packages.NeedName | packages.NeedTypes},
		slices.AppendSeq([]string{"std", "./internal/decogen/...", support + "decogen", support + "deco"}, maps.Keys(names.Libraries))...)
	testutil.Must(t, err)
	imports := importer{}
	for _, pkg := range pkgs {
		imports[pkg.PkgPath] = pkg.Types
	}

	rapid.Check(t, func(r *rapid.T) {
		source := randomSource(r)
		testutil.Write(t, root, map[string]string{"subject.go": source})
		request := everything(root, "Subject")
		if rapid.Bool().Draw(r, "follows nothing") {
			request.Follow = nil
		}
		request.Values, request.Table = rapid.SampledFrom([]string{"all", "ids", "named"}).Draw(r, "values"), true
		request.Edition = rapid.IntRange(1, 3).Draw(r, "edition")
		request.JoinsTx, request.ImportSupport = rapid.Bool().Draw(r, "joins"), true
		result, err := generator.Generate(t.Context(), request)
		if err != nil {
			r.Fatalf("%v\n%s", err, source)
		}
		fset := token.NewFileSet()
		var files []*ast.File
		for _, file := range append(result.Files[:1], generator.File{Path: "subject.go", Content: []byte(source)}) {
			parsed, err := parser.ParseFile(fset, file.Path, file.Content, parser.SkipObjectResolution)
			if err != nil {
				r.Fatalf("%v\n%s", err, source)
			}
			files = append(files, parsed)
		}
		if _, err := (&types.Config{Importer: imports, GoVersion: "go1.22"}).Check("subject", fset, files, nil); err != nil {
			r.Fatalf("%v\n%s", err, source)
		}
	})
}
