package load

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/types"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/decogen/decogen/generator/internal/skim"
)

// checkProgram gives the reached units their types. It is a variable so that
// a test can compare it with a full load.
var checkProgram = (*Program).check

// parsed is the reached part of a source file.
type parsed struct {
	files  []*ast.File
	errors scanner.ErrorList
}

func (p *Program) check() {
	syntax := map[*source]*parsed{}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, s := range p.sources {
		decls := slices.DeleteFunc(slices.Clone(s.Decls), func(d *skim.Decl) bool { return s.unit.reached[d] == unreached })
		if len(decls) > 0 {
			result := &parsed{}
			syntax[s] = result
			group.Go(func() error {
				p.parse(s, decls, result)
				return nil
			})
		}
	}
	_ = group.Wait() // syntax errors are kept with each file
	for _, u := range p.roots {
		p.checkUnit(u, syntax)
	}
}

func (p *Program) parse(s *source, decls []*skim.Decl, into *parsed) {
	imports := slices.DeleteFunc(slices.Clone(s.Imports), func(imp skim.Import) bool {
		_, used := s.used[imp]
		return !used
	})
	file, err := parser.ParseFile(p.fset, s.Path, s.Reduce(imports, decls, s.inside), parser.ParseComments|parser.SkipObjectResolution)
	if err != nil && len(decls) > 1 { // keep a broken declaration from swallowing the next
		for i := range decls {
			p.parse(s, decls[i:i+1], into)
		}
		return
	}
	var list scanner.ErrorList
	if errors.As(err, &list) {
		into.errors = append(into.errors, list[0]) // the rest follow from it
	}
	into.files = append(into.files, file)
}

func (p *Program) checkUnit(u *unit, syntax map[*source]*parsed) {
	if u.checked {
		return
	}
	u.checked = true
	var files []*ast.File
	imports, bodies := importer{"unsafe": types.Unsafe}, false
	for _, s := range u.files {
		result := syntax[s]
		if result == nil {
			continue
		}
		files, bodies = append(files, result.files...), bodies || s.whole
		for _, file := range result.files {
			p.syntax[p.fset.File(file.FileStart)] = file
		}
		for _, err := range result.errors {
			p.faults = append(p.faults, Fault{err.Pos, err.Msg})
		}
		for _, imp := range s.Imports {
			if other := s.used[imp]; other != nil {
				p.checkUnit(other, syntax)
				imports[imp.Path] = other.types
			}
		}
	}
	if p.sizes == nil {
		p.sizes = types.SizesFor("gc", p.catalog.env.Build(nil).GOARCH)
	}
	config := &types.Config{
		Importer: imports, IgnoreFuncBodies: !bodies, FakeImportC: true, DisableUnusedImportCheck: true,
		Sizes: p.sizes,
		Error: func(err error) {
			var e types.Error
			if errors.As(err, &e) {
				p.faults = append(p.faults, Fault{p.Position(e.Pos), e.Msg})
			}
		},
	}
	pkg := types.NewPackage(u.path, u.name)
	_ = types.NewChecker(config, p.fset, pkg, nil).Files(files) // config.Error has seen each error
	u.types = pkg
}

type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) {
	if i[path] == nil {
		return nil, errors.New("import cycle")
	}
	return i[path], nil
}
