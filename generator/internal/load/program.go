package load

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator/internal/skim"
)

// A Program is a set of declarations that were type-checked together.
type Program struct {
	loader  *Loader
	catalog *catalog
	tested  *packages.Package // the package whose test files count, if any

	roots    []*unit
	units    map[string]*unit   // by import path
	external *unit              // the external test package of tested
	sources  map[string]*source // by file name

	fset     *token.FileSet
	sizes    types.Sizes
	syntax   map[*token.File]*ast.File
	comments map[*ast.File]map[token.Pos][]*ast.CommentGroup
	faults   []Fault

	constants map[*types.TypeName][]Constant // those that have been asked for
}

// A Fault is a syntax or type error in the user's code.
type Fault struct {
	Pos     token.Position
	Message string
}

func (l *Loader) newProgram(c *catalog, tested *packages.Package) *Program {
	return &Program{loader: l, catalog: c, tested: tested,
		units: map[string]*unit{}, sources: map[string]*source{},
		fset: token.NewFileSet(), syntax: map[*token.File]*ast.File{},
		comments: map[*ast.File]map[token.Pos][]*ast.CommentGroup{}, constants: map[*types.TypeName][]Constant{}}
}

// Position returns where pos is, whatever //line comments say.
func (p *Program) Position(pos token.Pos) token.Position { return p.fset.PositionFor(pos, false) }

// File returns the file that holds pos, or nil.
func (p *Program) File(pos token.Pos) *skim.File {
	if s := p.sources[p.Position(pos).Filename]; s != nil {
		return s.File
	}
	return nil
}

// PackageName returns the name of the package at importPath, which the program has reached.
func (p *Program) PackageName(importPath string) string {
	if u := p.units[importPath]; u != nil {
		return u.name
	}
	return path.Base(importPath)
}

// ImportChain returns the imports by which one package depends on another, or
// nil. cleared carries what was learnt between calls with the same to.
func (p *Program) ImportChain(from, to string, cleared map[string]bool) []string {
	return p.catalog.chain(from, to, cleared)
}

// GenericMethods returns the exported methods of t that have type parameters,
// promoted ones too. The Go that built this program may not know of such methods,
// so they are in no method set.
func (p *Program) GenericMethods(t types.Type) (decls []*skim.Decl) {
	seen := map[types.Type]bool{}
	for queue := []types.Type{t}; len(queue) > 0; queue = queue[1:] {
		t := types.Unalias(queue[0])
		if pointer, ok := t.(*types.Pointer); ok {
			t = types.Unalias(pointer.Elem())
		}
		named, ok := t.(*types.Named)
		if !ok || seen[named.Origin()] || named.Obj().Pkg() == nil || p.units[named.Obj().Pkg().Path()] == nil {
			continue
		}
		seen[named.Origin()] = true
		decls = append(decls, p.units[named.Obj().Pkg().Path()].generic[named.Obj().Name()]...)
		if structure, ok := named.Underlying().(*types.Struct); ok {
			for field := range structure.Fields() {
				if field.Embedded() {
					queue = append(queue, field.Type())
				}
			}
		}
	}
	return slices.DeleteFunc(decls, func(d *skim.Decl) bool { return !token.IsExported(d.Names[0].Text) })
}

// Comments returns the comments above and beside the declaration of obj.
func (p *Program) Comments(obj types.Object) []*ast.CommentGroup {
	file := p.syntax[p.fset.File(obj.Pos())]
	if file == nil {
		return nil
	}
	if p.comments[file] == nil {
		index := map[token.Pos][]*ast.CommentGroup{}
		ast.Inspect(file, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncDecl:
				index[n.Name.Pos()] = []*ast.CommentGroup{n.Doc}
				return false
			case *ast.GenDecl:
				if !n.Lparen.IsValid() && len(n.Specs) == 1 {
					index[n.Specs[0].Pos()] = []*ast.CommentGroup{n.Doc}
				}
			case *ast.TypeSpec:
				index[n.Pos()] = append(index[n.Pos()], n.Doc, n.Comment)
			case *ast.Field:
				if len(n.Names) == 1 {
					index[n.Pos()] = []*ast.CommentGroup{n.Doc, n.Comment}
				}
			}
			return true
		})
		p.comments[file] = index
	}
	return slices.DeleteFunc(slices.Clone(p.comments[file][obj.Pos()]), func(g *ast.CommentGroup) bool { return g == nil })
}

// CommentsWithin returns the comments in and around the declaration of obj.
func (p *Program) CommentsWithin(obj types.Object) []*ast.CommentGroup {
	groups := p.Comments(obj)
	if file, start, end := p.extent(obj); file != nil {
		for _, group := range file.Comments {
			if start < group.Pos() && group.End() < end {
				groups = append(groups, group)
			}
		}
	}
	return groups
}

// extent finds the type or the function's signature that obj declares.
func (p *Program) extent(obj types.Object) (file *ast.File, start, end token.Pos) {
	file = p.syntax[p.fset.File(obj.Pos())]
	if file == nil {
		return nil, 0, 0
	}
	i, _ := slices.BinarySearchFunc(file.Decls, obj.Pos(), func(d ast.Decl, pos token.Pos) int { return int(d.Pos() - pos) })
	if i == 0 {
		return nil, 0, 0
	}
	switch decl := file.Decls[i-1].(type) {
	case *ast.FuncDecl:
		return file, obj.Pos(), decl.Type.End()
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			if spec.Pos() == obj.Pos() {
				return file, spec.Pos(), spec.End()
			}
		}
	}
	return nil, 0, 0
}

// Faults returns the errors in the declaration of obj, a type or function.
func (p *Program) Faults(obj types.Object) (faults []Fault) {
	file, start, end := p.extent(obj)
	if file == nil {
		return nil
	}
	first, last := p.Position(start), p.Position(min(end, file.FileEnd))
	for _, f := range p.faults {
		within := f.Pos.Filename == first.Filename && f.Pos.Line >= first.Line && f.Pos.Line <= last.Line
		if within && !strings.HasPrefix(f.Message, "\t") && !strings.Contains(f.Message, "missing function body") {
			f.Message += p.brokenImport(f)
			faults = append(faults, f)
		}
	}
	return faults
}

// brokenImport explains an undefined name by an import that cannot be loaded.
func (p *Program) brokenImport(f Fault) string {
	name, undefined := strings.CutPrefix(f.Message, "undefined: ")
	if s := p.sources[f.Pos.Filename]; undefined && s != nil {
		for _, imp := range s.Imports {
			if p.imported(s, imp.Path) == nil && (imp.Name == name || strings.Contains(imp.Path, name)) {
				if _, err := p.catalog.find(imp.Path); err != nil {
					return " (" + err.Error() + ")"
				}
			}
		}
	}
	return ""
}
