package main

import (
	"cmp"
	"context"
	"errors"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/gowrap"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/glob"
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
	reader := newDirectiveReader(ctx, tags)
	for _, directive := range p.Directives {
		command := reader.read(directive)
		p.configs = append(p.configs, command.configs...)
		switch {
		case errors.As(command.err, &usageError{}):
			errs.At(directive.Pos, "%s", command.err.Error()) // not wrapped: this command's own usage is right
		case command.err != nil:
			errs.Add(command.err)
		case command.gen != nil:
			p.gens = append(p.gens, *command.gen)
		case command.request != nil:
			p.requests = append(p.requests, reader.withNeighbors(*command.request))
		}
	}
	return p, errs.Err()
}

// A directiveReader reads the flags of directives just as the command would, and each only once.
type directiveReader struct {
	ctx      context.Context
	tags     []string // to add to each
	settings settingsReader
	commands map[token.Position]directiveCommand
	folders  map[string][]generator.Request
}

// A directiveCommand is what a directive asks for. It is empty for a subcommand other than gen.
type directiveCommand struct {
	request *generator.Request
	gen     *gowrap.Request
	configs []string
	err     error
}

func newDirectiveReader(ctx context.Context, tags []string) *directiveReader {
	return &directiveReader{ctx, tags, settingsReader{}, map[token.Position]directiveCommand{}, map[string][]generator.Request{}}
}

func (r *directiveReader) read(directive generator.Directive) directiveCommand {
	if _, ok := r.commands[directive.Pos]; !ok {
		r.commands[directive.Pos] = r.parse(directive)
	}
	return r.commands[directive.Pos]
}

func (r *directiveReader) parse(directive generator.Directive) (command directiveCommand) {
	app, dir := newApp(), filepath.Dir(directive.Pos.Filename)
	if len(directive.Args) > 0 && directive.Args[0] == "gen" {
		request, err := gowrap.Parse(dir, directive.Args[1:])
		if err != nil {
			return directiveCommand{err: usageError{err}}
		}
		request.Origin, request.Tags = directive.Pos, r.tags
		return directiveCommand{gen: &request}
	} else if len(directive.Args) > 0 && app.Command(directive.Args[0]) != nil {
		return directiveCommand{}
	}
	app.Commands, app.Writer = nil, io.Discard
	app.Action = func(c *cli.Context) error {
		if c.Args().Present() {
			cause := cmp.Or(strayWordCause(c, directive.Args), "a directive takes only flags")
			return usagef("unexpected word %q: %s", c.Args().First(), cause)
		}
		command.configs = configPaths(c, dir)
		request, err := r.settings.request(c, dir)
		request.Origin, request.OriginPackage, request.Tags = directive.Pos, directive.Package, append(request.Tags, r.tags...)
		request.Env = directive.Env
		if err = cmp.Or(err, requireTarget(request)); err == nil {
			command.request = &request
		}
		return err
	}
	command.err = app.RunContext(r.ctx, append([]string{"decogen"}, directive.Args...))
	return command
}

// inFolder returns the requests of the directives in dir, whatever their build constraints. It
// leaves out those with a fault, which they report when they are run.
func (r *directiveReader) inFolder(dir string) []generator.Request {
	requests, ok := r.folders[dir]
	if ok {
		return requests
	}
	for _, directive := range generator.ScanFolder(dir).Directives {
		if request := r.read(directive).request; request != nil {
			requests = append(requests, *request)
		}
	}
	r.folders[dir] = requests
	return requests
}

// withNeighbors tells a request that has a glob of the directives that may overrule it.
func (r *directiveReader) withNeighbors(request generator.Request) generator.Request {
	if slices.ContainsFunc(request.Types, glob.Is) {
		request.Neighbors = r.inFolder(request.Dir)
	}
	return request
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
