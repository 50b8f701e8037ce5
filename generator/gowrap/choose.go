package gowrap

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/names"
)

// A template may use a package without importing it, and leave the choice to goimports.
// goimports guesses from what this machine has downloaded, and from a list of standard
// packages that may be newer than the Go in use. This file steadies that choice.

// A draft is an output whose imports are yet to be chosen.
type draft struct {
	request    Request
	head, body string            // what stands before the imports, and after them
	imports    []string          // the source file's, as in [Inputs.Imports]
	signatures map[string]string // the import path of each qualifier in the interface's signatures
	old        previous
	module     load.Module
	index      *packageIndex
}

// finish returns the formatted file. A package that the template does not import is, in this order:
//
//  1. the one that the previous output imported by that name, if it still fits;
//  2. the one that goimports finds, unless that is a standard package that the Go in use lacks;
//  3. in place of such a package, one of the same name from the module or its dependencies.
func (d *draft) finish() ([]byte, error) {
	unimported := d.unimported()
	offered := d.offeredByPrevious(unimported)
	content, err := d.format(slices.Concat(d.imports, offered), unimported)
	if err != nil {
		return nil, err
	}
	if kept, ok := withImportBlockOf(d.old.src, content); ok {
		return kept, nil
	}
	// goimports lays out the imports that it adds differently from those that it is given. If
	// it would choose the same packages unaided, its own layout is the one that gowrap writes.
	if len(offered) > 0 {
		if unaided, err := d.format(d.imports, unimported); err == nil && sameImports(unaided, content) {
			return unaided, nil
		}
	}
	return content, nil
}

// format runs goimports on the draft with imports, and again if it has guessed wrong.
func (d *draft) format(imports []string, unimported map[string][]string) ([]byte, error) {
	content, err := d.request.goimports(d.head, imports, d.body)
	if err != nil {
		return nil, err
	}
	corrections, err := d.corrections(content, unimported)
	if err != nil || len(corrections) == 0 {
		return content, err
	}
	return d.request.goimports(d.head, slices.Concat(imports, corrections), d.body)
}

// unimported returns the qualifiers that the draft neither imports nor declares, each with
// the symbols that it selects: {"uuid": ["New", "UUID"]}.
func (d *draft) unimported() map[string][]string {
	src := withImports(d.head, d.imports, d.body)
	file, err := parser.ParseFile(token.NewFileSet(), "", src, 0)
	if err != nil {
		return nil // goimports will report it
	}
	unresolved := map[*ast.Ident]bool{}
	for _, ident := range file.Unresolved { // there are no types here, and goimports judges in the same way
		unresolved[ident] = true
	}
	selected := map[string][]string{}
	for node := range ast.Preorder(file) {
		if selector, ok := node.(*ast.SelectorExpr); ok && selector.Sel.IsExported() {
			if qualifier, ok := selector.X.(*ast.Ident); ok && unresolved[qualifier] {
				selected[qualifier.Name] = append(selected[qualifier.Name], selector.Sel.Name)
			}
		}
	}
	siblings := slices.DeleteFunc(slices.Clone(d.index.loader.Folder(filepath.Dir(d.request.out))), func(f *skim.File) bool {
		return f.Package != file.Name.Name || filepath.Base(f.Path) == filepath.Base(d.request.out)
	})
	declared, imports := declaredNames(siblings), skim.Read("", src).Imports
	maps.DeleteFunc(selected, func(name string, _ []string) bool {
		return declared[name] || slices.ContainsFunc(imports, func(imp skim.Import) bool { return d.binds(imp, name) })
	})
	return selected
}

// binds reports whether imp gives its package the name name.
func (d *draft) binds(imp skim.Import, name string) bool {
	if imp.Name != "" {
		return imp.Name == name
	}
	// Asking for the real name runs the go command, so it is asked only if the path hints at it.
	return assumedName(imp.Path) == name ||
		strings.Contains(imp.Path, name) && d.index.name(d.module, imp.Path) == name
}

// offeredByPrevious returns the imports of the previous output that supply unimported names.
// One that no longer fits is left out, or a wrong import could never be corrected.
func (d *draft) offeredByPrevious(unimported map[string][]string) (entries []string) {
	for _, imp := range namedImports(d.old.src) {
		symbols, isWanted := unimported[imp.Name]
		declared, inSignature := d.signatures[imp.Name]
		if isWanted && (!inSignature || declared == imp.Path) && d.index.mayProvide(d.module, imp.Path, symbols) {
			entries = append(entries, importEntry(imp.Name, imp.Path))
		}
	}
	return entries
}

// corrections returns the imports that content, which goimports has written, should have in
// place of its wrong guesses.
func (d *draft) corrections(content []byte, unimported map[string][]string) (entries []string, _ error) {
	guesses := map[string]string{}
	for _, imp := range namedImports(content) {
		guesses[imp.Name] = imp.Path
	}
	for _, name := range slices.Sorted(maps.Keys(unimported)) {
		guess, symbols := guesses[name], unimported[name]
		declared, inSignature := d.signatures[name]
		switch {
		case inSignature: // it comes from an embedded interface, whose own file says which package is meant
			if guess != declared {
				entries = append(entries, importEntry(name, declared))
			}
		case guess != "" && names.Standard(guess) && d.index.dir(d.module, guess) == "":
			found := d.index.search(d.module, filepath.Dir(d.request.out), name, symbols)
			if found == "" {
				return nil, fmt.Errorf("the template uses %s.%s, which is not in this Go's standard library, the module or its downloaded dependencies; import its package in the template", name, symbols[0])
			}
			entries = append(entries, importEntry(name, found))
		}
	}
	return entries, nil
}

// importEntry returns the line that imports path as name, with an alias only if it needs one.
func importEntry(name, path string) string {
	if name == assumedName(path) {
		name = ""
	}
	return name + " " + strconv.Quote(path)
}
