// Package skim finds the top-level declarations of a Go file without parsing
// it, so that only those that matter need be parsed. It tolerates broken code.
package skim

import (
	"bytes"
	"go/build/constraint"
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/decogen/decogen/internal/emit"
)

// A File is a Go source file and an index of it.
type File struct {
	Path      string
	Src       []byte
	Package   string // empty if there is no package clause
	Generated bool   // by decogen
	Imports   []Import
	Decls     []*Decl // types, functions, constants and variables

	clause int // offset of the package clause
}

// An Import is an import of a file. Name is empty unless one is written.
type Import struct{ Name, Path string }

// A Decl is a top-level declaration, with its comments.
type Decl struct {
	File      *File
	Kind      token.Token // TYPE, FUNC, CONST or VAR
	Names     []Name
	Receiver  string // for a method, the name of its type
	Generic   bool   // a function or method with type parameters of its own
	Interface bool   // it reads "type Name interface {"

	start, keyword, end int
	body, bodyEnd       int // the braces of a function, or of a plain struct or interface
}

// A Name is a name that a Decl declares.
type Name struct {
	Text   string
	Offset int
	Alias  bool
}

// Read indexes src.
func Read(path string, src []byte) *File {
	f := &File{Path: path, Src: src}
	decls, balanced := split(src, false)
	if !balanced {
		decls, _ = split(src, true)
	}
	for _, d := range decls {
		d.File = f
		switch d.Kind {
		case token.PACKAGE:
			if f.Package == "" && len(d.Names) > 0 {
				f.Package, f.clause = d.Names[0].Text, d.keyword
			}
		case token.IMPORT:
			f.readImports(src[d.keyword:d.end])
		default:
			f.Decls = append(f.Decls, d)
		}
	}
	if f.Package != "" {
		src = src[:f.clause]
	}
	f.Generated = emit.Generated(src)
	return f
}

func (f *File) readImports(src []byte) {
	name := ""
	tokens(src, func(tok token.Token, text string) {
		switch tok {
		case token.IDENT:
			name = text
		case token.PERIOD:
			name = "."
		case token.STRING:
			if path, err := strconv.Unquote(text); err == nil {
				f.Imports = append(f.Imports, Import{name, path})
			}
			name = ""
		default:
			name = ""
		}
	})
}

func tokens(src []byte, visit func(token.Token, string)) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(src)), src, nil, 0)
	for _, tok, text := s.Scan(); tok != token.EOF; _, tok, text = s.Scan() {
		visit(tok, text)
	}
}

// Test reports whether f is a test file.
func (f *File) Test() bool { return strings.HasSuffix(f.Path, "_test.go") }

// Cgo reports whether f imports "C".
func (f *File) Cgo() bool { return slices.Contains(f.Imports, Import{Path: "C"}) }

// Position returns the line and column of offset.
func (f *File) Position(offset int) token.Position {
	before := f.Src[:offset]
	return token.Position{Filename: f.Path, Line: 1 + bytes.Count(before, []byte{'\n'}), Column: offset - bytes.LastIndexByte(before, '\n')}
}

// Position returns where d declares name, which is one of its Names.
func (d *Decl) Position(name string) token.Position {
	i := slices.IndexFunc(d.Names, func(n Name) bool { return n.Text == name })
	return d.File.Position(d.Names[i].Offset)
}

// Clause returns the position of the package clause.
func (f *File) Clause() token.Position { return f.Position(f.clause) }

// Constraint returns the file's //go:build expression, or nil.
func (f *File) Constraint() constraint.Expr {
	for line := range strings.Lines(emit.Text(f.Src[:f.clause])) {
		if line = strings.TrimSpace(line); constraint.IsGoBuild(line) {
			if expr, err := constraint.Parse(line); err == nil {
				return expr
			}
		}
	}
	return nil
}

// Reduce returns a file that has only the given imports and declarations, each
// declaration on its own lines still. decls must be in order. The braces
// of each are emptied unless inside returns true for it.
func (f *File) Reduce(imports []Import, decls []*Decl, inside func(*Decl) bool) []byte {
	var b bytes.Buffer
	b.WriteString("package " + f.Package)
	for _, imp := range imports {
		b.WriteString("; import " + imp.Name + " " + strconv.Quote(imp.Path))
	}
	b.WriteByte(';')
	skip := func(from, to int) {
		b.Write(bytes.Repeat([]byte{'\n'}, bytes.Count(f.Src[from:to], []byte{'\n'})))
	}
	done := 0
	for _, d := range decls {
		skip(done, d.start)
		done = d.start
		if d.body > 0 && !inside(d) {
			b.Write(f.Src[done : d.body+1])
			skip(d.body, d.bodyEnd)
			done = d.bodyEnd
		}
		b.Write(f.Src[done:d.end])
		done = d.end
	}
	return b.Bytes()
}

// A Ref is a name that a declaration may refer to.
type Ref struct {
	Name  string
	Dot   string // what follows in "Name.Dot"
	Value bool   // it stands where a constant, variable or function may
}

// Refs calls visit with every name that d may refer to, and some more. It
// looks within its braces only if inside is set.
func (d *Decl) Refs(inside bool, visit func(Ref)) {
	end := d.end
	if d.body > 0 && !inside {
		end = d.body
	}
	values := inside && d.Kind == token.FUNC || d.Kind == token.CONST || d.Kind == token.VAR
	var ref Ref
	previous, brackets := token.ILLEGAL, 0
	flush := func() {
		if ref.Name != "" {
			visit(ref)
		}
		ref = Ref{}
	}
	tokens(d.File.Src[d.keyword:end], func(tok token.Token, text string) {
		switch {
		case tok == token.IDENT && previous == token.PERIOD:
			ref.Dot = text
			flush()
		case tok == token.IDENT:
			flush()
			ref = Ref{Name: text, Value: values || brackets > 0}
		case tok == token.LBRACK:
			flush()
			brackets++
		case tok == token.RBRACK:
			flush()
			brackets--
		case tok != token.PERIOD:
			flush()
		}
		previous = tok
	})
	flush()
}

// Struct reports whether d reads "type Name struct {".
func (d *Decl) Struct() bool { return d.Kind == token.TYPE && d.body > 0 && !d.Interface }

// Above returns the lines between d and the declaration before it, and the number of the first.
func (d *Decl) Above() (lines []string, first int) {
	return slices.Collect(strings.Lines(string(d.File.Src[d.start:d.keyword]))), d.File.Position(d.start).Line
}

// Text returns the source of d, without the comment above it.
func (d *Decl) Text() []byte { return d.File.Src[d.keyword:d.end] }

// Bytes returns what the literals in d make together, if it declares a string or a slice of bytes.
func (d *Decl) Bytes() (data []byte) {
	tokens(d.Text(), func(tok token.Token, text string) {
		if s, err := strconv.Unquote(text); tok == token.STRING && err == nil {
			data = append(data, s...)
		} else if n, err := strconv.ParseUint(text, 0, 8); tok == token.INT && err == nil {
			data = append(data, byte(n))
		}
	})
	return data
}
