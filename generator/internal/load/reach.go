package load

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator/internal/skim"
)

// A depth says how much is needed of a declaration. Each step from a type to
// the signature of one of its methods goes one less deep, which keeps a load
// from spreading through all that a large library imports.
type depth int

const (
	unreached depth = iota
	// identity: the type is only compared, so a struct or interface may be empty.
	identity
	// structure: kinds inspect its fields and its method set.
	structure
	// methods: its methods may be decorated, so their types need structure.
	methods
	// everything: code is being checked that may call anything.
	everything
)

// A unit is a package, and the part of it that has been reached.
type unit struct {
	meta    *packages.Package
	path    string
	name    string
	files   []*source
	index   map[string]*skim.Decl
	methods map[string][]*skim.Decl // by receiver
	generic map[string][]*skim.Decl // those with type parameters, which are never parsed
	reached map[*skim.Decl]depth

	types   *types.Package
	checked bool
}

// A source is a file of a unit.
type source struct {
	*skim.File
	unit    *unit
	imports map[string][]skim.Import // by the name that they have here; nil until needed
	used    map[skim.Import]*unit
	whole   bool // its function bodies are checked too
}

// unit returns the package meta. Its test files count if it is under test.
func (p *Program) unit(meta *packages.Package) *unit {
	if u := p.units[meta.ID]; u != nil {
		return u
	}
	paths, tested := meta.GoFiles, meta == p.tested
	if tested {
		paths = append(slices.Clip(paths), TestFiles(meta)...)
	}
	files := p.loader.read(meta.Dir, paths)
	name := PackageName(files)
	if tested {
		p.external = p.newUnit(meta, meta.ID+"_test", name+"_test", files)
	}
	return p.newUnit(meta, meta.ID, name, slices.DeleteFunc(files, func(f *skim.File) bool { return f.Test() && !tested }))
}

func (p *Program) newUnit(meta *packages.Package, path, name string, files []*skim.File) *unit {
	u := &unit{meta: meta, path: path, name: name,
		index: map[string]*skim.Decl{}, methods: map[string][]*skim.Decl{}, generic: map[string][]*skim.Decl{}, reached: map[*skim.Decl]depth{}}
	p.units[path] = u
	for _, f := range files {
		if f.Package != name {
			continue
		}
		s := &source{File: f, unit: u, used: map[skim.Import]*unit{}}
		u.files, p.sources[f.Path] = append(u.files, s), s
		for _, d := range f.Decls {
			if d.Receiver != "" && d.Generic {
				u.generic[d.Receiver] = append(u.generic[d.Receiver], d)
				continue
			}
			if d.Receiver != "" {
				u.methods[d.Receiver] = append(u.methods[d.Receiver], d)
				continue
			}
			for _, name := range d.Names {
				if other := u.index[name.Text]; other == nil || other.File.Generated && !f.Generated {
					u.index[name.Text] = d
				}
			}
		}
	}
	delete(u.index, "_")
	delete(u.index, "init")
	// A method declared on an alias belongs to a type that does not mention it.
	p.reachAliases(u, methods, func(name string) bool { return len(u.methods[name]) > 0 })
	return u
}

func (p *Program) reachAliases(u *unit, deep depth, wanted func(string) bool) {
	for _, s := range u.files {
		for _, d := range s.Decls {
			if slices.ContainsFunc(d.Names, func(n skim.Name) bool { return n.Alias && wanted(n.Text) }) {
				p.reach(d, deep)
			}
		}
	}
}

// inside reports whether what is within the braces of d counts.
func (s *source) inside(d *skim.Decl) bool {
	return s.whole || d.Kind == token.TYPE && s.unit.reached[d] > identity
}

// reach takes in d, the methods of its types, and all that they refer to.
func (p *Program) reach(d *skim.Decl, deep depth) {
	s := p.sources[d.File.Path]
	u := s.unit
	if u.reached[d] >= deep {
		return
	}
	u.reached[d] = deep
	p.loader.SawGenerated = p.loader.SawGenerated || s.Generated
	if d.Kind == token.TYPE && deep > identity {
		next := deep
		if deep != everything {
			next--
		}
		for _, name := range d.Names {
			// A protobuf message has some of its fields only as getters.
			message := slices.ContainsFunc(u.methods[name.Text], func(m *skim.Decl) bool { return len(m.Names) > 0 && m.Names[0].Text == "ProtoReflect" })
			for _, method := range u.methods[name.Text] {
				if message && len(method.Names) > 0 && strings.HasPrefix(method.Names[0].Text, "Get") {
					p.reach(method, deep)
				}
				p.reach(method, next)
			}
		}
	}
	d.Refs(s.inside(d), func(ref skim.Ref) {
		deep := deep
		if d.Kind == token.CONST || d.Kind == token.VAR { // the size of a type may be asked
			deep = max(deep, structure)
		}
		if ref.Dot != "" && p.followImports(s, ref.Name, ref.Dot, true, deep) {
			return
		}
		if !p.follow(u, ref.Name, ref.Value, deep) && token.IsExported(ref.Name) {
			p.followImports(s, ".", ref.Name, ref.Value, deep)
		}
	})
}

// follow reaches u's declaration of name, if it is a type or values count,
// and reports whether there is one.
func (p *Program) follow(u *unit, name string, values bool, deep depth) bool {
	d := u.index[name]
	if d != nil && (values || d.Kind == token.TYPE) {
		p.reach(d, deep)
	}
	return d != nil
}

// followImports follows name into the packages that s imports as qualifier,
// and reports whether there are any.
func (p *Program) followImports(s *source, qualifier, name string, values bool, deep depth) bool {
	if s.imports == nil {
		p.nameImports(s)
	}
	for _, imp := range s.imports[qualifier] {
		var u *unit
		if meta := p.imported(s, imp.Path); meta != nil && imp.Path != "unsafe" {
			u = p.unit(meta)
			if !p.follow(u, name, values, deep) && qualifier == "." {
				continue
			}
		}
		s.used[imp] = u
	}
	return len(s.imports[qualifier]) > 0
}

func (p *Program) nameImports(s *source) {
	// The go command has not seen the imports of test files and of new output.
	var unlisted []string
	for _, imp := range s.Imports {
		if s.unit.meta.Imports[imp.Path] == nil && imp.Path != "C" && imp.Name != "_" {
			unlisted = append(unlisted, imp.Path)
		}
	}
	p.catalog.list(unlisted...)
	s.imports = map[string][]skim.Import{}
	for _, imp := range s.Imports {
		if meta := p.imported(s, imp.Path); imp.Path == "C" {
			s.imports["C"] = []skim.Import{imp}
		} else if meta != nil {
			name := imp.Name
			if name == "" {
				name = meta.Name
			}
			s.imports[name] = append(s.imports[name], imp)
		}
	}
}

// imported returns the package that s imports as path, or nil if it is broken.
func (p *Program) imported(s *source, path string) *packages.Package {
	if meta := s.unit.meta.Imports[path]; meta != nil {
		path = meta.ID // differs for a package vendored in the standard library
	}
	if meta := p.catalog.byPath[path]; meta != nil && meta.Name != "" {
		return meta
	}
	return nil
}
