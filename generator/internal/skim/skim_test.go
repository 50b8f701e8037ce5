package skim

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func summary(f *File) (names []string) {
	for _, imp := range f.Imports {
		names = append(names, imp.Name+" "+imp.Path)
	}
	for _, d := range f.Decls {
		for _, name := range d.Names {
			names = append(names, fmt.Sprint(d.Kind, " ", d.Receiver, ".", name.Text))
		}
	}
	return names
}

// parsedSummary is summary, by way of the parser.
func parsedSummary(src []byte) (names []string, _ error) {
	file, err := parser.ParseFile(token.NewFileSet(), "", src, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for _, imp := range file.Imports {
		path, _ := strconv.Unquote(imp.Path.Value)
		names = append(names, strings.TrimSuffix(fmt.Sprint(imp.Name), "<nil>")+" "+path)
	}
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok {
			receiver := ""
			if fn.Recv != nil {
				for node := range ast.Preorder(fn.Recv.List[0].Type) {
					if ident, ok := node.(*ast.Ident); ok && receiver == "" {
						receiver = ident.Name
					}
				}
			}
			names = append(names, "func "+receiver+"."+fn.Name.Name)
			continue
		}
		gen := decl.(*ast.GenDecl)
		for _, spec := range gen.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, "type ."+spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					names = append(names, fmt.Sprint(gen.Tok, " .", name.Name))
				}
			}
		}
	}
	return names, nil
}

func agree(t *testing.T, name string, src []byte) {
	t.Helper()
	want, err := parsedSummary(src)
	if err != nil {
		t.Fatal(name, err)
	}
	f := Read(name, src)
	for what, got := range map[string][]string{
		"the index": summary(f),
		"the reduced file": func() []string {
			names, _ := parsedSummary(f.Reduce(f.Imports, f.Decls, func(*Decl) bool { return false }))
			return names
		}(),
	} {
		if !slices.Equal(got, want) {
			t.Errorf("%s: %s has\n%.500s\nwant\n%.500s", name, what, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
}

func TestAgreesWithTheParserOnTheStandardLibrary(t *testing.T) {
	files := 0
	err := filepath.WalkDir(filepath.Join(build.Default.GOROOT, "src")+"/", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Name() == "testdata" || entry.Name() == "cmd" {
			return fs.SkipDir
		}
		if entry.IsDir() || !strings.HasSuffix(path, ".go") {
			return nil
		}
		src, err := os.ReadFile(path)
		files++
		agree(t, path, src)
		return err
	})
	if err != nil || files < 1000 {
		t.Fatalf("read %d files: %v", files, err)
	}
}

func TestOddLayouts(t *testing.T) {
	for _, src := range []string{
		"package p; import \"a\"; type A int; func f() {}; var x, y = 1, 2",
		"\ufeffpackage p\r\n\r\nimport (\r\n\t. \"a\"\r\n)\r\ntype\r\nA struct{}\r\n",
		"package p\nfunc f() {\nvar inner int\ntype local int\n}\nvar g =\nfunc() {}\nvar a,\nb int",
		"package p\nvar s = `\nfunc fake() {\n`\n/*\ntype no int {\n*/\nconst r = '\\''\nconst q = \"\\\"{\"",
		"package p\nfunc ((*T)) M() {}\nfunc (t (T[A, B])) N() interface{ X() } { return nil }\nfunc asm() struct{ a int }",
		"package p\ntype (\n\tA = int // c\n\tB[T any] struct {\n\t\tx int\n\t}; C int\n)\nconst (\n\ta = 1 +\n\t\tb\n\tc, d\n)",
		"package p\nconst half = 1.\nfunc f() {}\nconst (\n\ta = 2.\n\tb = x.\n\t\ty\n)",
		"package p\nvar x = 1 /* a\nb */ func f() {}\nvar (\n\ta int /*\n*/ b int\n)",
	} {
		agree(t, src, []byte(src))
	}
}

func TestBrokenCodeHidesNothingAfterIt(t *testing.T) {
	for _, broken := range []string{"func f() {\n\tif x {\n}", "func f() }}}", "var s = \"open", "import (\n\t\"a\"", "type T struct {", "var x ="} {
		f := Read("", []byte("package p\n"+broken+"\n\ntype Store interface{}\n"))
		if !slices.Contains(summary(f), "type .Store") {
			t.Errorf("after %q: found %v", broken, summary(f))
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("package p\nimport \"a\"\n// c\ntype A struct{ x int }\nfunc (a *A) M() {}\nvar (\n\tb, c = 1, 2\n)")
	f.Fuzz(func(t *testing.T, src string) {
		file := Read("", []byte(src))
		for _, d := range file.Decls {
			d.Refs(false, func(Ref) {})
		}
		if reduced := file.Reduce(nil, file.Decls, func(*Decl) bool { return false }); strings.Count(string(reduced), "\n") > strings.Count(src, "\n") {
			t.Errorf("lines moved in %q", reduced)
		}
	})
}
