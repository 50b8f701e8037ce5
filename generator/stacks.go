package generator

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/parts"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/names"
)

// addStacks adds to the draft each type such as StoreWithStack that it has room for. No directive
// asks for one, so one that would make a working directive fail is left out, without an error.
func (o *output) addStacks() {
	if len(o.draft.Stacks) == 0 || !o.draft.UsesSupport && !o.canGetSupport() {
		return
	}
	var stacks strings.Builder
	for _, stack := range o.draft.Stacks {
		if !o.isDeclaredElsewhere(stack.Name) && !o.isNamedByCustomKind(stack.Name) {
			stacks.WriteString("\n\n" + stack.Source)
		}
	}
	o.draft.Source += stacks.String()
}

// canGetSupport reports whether the output could import package deco, although nothing else in it needs to.
func (o *output) canGetSupport() bool {
	s, j := o.support, o.job
	switch {
	case s.module.Dir == "":
		return false
	case s.Adapters:
		_, err := j.run.loader.Dir(s.module.Dir, j.Tags, parts.Module+"/support/deco")
		return s.module.Provides(parts.Import) && err == nil
	case o.path == "-" && j.Support == "": // the support package is not written
		_, err := os.Stat(filepath.Join(s.dir, "stack.go"))
		return err == nil
	}
	return load.Real(s.dir) != load.Real(o.folder.dir) && describe.Importable(s.ImportPath, strings.TrimSuffix(o.importPath, "_test"))
}

// isDeclaredElsewhere reports whether another file of the package declares name, on any platform.
func (o *output) isDeclaredElsewhere(name string) bool {
	return slices.ContainsFunc(o.folder.files, func(file *skim.File) bool {
		isReplaced := file.Generated && (o.path == "-" || filepath.Base(file.Path) == filepath.Base(o.path))
		return file.Package == o.pkg && !isReplaced && declares(file, name)
	})
}

func declares(file *skim.File, name string) bool {
	return slices.ContainsFunc(file.Decls, func(d *skim.Decl) bool {
		return d.Receiver == "" && slices.ContainsFunc(d.Names, func(n skim.Name) bool { return n.Text == name })
	})
}

// isNamedByCustomKind reports whether the draft declares name, as a template called stack does.
func (o *output) isNamedByCustomKind(name string) bool {
	if len(o.job.ownKinds) == 0 || !strings.Contains(o.draft.Source, name) {
		return false
	}
	settled, err := names.Settle(o.draft.Source, o.taken)
	return err == nil && slices.Contains(settled.Declared, name) // finish reports the error
}
