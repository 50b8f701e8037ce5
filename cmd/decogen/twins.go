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
	for _, file := range result.Files {
		old, err := os.ReadFile(file.Path)
		if err != nil || emit.Text(old) == string(file.Content) || !bytes.Contains(file.Content, []byte("func Chain")) && !bytes.Contains(file.Content, []byte("func chain")) {
			continue
		}
		dir, pattern := here, "."
		if root := moduleRoot(here); root != "" && (!sameFile(filepath.Dir(file.Path), here) || losesDeclarations(old, file.Content)) {
			dir, pattern = root, "./..."
		}
		others, _ := readProject(ctx, dir, request.Tags, []string{pattern}) // those with faults will report them
		for _, other := range others.requests {
			own := other.Origin.Line == request.Origin.Line && sameFile(other.Origin.Filename, request.Origin.Filename)
			if !own && mayWrite(other, file.Path) && writesOtherwise(ctx, other, file) {
				return diag.At(request.Origin, "%s is also the output of the directive at %s; give one of them another --out, or merge them",
					diag.Short(file.Path), diag.Where(other.Origin))
			}
		}
	}
	return nil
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
	return sameFile(out, filepath.Dir(path)) && (len(request.Types) == 0 || slices.ContainsFunc(append(request.Types, request.Name), func(name string) bool {
		return name != "" && strings.HasPrefix(filepath.Base(path), strings.TrimLeft(names.Snake(name), "_")+"_")
	}))
}

func writesOtherwise(ctx context.Context, request generator.Request, file generator.File) bool {
	result, err := generator.Generate(ctx, request)
	return err == nil && slices.ContainsFunc(result.Files, func(other generator.File) bool {
		return sameFile(other.Path, file.Path) && !bytes.Equal(other.Content, file.Content)
	})
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
