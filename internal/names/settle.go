package names

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Settled is a file whose names are final.
type Settled struct {
	Body     string       // the declarations, not yet formatted
	Imports  []ImportSpec // those in use: the standard library's, then the rest
	Declared []string     // top-level names
	Free     Scope        // plain names from outside the file: builtins and helpers
}

// Settle gives every identifier in the Go file src its final name. taken
// holds the names that the user declares in the output package.
//
// The order of precedence is: package-level names and builtins, imports, type
// parameters, parameters and results, and last a kind's own variables. Each
// keeps its name unless it would hide something that is used in its scope.
func Settle(src string, taken Scope) (*Settled, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", src, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	s := &settler{taken: taken, written: map[string]Import{}, final: map[*ast.Ident]string{}}
	out := &Settled{Free: Scope{}}
	declared, start := Scope{}, file.Name.End()
	var decls []*declaration
	for _, decl := range file.Decls {
		if gen, ok := decl.(*ast.GenDecl); ok && gen.Tok == token.IMPORT {
			s.readImports(gen)
			start = gen.End()
			continue
		}
		for _, ident := range topLevel(decl) {
			if name := Plain(ident.Name); name != "_" && name != "init" {
				out.Declared, declared[name] = append(out.Declared, name), true
			}
		}
		d := &declaration{}
		ast.Walk(collector{decl: d}, decl)
		decls = append(decls, d)
	}

	imports := map[string]Import{}
	for _, d := range decls {
		for _, u := range d.uses {
			if imp, ok := s.importOf(u); ok {
				if imports[imp.Path].Name == "" {
					imports[imp.Path] = imp
				}
			} else if r, name := u.role(); r == plain && !declared[name] {
				out.Free[name] = true
			}
		}
	}
	s.importNames, out.Imports = nameImports(imports, func(name string) bool { return taken[name] || declared[name] })
	for _, d := range decls {
		s.settle(d)
	}
	out.Body = s.rewrite(src, fset.File(file.Pos()), start)
	return out, nil
}

type settler struct {
	taken       Scope
	written     map[string]Import // by the name that src imports it under
	importNames map[string]string // by path
	final       map[*ast.Ident]string
}

func (s *settler) readImports(decl *ast.GenDecl) {
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ImportSpec)
		path, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
		imp := Import{Path: path}
		if spec.Name != nil {
			s.written[spec.Name.Name] = imp
		} else {
			s.written[imp.preferred()] = imp
		}
	}
}

func (s *settler) importOf(u *use) (Import, bool) {
	switch r, name := u.role(); {
	case r == imported:
		return packageAt(name)
	case r == plain && u.dotted:
		imp, ok := s.written[name]
		return imp, ok
	}
	return Import{}, false
}

func (s *settler) settle(d *declaration) {
	outer, inBody := Scope{}, map[*function]Scope{}
	for _, fn := range d.functions {
		inBody[fn] = Scope{}
	}
	for _, u := range d.uses {
		r, name := u.role()
		if imp, ok := s.importOf(u); ok {
			name = s.importNames[imp.Path]
		} else if r != plain && r != global {
			continue
		} else if r == plain && name == "any" && s.taken[name] {
			name = "interface{}"
		}
		s.name(u, name)
		outer[name] = true
		if u.inBody {
			inBody[u.fn][name] = true
		}
	}
	typeParams := s.assign(d.uses, typeParam, outer, "Type")
	for fn, scope := range inBody {
		maps.Copy(scope, typeParams)
		s.assign(fn.uses, variable, scope, "Value")
		s.assign(fn.uses, local, scope, "")
	}
}

// assign names the uses that have role r, and returns the names that it gave.
// Those that can keep their name do so first; the rest get suffix.
func (s *settler) assign(uses []*use, r role, scope Scope, suffix string) Scope {
	given, byIdent := Scope{}, map[string]string{}
	for _, rename := range []bool{false, true} {
		for _, u := range uses {
			actual, name := u.role()
			if actual != r {
				continue
			}
			if _, ok := byIdent[u.ident.Name]; !ok && (rename || !scope[name]) {
				if rename {
					name += suffix
				}
				byIdent[u.ident.Name] = scope.Take(name)
			}
			if name, ok := byIdent[u.ident.Name]; ok {
				s.name(u, name)
				given[name] = true
			}
		}
	}
	return given
}

func (s *settler) name(u *use, name string) {
	if name != u.ident.Name {
		s.final[u.ident] = name
	}
}

// rewrite returns src from start on, with the final names. Marks that remain,
// in fields, strings and comments, are dropped.
func (s *settler) rewrite(src string, file *token.File, start token.Pos) string {
	var b strings.Builder
	b.Grow(len(src))
	done := file.Offset(start)
	for _, ident := range slices.SortedFunc(maps.Keys(s.final), func(a, b *ast.Ident) int { return int(a.Pos() - b.Pos()) }) {
		b.WriteString(Plain(src[done:file.Offset(ident.Pos())]))
		b.WriteString(s.final[ident])
		done = file.Offset(ident.End())
	}
	b.WriteString(Plain(src[done:]))
	return b.String()
}
