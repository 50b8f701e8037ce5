// Package load type-checks just the declarations that targets reach.
//
// It takes only metadata from the go command, so the user's code is never
// compiled. Files are skimmed for their declarations, the names that a target
// mentions are followed from package to package, and what was reached is
// parsed and checked. A fault anywhere else is never even seen.
package load

import (
	"bytes"
	"context"
	"go/build"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/diag"
)

// A Loader loads packages, and remembers what it has read. It is for one
// goroutine.
type Loader struct {
	// SawGenerated is set once a load has used a declaration that decogen wrote.
	SawGenerated bool

	ctx      context.Context
	files    map[string]*skim.File
	overlay  map[string]map[string]*skim.File // by real folder, then name
	modules  map[string]Module
	catalogs map[string]*catalog
}

// New returns a Loader whose go commands end with ctx.
func New(ctx context.Context) *Loader {
	return &Loader{ctx: ctx, files: map[string]*skim.File{}, overlay: map[string]map[string]*skim.File{},
		modules: map[string]Module{}, catalogs: map[string]*catalog{}}
}

// A Query asks for targets in one package.
type Query struct {
	Dir      string   // absolute
	From     string   // an import path or folder; empty for Dir
	Names    []string // with Globs, empty for the declaration that follows Origin
	Globs    []string
	Wanted   []Wanted
	Tags     []string
	Env      Env
	Origin   token.Position // of the directive, if there is one
	External bool           // look in the external test package first
}

// An Answer holds what a Query found. Err covers the rest.
type Answer struct {
	Program *Program
	Dir     string // of the targets' package
	Targets []types.Object
	Matches []types.Object // the interfaces that the globs match, by name
	Found   []Found
	Err     error
	Doubt   string // as in [Next]

	targets []member
	matches []member // they may yet turn out to be no interfaces
	found   []member // of each in Found that has no Err; those come first
}

// A Wanted is a further declaration that a flag names.
type Wanted struct {
	Flag   string
	Spec   string // such as "net/http.Flusher" or "File:io.Seeker"
	Pos    token.Position
	Shared bool // if it is a bare name, this package may well lack it
}

// A Found is a Wanted, with its declaration.
type Found struct {
	Wanted
	Object types.Object
	// Err says why there is no Object. It is for a shared rule that names the methods or
	// the interface that it is for, and so is a fault only where one of those is.
	Err error
}

// For returns what stands before the colon, or "".
func (w Wanted) For() string { return w.Spec[:max(strings.IndexByte(w.Spec, ':'), 0)] }

// A member is a reached declaration whose type is not yet known.
type member struct {
	unit *unit
	name string
}

// Load answers queries. Those in one module share one run of the go command
// and one type check.
func (l *Loader) Load(queries []Query) []*Answer {
	places := map[*catalog][]string{}
	for _, q := range queries {
		c, source := l.source(q)
		places[c] = append(places[c], source)
		for _, w := range q.Wanted {
			place, _ := q.locate(w.Spec)
			places[c] = append(places[c], place)
		}
	}
	for c, list := range places {
		c.list(list...)
	}

	programs := programs{}
	answers := make([]*Answer, len(queries))
	for i, q := range queries {
		answers[i] = l.answer(q, programs)
	}
	for _, p := range programs {
		checkProgram(p)
	}
	for _, a := range answers {
		var errs diag.List
		errs.Add(a.Err)
		a.Targets = a.objects(a.targets, &errs)
		a.Matches = slices.DeleteFunc(a.objects(a.matches, &errs), func(obj types.Object) bool { return !a.Program.fitsGlob(obj) })
		for i := range a.found {
			for _, obj := range a.objects(a.found[i:i+1], &errs) {
				a.Found[i].Object = obj
			}
		}
		a.Found = slices.DeleteFunc(a.Found, func(f Found) bool { return f.Object == nil && f.Err == nil })
		a.Err = errs.Err()
	}
	return answers
}

func (a *Answer) objects(members []member, errs *diag.List) (objects []types.Object) {
	for _, m := range members {
		if obj := m.unit.types.Scope().Lookup(m.name); obj != nil {
			objects = append(objects, obj)
		} else {
			errs.At(m.unit.index[m.name].Position(m.name), "the declaration of %s does not parse; fix it and generate again", m.name)
		}
	}
	return objects
}

// programs holds the program for each catalog and package under test.
type programs map[programKey]*Program

type programKey struct {
	catalog *catalog
	tested  *packages.Package
}

func (l *Loader) program(all programs, c *catalog, tested *packages.Package) *Program {
	key := programKey{c, tested}
	if all[key] == nil {
		all[key] = l.newProgram(c, tested)
	}
	return all[key]
}

// source returns the catalog that knows the targets' package, and its place.
func (l *Loader) source(q Query) (*catalog, string) {
	place, dir := q.place(q.From), q.Dir
	if filepath.IsAbs(place) {
		place = l.Locate(place)
		dir = place
	}
	return l.catalog(dir, q.Tags, q.Env), place
}

// ImportPath returns the import path of the package that q asks about. It runs no command.
func (l *Loader) ImportPath(q Query) string {
	place := q.place(q.From)
	if !filepath.IsAbs(place) {
		return place
	}
	dir := l.Locate(place)
	return l.Module(dir).ImportPath(dir)
}

// Dir returns the folder of the package at importPath, as seen from dir.
func (l *Loader) Dir(dir string, tags []string, importPath string) (string, error) {
	c := l.catalog(dir, tags, nil)
	c.list(importPath)
	pkg, err := c.find(importPath)
	if err != nil {
		return "", err
	}
	return pkg.Dir, nil
}

func (l *Loader) catalog(dir string, tags []string, env Env) *catalog {
	if module := l.Module(dir); module.Dir != "" {
		dir = module.Dir
	}
	tags = slices.Compact(slices.Sorted(slices.Values(tags)))
	key := strings.Join(append([]string{dir, strings.Join(tags, ",")}, env...), "\x00")
	if l.catalogs[key] == nil {
		l.catalogs[key] = &catalog{ctx: l.ctx, dir: dir, tags: tags, env: env, asked: map[string]bool{},
			byPath: map[string]*packages.Package{}, byDir: map[string]*packages.Package{}}
	}
	return l.catalogs[key]
}

// place resolves what a user wrote to an absolute folder or an import path. A
// bare "pkg/store" is a folder if there is one and no standard package is
// named so.
func (q Query) place(written string) string {
	if filepath.IsAbs(written) {
		return filepath.Clean(written)
	}
	dir := filepath.Join(q.Dir, written)
	if written == "" || build.IsLocalImport(filepath.ToSlash(written)) {
		return dir
	}
	if len(GoFiles(dir)) > 0 && len(GoFiles(filepath.Join(GOROOT(), "src", written))) == 0 {
		return dir
	}
	return written
}

// locate splits "net/http.Flusher". A bare name is in the current package, or
// else in the targets'.
func (q Query) locate(spec string) (place, name string) {
	spec = spec[strings.IndexByte(spec, ':')+1:]
	dot := strings.LastIndexByte(spec, '.')
	if dot < 0 && q.From != "" && !declares(q.Dir, spec) {
		return q.place(q.From), spec
	}
	return q.place(spec[:max(dot, 0)]), spec[dot+1:]
}

func declares(dir, name string) bool {
	return slices.ContainsFunc(GoFiles(dir), func(path string) bool {
		src, _ := os.ReadFile(path) // what cannot be read declares nothing
		return bytes.Contains(src, []byte(name)) && Declaration(skim.Read(path, src), name) != nil
	})
}
