package generator

import (
	"context"
	"errors"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/scan"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
)

// A Project is what [Scan] found in a set of packages.
type Project struct {
	Directives []Directive
	Generated  []string // the files that decogen wrote, among those being built

	// GowrapDirectives are the lines that run "gowrap gen". decogen does not carry them out.
	GowrapDirectives []Directive
	// Indirect are the directives in which another command, such as a shell, starts decogen.
	Indirect []token.Position
	// Ignored are the comments that look like decogen directives, but not to go generate.
	Ignored []token.Position
}

// A Directive is a go:generate line that runs decogen, or gowrap.
type Directive struct {
	Pos     token.Position
	Package string   // the name in the file's package clause
	Args    []string // the command's arguments, with variables expanded
	Env     []string // what "env" sets before the command, each as KEY=VALUE
}

// Scan finds the decogen directives in the packages that patterns match, from
// the folder dir. It selects files as "go generate -tags tags" does.
func Scan(ctx context.Context, dir string, tags []string, patterns ...string) (*Project, error) {
	config := load.Config(ctx, dir, append(slices.Clip(tags), "generate"), packages.NeedModule)
	pkgs, err := load.List(config, patterns...)
	if err != nil {
		return nil, load.GoError(err)
	}
	project := &Project{}
	var errs diag.List
	if len(pkgs) == 0 {
		errs.Add(errors.New(strings.Join(patterns, " ") + " matches no package"))
	}
	for _, pkg := range pkgs {
		if pkg.Dir == "" && len(pkg.Errors) > 0 {
			errs.Add(errors.New(pkg.Errors[0].Msg))
		} else if pkg.Module == nil || pkg.Module.Main { // dependencies are not ours to write to
			paths := slices.Clone(pkg.GoFiles)
			if pkg.ID != "command-line-arguments" {
				paths = append(paths, load.TestFiles(pkg)...)
			}
			for _, path := range paths {
				errs.Add(project.scanFile(path))
			}
		}
	}
	return project, errs.Err()
}

// ScanFolder finds the decogen directives in the Go files of dir, whatever their build
// constraints. It runs no command, and passes over what it cannot read.
func ScanFolder(dir string) *Project {
	project := &Project{}
	for _, path := range load.GoFiles(dir) {
		_ = project.scanFile(path) // Scan reports the faults of the files that are being built
	}
	return project
}

func (p *Project) scanFile(path string) error {
	src, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if emit.Generated(src) {
		p.Generated = append(p.Generated, path)
	}
	text := string(src)
	p.Ignored = append(p.Ignored, scan.Ignored(path, text)...)
	if !strings.Contains(text, "//go:generate") {
		return nil
	}
	file, err := parser.ParseFile(token.NewFileSet(), filepath.Base(path), src, parser.PackageClauseOnly)
	if err != nil {
		return nil // go generate passes over a file without a package clause
	}
	found, err := scan.File(path, file.Name.Name, text)
	for _, d := range found {
		p.Directives = append(p.Directives, Directive{d.Pos, file.Name.Name, d.Args, d.Env})
	}
	for _, d := range scan.Gowrap(path, file.Name.Name, text) {
		p.GowrapDirectives = append(p.GowrapDirectives, Directive{d.Pos, file.Name.Name, d.Args, d.Env})
	}
	p.Indirect = append(p.Indirect, scan.Indirect(path, file.Name.Name, text)...)
	return err
}
