package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/gowrap"
	"github.com/decogen/decogen/internal/diag"
)

// This file has what run, check and explain say to a project that is moving from gowrap.
// None of it is an error, since a project may use both tools for as long as it likes.

// gowrapNotes names the directives that still run gowrap, which decogen does not carry out.
// It passes over those in the files that are being generated, which are about to be replaced.
func gowrapNotes(p *generator.Project, generated []generator.File) (notes []string) {
	for _, directive := range p.GowrapDirectives {
		isReplaced := slices.ContainsFunc(generated, func(file generator.File) bool { return sameFile(file.Path, directive.Pos.Filename) })
		if !isReplaced {
			notes = append(notes, diag.Where(directive.Pos)+`: this directive still says "gowrap gen", so decogen passes over it; change it to "decogen gen"`)
		}
	}
	return notes
}

// uncheckedNote is what check says of an output of "decogen gen" that no directive writes.
// Projects often run gen from a Makefile, so such a file is not taken for an orphan.
func uncheckedNote(path string) string {
	return diag.Short(path) + `: not checked: "decogen gen" wrote it, but from no directive that decogen runs; if a Makefile runs that command, drop its -g to have the file checked`
}

// explainGowrap says what p has of gowrap's dialect. A template decides for itself what to
// do with each method, so there is no more to explain than which one runs.
func explainGowrap(p project) string {
	var text strings.Builder
	gens := gowrap.WithoutEchoes(p.gens)
	for _, request := range gens {
		fmt.Fprintf(&text, "%s: %s\n", diag.Where(request.Origin), request.Summary())
	}
	for _, path := range p.Generated {
		hasDirective := slices.ContainsFunc(gens, func(request gowrap.Request) bool { return sameFile(request.Out(), path) })
		if !hasDirective && gowrap.IsOutput(path) {
			fmt.Fprintf(&text, "%s: \"decogen gen\" wrote it from a gowrap template, but no directive of these packages runs that command\n", diag.Short(path))
		}
	}
	for _, directive := range p.GowrapDirectives {
		fmt.Fprintf(&text, "%s: still says \"gowrap gen\", so gowrap runs it, not decogen\n", diag.Where(directive.Pos))
	}
	return text.String()
}
