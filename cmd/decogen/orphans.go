package main

import (
	"fmt"
	"go/token"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/gowrap"
	"github.com/decogen/decogen/internal/diag"
)

// This file finds the generated files that no directive writes any more. decogen never deletes
// one, since a script may write it, or a branch may bring its target back.

// leftoverNotes says what to do with generated files that have lost their targets.
func leftoverNotes(leftovers []generator.Leftover) (notes []string) {
	for _, left := range leftovers {
		notes = append(notes, fmt.Sprintf("%s decorates %s, which is no longer declared, so it does not compile; delete it",
			diag.Short(left.Path), left.Target))
	}
	return notes
}

// leftoversBeside returns the leftovers in the folders that request writes files to. It passes
// over a file that another directive names with --out, and is about to replace.
func leftoversBeside(reader *directiveReader, request request, files []generator.File) (found []generator.Leftover) {
	var dirs []string
	for _, file := range files {
		if dir := filepath.Dir(file.Path); file.Path != "-" && holdsDecorators(file) && !slices.Contains(dirs, dir) {
			dirs = append(dirs, dir)
			found = append(found, generator.ScanFolder(dir).Leftovers(files...)...)
		}
	}
	return slices.DeleteFunc(found, func(left generator.Leftover) bool {
		return slices.ContainsFunc(reader.inFolder(request.Dir), func(other generator.Request) bool {
			return filepath.Ext(other.Out) == ".go" && mayWrite(other, left.Path)
		})
	})
}

// checkOrphans returns an error for each generated file of p that is not among files and that
// nothing else writes. It prints a note for one that it cannot be sure of.
func checkOrphans(c *cli.Context, p *generator.Project, files []generator.File) error {
	var problems diag.List
	orphans, err := findOrphans(c, p, files)
	problems.Add(err)
	for _, path := range orphans {
		beside := slices.IndexFunc(p.Indirect, func(pos token.Position) bool { return filepath.Dir(pos.Filename) == filepath.Dir(path) })
		switch {
		case gowrap.IsOutput(path):
			printNotes(c, []string{uncheckedNote(path)})
		case beside >= 0:
			printNotes(c, []string{diag.Short(path) + ": not checked: the directive at " + diag.Where(p.Indirect[beside]) + " may write it"})
		default:
			problems.Add(fmt.Errorf("%s: orphaned: no directive generates or uses it; "+
				"delete it, or, if a script generates it, move that command into a directive", diag.Short(path)))
		}
	}
	return problems.Err()
}

// findOrphans clears the files that a directive elsewhere in the module writes, or one that is
// not part of this build, before it calls the rest orphans.
func findOrphans(c *cli.Context, p *generator.Project, files []generator.File) ([]string, error) {
	orphans, err := p.Orphans(files...)
	if len(orphans) == 0 {
		return nil, err
	}
	root := moduleRoot(filepath.Dir(orphans[0]))
	if root == "" {
		return orphans, nil
	}
	built, whole, err := generateProject(c, root, []string{"./..."})
	if err == nil { // else checking those packages will say why
		if orphans, err = p.Orphans(slices.Concat(files, whole.Files)...); len(orphans) == 0 || err != nil {
			return nil, err
		}
	}
	if built == nil {
		return orphans, nil
	}
	reader := newDirectiveReader(c.Context, tagsOf(c))
	for _, dir := range foldersOf(root) {
		for _, request := range reader.inFolder(dir) {
			isBuilt := slices.ContainsFunc(built.Directives, func(d generator.Directive) bool { return d.Pos == request.Origin })
			if !isBuilt {
				orphans = withoutOutputsOf(c, reader.withNeighbors(request), orphans)
			}
		}
	}
	return orphans, nil
}

// withoutOutputsOf returns paths without the files that request writes. If it cannot be carried
// out in this build, its flags must tell.
func withoutOutputsOf(c *cli.Context, request request, paths []string) []string {
	if !slices.ContainsFunc(paths, func(path string) bool { return mayWrite(request, path) }) {
		return paths
	}
	result, err := generator.Generate(c.Context, request)
	return slices.DeleteFunc(paths, func(path string) bool {
		if err != nil { // a target below the directive is not in this build either, and nor is its output
			return len(request.Types) > 0 && mayWrite(request, path)
		}
		isOutput := func(file generator.File) bool { return holdsDecorators(file) && sameFile(file.Path, path) }
		return slices.ContainsFunc(result.Files, isOutput)
	})
}
