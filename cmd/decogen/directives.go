package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/gowrap"
	"github.com/decogen/decogen/internal/diag"
)

// A project is the directives in some packages.
type project struct {
	*generator.Project
	requests []generator.Request
	gens     []gowrap.Request
	configs  []string // the files that --config names
}

// readProject reads the packages that patterns match. With an error it may still
// return the directives that it could read.
func readProject(ctx context.Context, dir string, tags, patterns []string) (p project, _ error) {
	if len(patterns) == 0 {
		patterns = []string{"."}
	}
	var errs diag.List
	found, err := generator.Scan(ctx, dir, tags, patterns...)
	if errs.Add(err); found == nil {
		return p, err
	}
	p.Project = found
	files := settingsReader{}
	for _, directive := range p.Directives {
		if err := p.add(ctx, directive, tags, files); errors.As(err, &usageError{}) {
			errs.At(directive.Pos, "%s", err.Error()) // not wrapped: this command's own usage is right
		} else {
			errs.Add(err)
		}
	}
	return p, errs.Err()
}

// add reads a directive's flags just as the command would. It passes over one that
// runs a subcommand other than gen.
func (p *project) add(ctx context.Context, directive generator.Directive, tags []string, files settingsReader) error {
	app, dir := newApp(), filepath.Dir(directive.Pos.Filename)
	if len(directive.Args) > 0 && directive.Args[0] == "gen" {
		request, err := gowrap.Parse(dir, directive.Args[1:])
		if err != nil {
			return usageError{err}
		}
		request.Origin, request.Tags = directive.Pos, tags
		p.gens = append(p.gens, request)
		return nil
	} else if len(directive.Args) > 0 && app.Command(directive.Args[0]) != nil {
		return nil
	}
	app.Commands, app.Writer = nil, io.Discard
	app.Action = func(c *cli.Context) error {
		if c.Args().Present() {
			return usagef("unexpected word %q: a directive takes only flags", c.Args().First())
		}
		p.configs = append(p.configs, configPaths(c, dir)...)
		request, err := files.request(c, dir)
		request.Origin, request.OriginPackage, request.Tags = directive.Pos, directive.Package, append(request.Tags, tags...)
		if err = cmp.Or(err, requireTarget(request)); err == nil {
			p.requests = append(p.requests, request)
		}
		return err
	}
	return app.RunContext(ctx, append([]string{"decogen"}, directive.Args...))
}

// moduleRoot returns the folder of the module that holds dir, or "".
func moduleRoot(dir string) string {
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	return ""
}
