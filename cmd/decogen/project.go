package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/gowrap"
	"github.com/decogen/decogen/internal/diag"
)

func run(c *cli.Context) error {
	project, result, err := generateProject(c, "", c.Args().Slice())
	if err != nil {
		return err
	}
	result.Notes = slices.Concat(result.Notes, result.SharedLabels, unusedNotes(c, result), gowrapNotes(project, result.Files))
	if err := deliver(c, result); err != nil {
		return err
	}
	printNotes(c, leftoverNotes(project.Leftovers(result.Files...)))
	return nil
}

// unusedNotes names the rules in a module's settings that match nowhere, if the
// command has seen all of that module.
func unusedNotes(c *cli.Context, result *generator.Result) (notes []string) {
	for _, s := range result.Unused {
		isTypo := !canMatch(s.Flag, s.Value) // which has had its note
		if !isTypo && coversModule(c.Args().Slice(), filepath.Dir(s.Pos.Filename)) {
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
	printNotes(c, result.SharedLabels)
	printNotes(c, unusedNotes(c, result))
	printNotes(c, gowrapNotes(project, result.Files))
	var problems diag.List
	for _, file := range stale {
		fmt.Fprint(c.App.Writer, file.Diff)
		state := "stale"
		if file.Missing {
			state = "missing"
		}
		problems.Add(fmt.Errorf("%s: %s; run \"decogen run\" or \"go generate\"", diag.Short(file.Path), state))
	}
	problems.Add(checkOrphans(c, project, result.Files))
	return problems.Err()
}

// notes returns what there is to say of p before anything is generated: the settings and the
// directives that are not in force. patterns are those that have matched its packages.
func (p project) notes(patterns []string) []string {
	notes := slices.Concat(p.unreadSettings(patterns), typoNotes(p.requests...))
	for _, pos := range p.Ignored {
		notes = append(notes, diag.Where(pos)+`: go generate ignores this line, and so does decogen; `+
			`a directive starts in the first column with exactly "//go:generate "`)
	}
	for _, pos := range p.Indirect {
		notes = append(notes, diag.Where(pos)+`: another command starts decogen here, so only go generate can carry this directive out; `+
			`start it with decogen, "go tool" or "go run", after "env" if it needs variables`)
	}
	return notes
}

func explain(c *cli.Context) error {
	p, err := readProject(c.Context, "", tagsOf(c), c.Args().Slice())
	if p.Project == nil {
		return err
	}
	printNotes(c, p.notes(c.Args().Slice()))
	var text string
	var explainErr error
	if c.Bool("json") {
		text, explainErr = generator.ExplainJSON(c.Context, p.requests...)
		printNotes(c, gowrapNotes(p.Project, nil))
	} else {
		text, explainErr = generator.Explain(c.Context, p.requests...)
		text = joinParagraphs(text, explainGowrap(p))
	}
	if err = errors.Join(err, explainErr); err == nil {
		_, err = fmt.Fprint(c.App.Writer, cmp.Or(text, "no decogen directive was found\n"))
	}
	return err
}

// joinParagraphs puts a blank line between two texts, unless one is empty.
func joinParagraphs(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + "\n" + second
}

// generateProject carries out the directives in the packages that patterns match.
func generateProject(c *cli.Context, dir string, patterns []string) (*generator.Project, *generator.Result, error) {
	p, err := readProject(c.Context, dir, tagsOf(c), patterns)
	if p.Project == nil {
		return nil, nil, err
	}
	if dir == "" { // the packages are those that the user has named
		printNotes(c, p.notes(patterns))
	}
	bar := startProgress(os.Stderr)
	defer bar.stop()
	for i := range p.requests {
		if c.IsSet(strict.name) {
			p.requests[i].Strict = c.Bool(strict.name)
		}
	}
	result, ownErr := generator.Generate(generator.WithProgress(c.Context, bar.set), p.requests...)
	files, genErr := gowrap.Generate(c.Context, p.gens...)
	var errs diag.List
	if errs.Add(errors.Join(err, ownErr, genErr)); errs.Err() != nil {
		return p.Project, nil, errs.Err()
	}
	for _, file := range files {
		if slices.ContainsFunc(result.Files, func(own generator.File) bool { return own.Path == file.Path }) {
			errs.Add(fmt.Errorf("%s is the output of two directives; give one of them another", diag.Short(file.Path)))
		}
	}
	result.Files = append(result.Files, files...)
	return p.Project, result, errs.Err()
}
