package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/fspath"
	"github.com/decogen/decogen/internal/glob"
	"github.com/decogen/decogen/internal/names"
)

// refuseTwins keeps one directive from replacing the output of another. "decogen
// run" sees them all at once, but go generate runs each by itself. So before a file
// is replaced, this looks for another directive that writes it.
func refuseTwins(ctx context.Context, request generator.Request, result *generator.Result) error {
	here, err := os.Getwd()
	if request.Origin.Filename == "" || err != nil {
		return nil
	}
	replaced, dir, pattern := []generator.File{}, here, "."
	for _, file := range result.Files {
		old, err := os.ReadFile(file.Path)
		if err != nil || emit.Text(old) == string(file.Content) || !holdsDecorators(file) {
			continue
		}
		replaced = append(replaced, file)
		if root := moduleRoot(here); root != "" && (!sameFile(filepath.Dir(file.Path), here) || losesDeclarations(old, file.Content)) {
			dir, pattern = root, "./..."
		}
	}
	if len(replaced) == 0 {
		return nil
	}
	others, _ := readProject(ctx, dir, request.Tags, []string{pattern}) // those with faults will report them
	for _, other := range others.requests {
		isAtRisk := func(file generator.File) bool { return mayWrite(other, file.Path) }
		if isSameDirective(other, request) || !slices.ContainsFunc(replaced, isAtRisk) {
			continue
		}
		if path := writesOtherwise(ctx, other, replaced); path != "" {
			return diag.At(request.Origin, "%s is also the output of the directive at %s; give one of them another --out, or merge them",
				diag.Short(path), diag.Where(other.Origin))
		}
	}
	return nil
}

// holdsDecorators tells the output for a target from a file of the support package.
func holdsDecorators(file generator.File) bool {
	return bytes.Contains(file.Content, []byte("\nfunc Chain")) || bytes.Contains(file.Content, []byte("\nfunc chain"))
}

func isSameDirective(a, b generator.Request) bool {
	return a.Origin.Line == b.Origin.Line && sameFile(a.Origin.Filename, b.Origin.Filename)
}

// losesDeclarations reports whether an exported type or function of old is not in replacement.
func losesDeclarations(old, replacement []byte) bool {
	for line := range strings.Lines(emit.Text(old)) {
		if strings.HasPrefix(line, "type ") && !strings.HasPrefix(line, "type decogen") && !bytes.Contains(replacement, []byte(line)) {
			return true
		}
	}
	return false
}

// mayWrite reports whether request could write path, by its flags alone.
func mayWrite(request generator.Request, path string) bool {
	out := fspath.Resolve(request.Dir, request.Out)
	if strings.HasSuffix(out, ".go") {
		return sameFile(out, path)
	}
	isNamedAfter := func(name string) bool {
		return glob.Is(name) || name != "" && strings.HasPrefix(filepath.Base(path), strings.TrimLeft(names.Snake(name), "_")+"_")
	}
	fitsTargets := len(request.Types) == 0 || slices.ContainsFunc(request.Types, isNamedAfter) || isNamedAfter(request.Name)
	return fitsTargets && sameFile(out, filepath.Dir(path))
}

// writesOtherwise returns the path of one of files to which request would write something else, or "".
func writesOtherwise(ctx context.Context, request generator.Request, files []generator.File) string {
	result, err := generator.Generate(ctx, request)
	if err != nil {
		return ""
	}
	for _, file := range files {
		differs := func(other generator.File) bool {
			return sameFile(other.Path, file.Path) && !bytes.Equal(other.Content, file.Content)
		}
		if slices.ContainsFunc(result.Files, differs) {
			return file.Path
		}
	}
	return ""
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
