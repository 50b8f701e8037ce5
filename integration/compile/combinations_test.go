package compile_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

var combinationSeed = flag.Uint64("combinations.seed", 1, "the seed of TestCombinations")

// A shape is a target in testdata/shapes.go, with the flags that are legal for it alone.
type shape struct {
	target         string
	read, write    string // methods to cache, and to clear the cache
	follow, stream []string
	show           []string
}

var shapes = []shape{
	{target: "Plain", read: "Get", write: "Put", show: []string{"Put.user", "Put.user.Team.Slug", "List.since", "Get.result0.Email"}},
	{target: "Bank", read: "Get", write: "Put", follow: []string{"Account", "*"}, show: []string{"user.Email", "Login.user"}},
	{target: "Repo", read: "Get*", write: "Put*", follow: []string{"Tx", "Repo", "*"}, show: []string{"With.tenant"}},
	{target: "Tx", read: "Get", write: "Put", follow: []string{"Tx", "Repo", "*"}},
	{target: "Manager", read: "Get", write: "Put", follow: []string{"Tx", "*"}},
	{target: "Conn", read: "Get", write: "Put", follow: []string{"Account", "*"}},
	{target: "Files", read: "Get", write: "Put", stream: []string{"All", "Open", "Do"}, show: []string{"Open.path"}},
	{target: "Table", read: "Get", write: "Put", follow: []string{"Table"}, show: []string{"Put.value"}},
	{target: "Client", read: "Get", write: "Put", follow: []string{"Tx", "*"}},
	{target: "Lookup", read: "Call", show: []string{"result0"}},
}

// A picker makes random choices.
type picker struct{ *rand.Rand }

func (p picker) coin() bool { return p.IntN(2) == 0 }

// some returns each of options with a chance of one in three.
func (p picker) some(options ...string) []string {
	return slices.DeleteFunc(slices.Clone(options), func(string) bool { return p.IntN(3) > 0 })
}

func (p picker) one(options ...string) string { return options[p.IntN(len(options))] }

// request returns a random request for s, in which every rule matches something.
func (p picker) request(s shape) generator.Request {
	r := generator.Request{
		Types: []string{s.target}, Kinds: append(p.some(testutil.Kinds()...), p.one(testutil.Kinds()...)), ImportSupport: true,
		Edition: 1 + p.IntN(3), Values: p.one("", "all", "ids", "named"), JoinsTx: p.coin(), Table: p.coin(),
		Follow: p.some(s.follow...), Stream: p.some(s.stream...), Show: p.some(s.show...),
		Keys: p.some("path", "slug"), Redact: p.some("key:tenant", "Role"), Signal: p.some("ErrGone", "io.EOF", "Fault", "IsGone"),
		Fails: p.some("Rejected", s.read+":Rejected"),
	}
	if len(s.follow) > 0 && p.coin() {
		r.Follow = append(r.Follow, s.follow[0])
	}
	kind := p.one(r.Kinds...)
	r.Skip, r.Force = p.some(kind+":"+s.read), p.some(p.one(r.Kinds...)+":*")
	r.Role = p.some(p.one("read", "idempotent", "write") + ":" + s.read)
	for _, method := range p.some(r.Stream...) {
		r.Force = append(r.Force, kind+":"+method+".stream")
	}
	if slices.Contains(r.Kinds, "cache") {
		r.Cache = []string{p.one(s.read, "*")}
		if s.write != "" {
			r.Invalidate = p.some(s.write, s.write)
		}
		r.Entity = p.some("key=" + s.read + ".id")
		if s.target != "Table" { // whose result has no fields
			r.Entity = append(r.Entity, p.some("user="+s.read+".result0.ID")...)
		}
		if len(r.Invalidate) > 0 {
			r.Entity = append(r.Entity, p.some("user=user.ID", "team=Put.user.Team.ID", "role=user.Role")...)
			r.Redact = slices.DeleteFunc(r.Redact, func(name string) bool { return name == "Role" }) // an entity may not be a secret
		}
	}
	if slices.Contains(r.Kinds, "otel") && s.target != "Table" {
		r.Attr = p.some("id")
	}
	return r
}

// Any legal combination of flags, kinds and editions gives code that compiles.
func TestCombinations(t *testing.T) {
	count := 600
	if testing.Short() {
		count = 80
	}
	root, p := testutil.Module(t, "example.com/app", "integration"), picker{rand.New(rand.NewPCG(*combinationSeed, 1))}
	source := testutil.Read(t, "testdata", "shapes.go")
	testutil.Write(t, root, map[string]string{"shapes.go": source})
	requests := make([]generator.Request, count)
	for i := range requests {
		requests[i] = p.request(shapes[i%len(shapes)])
		requests[i].Dir, requests[i].Name, requests[i].Out = root, fmt.Sprint("Case", i), fmt.Sprintf("case%d.go", i)
	}
	result, err := generator.Generate(t.Context(), requests...)
	testutil.Must(t, err)

	fset := token.NewFileSet()
	parse := func(path string, src []byte) *ast.File {
		file, err := parser.ParseFile(fset, path, src, parser.SkipObjectResolution)
		testutil.Must(t, err)
		return file
	}
	shared, outputs := parse("shapes.go", []byte(source)), map[string]*ast.File{}
	for _, file := range result.Files {
		if filepath.Dir(file.Path) == root {
			outputs[filepath.Base(file.Path)] = parse(filepath.Base(file.Path), file.Content)
		} else {
			testutil.Must(t, generator.Write(file))
		}
	}
	config := types.Config{Importer: importsOf(t, root, append(slices.Collect(maps.Values(outputs)), shared)), GoVersion: "go1.22"}
	for _, request := range requests {
		if _, err := config.Check("shapes", fset, []*ast.File{shared, outputs[request.Out]}, nil); err != nil {
			t.Errorf("%v\n%+v", err, request)
		}
	}
}

// importsOf loads the packages that files import, in the module at root.
func importsOf(t *testing.T, root string, files []*ast.File) importer {
	t.Helper()
	paths := map[string]bool{}
	for _, file := range files {
		for _, spec := range file.Imports {
			path, err := strconv.Unquote(spec.Path.Value)
			testutil.Must(t, err)
			paths[path] = true
		}
	}
	// With -race, the libraries are those that the tests of the kinds have compiled already.
	config := &packages.Config{Dir: root, Mode: packages.NeedName | packages.NeedTypes, BuildFlags: []string{"-race"}}
	pkgs, err := packages.Load(config, slices.Collect(maps.Keys(paths))...)
	testutil.Must(t, err)
	imports := importer{}
	for _, pkg := range pkgs {
		for _, problem := range pkg.Errors {
			t.Fatalf("%s: %s", pkg.PkgPath, strings.TrimSpace(problem.Msg))
		}
		imports[pkg.PkgPath] = pkg.Types
	}
	return imports
}
