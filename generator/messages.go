package generator

import (
	"errors"
	"fmt"
	"go/scanner"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

// require notes the imports that module cannot resolve.
func (r *run) require(module load.Module, imports []string) {
	for _, path := range imports {
		if module.Dir != "" && !module.Provides(path) {
			r.missing[module.Dir] = append(r.missing[module.Dir], path)
		}
	}
}

// missingNotes gives, for each module, the command that adds what it lacks.
func (r *run) missingNotes() (notes []string) {
	for _, dir := range slices.Sorted(maps.Keys(r.missing)) {
		paths := slices.CompactFunc(slices.Sorted(slices.Values(r.missing[dir])), oneGetBrings)
		notes = append(notes, fmt.Sprintf("the output imports packages that %s lacks; run: go get %s",
			diag.Short(filepath.Join(dir, "go.mod")), strings.Join(paths, " ")))
	}
	return notes
}

// oneGetBrings reports whether "go get" of one of two packages brings the other. A path that
// ends in a major version is a module's root. Below any other, as below
// go.opentelemetry.io/otel, there may be further modules.
func oneGetBrings(a, b string) bool {
	parent, child := min(a, b), max(a, b)
	_, majorVersion, _ := module.SplitPathVersion(parent)
	return a == b || majorVersion != "" && strings.HasPrefix(child, parent+"/")
}

// offendingLine formats a syntax error in src with the line that it is on.
func offendingLine(err error, src string) string {
	var faults scanner.ErrorList
	if !errors.As(err, &faults) {
		return err.Error()
	}
	lines := strings.Split(src, "\n")
	return names.Plain(faults[0].Msg + "\n\t" + strings.TrimSpace(lines[min(faults[0].Pos.Line, len(lines))-1]))
}
