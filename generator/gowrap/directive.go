package gowrap

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/scan"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/fspath"
)

// This file writes the go:generate line that an output holds of itself. Some projects
// have no other directive, so that line has to work wherever the one before it did.

// directive returns the line that makes the same output from the output's folder.
func (r Request) directive(launcher scan.Launcher, importPath, template string) string {
	args := []string{"gen", "-p", importPath, "-i", r.iface, "-t", template, "-o", filepath.Base(r.out)}
	for _, pair := range r.vars {
		args = append(args, "-v", pair)
	}
	words := []string{"//go:generate"}
	for _, word := range launcher { // its variables are for go generate to expand
		words = append(words, quoteIfNeeded(word))
	}
	for _, arg := range args {
		words = append(words, strings.ReplaceAll(quoteIfNeeded(arg), "$", "${DOLLAR}"))
	}
	return strings.Join(append(words, "-l", strconv.Quote(r.local)), " ")
}

func quoteIfNeeded(word string) string {
	if word == "" || word[0] == '"' || strings.ContainsAny(word, " \t\r\n") {
		return strconv.Quote(word)
	}
	return word
}

// launcher returns the words that start decogen from the output's folder. They are those
// of the directive that is being run. A command that a Makefile or a person runs has no
// directive, and keeps the launcher of the file that it replaces.
func (r Request) launcher(module load.Module, old previous) scan.Launcher {
	if r.Origin.Filename != "" {
		path := fspath.Resolve(r.Dir, r.Origin.Filename)
		src, _ := os.ReadFile(path) // if it is gone, the other sources of a launcher remain
		for _, d := range genDirectives(path, src) {
			if d.Pos.Line == r.Origin.Line {
				return d.Launcher.Moved(r.Dir, filepath.Dir(r.out))
			}
		}
	}
	if own := genDirectives(r.out, old.src); len(own) > 0 {
		return own[0].Launcher
	}
	if _, err := exec.LookPath("decogen"); err != nil && hasDecogenTool(module) {
		return scan.Launcher{"go", "tool", "decogen"}
	}
	return scan.Launcher{"decogen"}
}

// genDirectives returns the directives in a Go file that run "decogen gen".
func genDirectives(path string, src []byte) []scan.Directive {
	found, _ := scan.File(path, skim.Read(path, src).Package, string(src)) // a malformed line has no launcher to offer
	return slices.DeleteFunc(found, func(d scan.Directive) bool { return len(d.Args) == 0 || d.Args[0] != "gen" })
}

// hasDecogenTool reports whether the module's go.mod has a tool line for decogen.
func hasDecogenTool(module load.Module) bool {
	data, _ := os.ReadFile(filepath.Join(module.Dir, "go.mod")) // outside a module there are no tools
	file, err := modfile.Parse("go.mod", data, nil)
	return err == nil && slices.ContainsFunc(file.Tool, func(tool *modfile.Tool) bool { return strings.HasSuffix(tool.Path, "/decogen") })
}
