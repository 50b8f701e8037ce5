// Package compile_test checks that what every kind writes compiles, for inputs
// of every shape.
package compile_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

// everything asks for all the kinds, and both templates.
func everything(dir string, types ...string) generator.Request {
	return generator.Request{Dir: dir, Types: types, Kinds: testutil.Kinds(), Cache: []string{"*"}, Follow: []string{"*"}, Stream: []string{"*"}, Tags: []string{"extra"},
		Templates: []string{testutil.Root("cmd/decogen/starter.tmpl"), testutil.Root("testdata/templates/every-helper.tmpl")}}
}

// refusals holds the cause for each case that cannot be generated elsewhere.
var refusals = map[string]string{
	"anonstructprivate": "unexported field low",
	"cgotype":           "uses a C type",
	"internaltype":      "internal package",
	"mainpkg":           "package main",
	"testfile":          "test file",
	"unexportedmethod":  "Subject.flush is unexported",
	"unexportedtype":    "unexportedtype.cursor is unexported",
}

func TestCases(t *testing.T) {
	testutil.Sweep(t)
	t.Parallel()
	root := testutil.Module(t, "example.com/cases", "integration")
	var requests []generator.Request
	for _, name := range testutil.Cases(t, root) {
		here := everything(filepath.Join(root, name), "Subject")
		elsewhere := here
		elsewhere.Out = filepath.Join(root, "elsewhere", name, "out.go")
		elsewhere.Values, elsewhere.Table, elsewhere.JoinsTx = "ids", true, true
		elsewhere.Edition = 3
		cause, refused := refusals[name]
		if name != "cgotype" {
			requests = append(requests, here)
		}
		if !refused {
			requests = append(requests, elsewhere)
			continue
		}
		_, err := generator.Generate(t.Context(), elsewhere)
		if want := regexp.MustCompile(`subject(_test)?\.go:\d+:\d+: .*` + cause); err == nil || !want.MatchString(err.Error()) {
			t.Errorf("%s into another package: got %v, want %s", name, err, want)
		}
	}
	testutil.Generate(t, requests...)
	testutil.Go(t, root, "vet", "-tags=extra", "./...")
	testutil.Go(t, root, "vet", "./buildtag")

	if out := testutil.Read(t, root, "buildtag/subject_decogen.go"); !strings.Contains(out, "\n//go:build extra\n") {
		t.Error("buildtag: the constraint was not carried over")
	}
	entries, err := os.ReadDir(filepath.Join(root, "testfile"))
	testutil.Must(t, err)
	for _, entry := range entries {
		if name := entry.Name(); name != "row.go" && !strings.HasSuffix(name, "_test.go") {
			t.Errorf("testfile: %s is not a test file", name)
		}
	}
}

// Each kind must stand alone: no import or part of the support package may come only with another.
func TestEachKindAlone(t *testing.T) {
	testutil.Sweep(t)
	t.Parallel()
	root := testutil.Module(t, "example.com/cases", "integration")
	testutil.Cases(t, root)
	var requests []generator.Request
	for _, kind := range testutil.Kinds() {
		for _, name := range []string{"emptyiface", "errorshapes", "noresults"} {
			request := generator.Request{Dir: filepath.Join(root, name), Types: []string{"Subject"}, Kinds: []string{kind}, Out: "../" + kind + "/" + name + "/", Support: "../" + kind + "/support"}
			if kind == "cache" {
				request.Cache = []string{"*"}
			}
			requests = append(requests, request)
		}
	}
	testutil.Generate(t, requests...)
	testutil.Go(t, root, "vet", "./...")
}

func TestOtherTargets(t *testing.T) {
	testutil.Sweep(t)
	t.Parallel()
	root := testutil.Module(t, "example.com/targets", "integration")
	testutil.Must(t, os.CopyFS(root, os.DirFS(testutil.Root("testdata", "targets"))))
	local := everything(root, "Handler", "Factorial", "Map", "Mapper", "Queue", "Outer", "Pointer", "Names", "store", "Store", "Odd", "Blank", "Sealed")
	local.Out = "all.go"
	optional := everything(root, "Body")
	optional.Optional = []string{"io.WriterTo", "io.ReadCloser", "io.ReadSeekCloser", "Resetter", "net.Error"}
	mixed := everything(root, "Queue", "Blank", "Sealed") // generic, concrete and sealed
	mixed.Optional, mixed.Out = []string{"io.Closer", "Resetter"}, "optional/out.go"
	graph := everything(filepath.Join(root, "graph"), "Repo", "Node", "Rows", "Factory", "Writer")
	graph.Follow, graph.Optional = []string{"*", "io/fs.File", "net.Conn"}, []string{"File:io/fs.ReadDirFile", "Cursor:io.Closer"}
	plain := everything(filepath.Join(root, "graph"), "Repo", "Node", "Rows", "Factory", "Writer")
	plain.Follow, plain.Out = nil, "unfollowed/"
	graph.Table, mixed.Table, mixed.Values = true, true, "named"
	requests := []generator.Request{local, optional, mixed, graph, plain, everything(filepath.Join(root, "shadows"), "Subject")}
	for _, target := range []string{"container/list.List", "sync.Map", "database/sql.DB", "net/http.HandlerFunc", "net/http.Client",
		"strings.Cut", "slices.Index", "sync/atomic.Pointer", "iter.Seq2", "./facade.Client"} {
		dot := strings.LastIndex(target, ".")
		request := everything(root, target[dot+1:])
		request.From, request.Out = target[:dot], "foreign/"+strings.ToLower(target[dot+1:])+"/"+filepath.Base(target[:dot])+"/"
		requests = append(requests, request)
	}
	testutil.Generate(t, requests...)
	testutil.Go(t, root, "vet", "./...")
}
