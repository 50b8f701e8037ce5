package gowrap

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/tmpl"
)

// Generate carries out requests, and writes nothing. Its error lists every fault.
func Generate(ctx context.Context, requests ...Request) (files []generator.File, _ error) {
	requests = WithoutEchoes(requests)
	queries := make([]load.Query, len(requests))
	for i, r := range requests {
		queries[i] = load.Query{Dir: r.Dir, From: r.pkg, Names: []string{r.iface}, Tags: r.Tags, Origin: r.Origin}
	}
	var errs diag.List
	loader := load.New(ctx)
	index := newPackageIndex(ctx, loader)
	for i, answer := range loader.Load(queries) {
		r := requests[i]
		content, err := r.generate(loader, index, answer)
		switch j := slices.IndexFunc(files, func(f generator.File) bool { return f.Path == r.out }); {
		case err != nil:
			errs.Add(err)
		case j < 0:
			files = append(files, generator.File{Path: r.out, Content: content, Replaces: wasGowrap})
		case !bytes.Equal(files[j].Content, content):
			errs.At(r.Origin, "%s is also the output of another directive; give one of them another -o", diag.Short(r.out))
		}
	}
	if errs.Add(ctx.Err()); errs.Err() != nil {
		return nil, errs.Err()
	}
	return files, nil
}

// WithoutEchoes returns requests without the directive that an output holds of itself,
// wherever another request writes that output.
func WithoutEchoes(requests []Request) []Request {
	isEcho := func(r Request) bool {
		return r.Origin.Filename != "" && load.Real(r.Origin.Filename) == load.Real(r.out)
	}
	writtenByAnother := map[string]bool{}
	for _, r := range requests {
		if !isEcho(r) {
			writtenByAnother[r.out] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(requests), func(r Request) bool { return writtenByAnother[r.out] && isEcho(r) })
}

// generate returns the content of the output, for the interface in answer.
func (r Request) generate(loader *load.Loader, index *packageIndex, answer *load.Answer) ([]byte, error) {
	old := readPrevious(r.out)
	file, err := r.readTemplate(loader.Module(r.Dir), old)
	if err = errors.Join(err, answer.Err); err != nil {
		return nil, err
	}
	dir, obj := filepath.Dir(r.out), answer.Targets[0]
	pkg := cmp.Or(load.PackageName(loader.Folder(dir)), filepath.Base(dir))
	if !token.IsIdentifier(pkg) {
		return nil, diag.At(r.Origin, "-o: the folder %s cannot give a package its name; put a Go file there first", pkg)
	}
	path, err := filepath.Rel(dir, file.Path)
	if path = filepath.ToSlash(path); err != nil {
		return nil, err
	}
	module := loader.Module(dir)
	head := emit.Marker + "\n" + templateLine + path + "\n\npackage " + pkg + "\n\n"
	if !r.noDirective {
		head += r.directive(r.launcher(module, old), obj.Pkg().Path(), path) + "\n\n"
	}
	src := &source{program: answer.Program, top: obj, home: obj.Pkg(), away: load.Real(answer.Dir) != load.Real(dir)}
	data, body, err := r.expand(file, src)
	if err != nil {
		return nil, err
	}
	output := &draft{request: r, head: head, body: body, imports: data.Imports, signatures: src.needs, old: old, module: module, index: index}
	content, err := output.finish()
	if err != nil {
		return nil, diag.At(file.At(0), "%w", err)
	}
	return content, nil
}

// expand runs the template, and makes sure that it writes Go.
func (r Request) expand(file tmpl.File, src *source) (*Inputs, string, error) {
	data, err := src.inputs()
	if err != nil {
		return nil, "", err
	}
	parsed, err := template.New(tmpl.Name).Funcs(functions()).Parse(file.Text)
	if err != nil {
		return nil, "", file.Fault(err, "gowrap.")
	}
	file.Mark(parsed)
	var marked strings.Builder
	data.Vars = r.values()
	if err := parsed.Execute(&marked, data); err != nil {
		return nil, "", file.Fault(err, "gowrap.")
	}
	out := file.Unmark(marked.String())
	syntax, err := out.Parse(token.NewFileSet(), "", "", func(message string) string { return message })
	if err == nil && !src.nameBlanks && readsBlank(syntax) {
		src.nameBlanks = true
		return r.expand(file, src)
	}
	return data, out.String(), err
}

// readsBlank reports whether file uses _ as a value, as a template may a result of that name.
func readsBlank(file *ast.File) (found bool) {
	ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
		if ident, ok := node.(*ast.Ident); ok && ident.Name == "_" {
			switch stack[len(stack)-1].(type) {
			case *ast.ReturnStmt, *ast.CallExpr, *ast.KeyValueExpr, *ast.CompositeLit, *ast.SelectorExpr, *ast.BinaryExpr:
				found = true
			}
		}
		return !found
	})
	return found
}
