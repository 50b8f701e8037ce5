package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/diag"
)

func run(c *cli.Context) error {
	_, result, err := generateProject(c, "", c.Args().Slice())
	if err != nil {
		return err
	}
	result.Notes = append(result.Notes, unusedNotes(c, result)...)
	return deliver(c, result)
}

// unusedNotes names the rules in a module's settings that match nowhere, if the
// command has seen all of that module.
func unusedNotes(c *cli.Context, result *generator.Result) (notes []string) {
	for _, s := range result.Unused {
		if coversModule(c.Args().Slice(), filepath.Dir(s.Pos.Filename)) {
			notes = append(notes, diag.At(s.Pos, "%s: %s matches nothing in the module", s.Flag, s.Value).Error())
		}
	}
	return notes
}

func check(c *cli.Context) error {
	project, result, err := generateProject(c, "", c.Args().Slice())
	if err != nil {
		return err
	}
	stale, err := generator.Check(result.Files...)
	if err != nil {
		return err
	}
	printNotes(c, unusedNotes(c, result))
	var problems diag.List
	for _, file := range stale {
		fmt.Fprint(c.App.Writer, file.Diff)
		state := map[bool]string{true: "missing", false: "stale"}[file.Missing]
		problems.Add(fmt.Errorf("%s: %s; run \"decogen run\" or \"go generate\"", diag.Short(file.Path), state))
	}
	orphans, err := findOrphans(c, project, result.Files)
	problems.Add(err)
	for _, path := range orphans {
		problems.Add(fmt.Errorf("%s: orphaned: no directive generates or uses it; delete it", diag.Short(path)))
	}
	return problems.Err()
}

// findOrphans clears the files that a directive elsewhere in the module writes
// before it calls the rest orphans.
func findOrphans(c *cli.Context, project *generator.Project, files []generator.File) ([]string, error) {
	orphans, err := project.Orphans(files...)
	if len(orphans) == 0 {
		return nil, err
	}
	if root := moduleRoot(filepath.Dir(orphans[0])); root != "" {
		if _, whole, err := generateProject(c, root, []string{"./..."}); err == nil { // else checking those packages will say why
			return project.Orphans(slices.Concat(files, whole.Files)...)
		}
	}
	return orphans, nil
}

func explain(c *cli.Context) error {
	project, requests, err := readProject(c.Context, "", tagsOf(c), c.Args().Slice())
	if project == nil {
		return err
	}
	say := generator.Explain
	if c.Bool("json") {
		say = generator.ExplainJSON
	}
	text, explainErr := say(c.Context, requests...)
	if err = errors.Join(err, explainErr); err == nil {
		_, err = fmt.Fprint(c.App.Writer, cmp.Or(text, "no decogen directive was found\n"))
	}
	return err
}

// generateProject carries out the directives in the packages that patterns match.
func generateProject(c *cli.Context, dir string, patterns []string) (*generator.Project, *generator.Result, error) {
	bar := startProgress(os.Stderr)
	defer bar.stop()
	project, requests, err := readProject(c.Context, dir, tagsOf(c), patterns)
	if project == nil {
		return nil, nil, err
	}
	var errs diag.List
	errs.Add(err)
	for i := range requests {
		if c.IsSet(strict.name) {
			requests[i].Strict = c.Bool(strict.name)
		}
	}
	result, err := generator.Generate(generator.WithProgress(c.Context, bar.set), requests...)
	errs.Add(err)
	return project, result, errs.Err()
}

// readProject returns the directives in the packages that patterns match, as
// requests. With an error it may still return those that it could read.
func readProject(ctx context.Context, dir string, tags, patterns []string) (*generator.Project, []generator.Request, error) {
	if len(patterns) == 0 {
		patterns = []string{"."}
	}
	project, err := generator.Scan(ctx, dir, tags, patterns...)
	if project == nil {
		return nil, nil, err
	}
	var errs diag.List
	errs.Add(err)
	var requests []generator.Request
	files := settingsReader{}
	for _, directive := range project.Directives {
		request, err := parseDirective(ctx, directive, files)
		if errors.As(err, &usageError{}) {
			errs.At(directive.Pos, "%s", err.Error()) // not wrapped: this command's own usage is right
		} else if errs.Add(err); err == nil && request != nil {
			request.Tags = append(request.Tags, tags...)
			requests = append(requests, *request)
		}
	}
	return project, requests, errs.Err()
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

// parseDirective reads a directive's flags just as the command would. It
// returns nil for a directive that runs a subcommand.
func parseDirective(ctx context.Context, directive generator.Directive, files settingsReader) (request *generator.Request, _ error) {
	app := newApp()
	if len(directive.Args) > 0 && app.Command(directive.Args[0]) != nil {
		return nil, nil
	}
	app.Commands, app.Writer = nil, io.Discard
	app.Action = func(c *cli.Context) error {
		if c.Args().Present() {
			return usagef("unexpected word %q: a directive takes only flags", c.Args().First())
		}
		read, err := files.request(c, filepath.Dir(directive.Pos.Filename))
		if err != nil {
			return err
		}
		read.Origin, read.OriginPackage = directive.Pos, directive.Package
		request = &read
		return requireTarget(read)
	}
	err := app.RunContext(ctx, append([]string{"decogen"}, directive.Args...))
	return request, err
}
