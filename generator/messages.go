package generator

import (
	"errors"
	"go/scanner"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/names"
)

// missingModules returns the command that gives module what imports need of
// it, or "" if it lacks nothing.
func missingModules(module load.Module, imports []names.ImportSpec) string {
	var missing []string
	for _, spec := range imports {
		if module.Dir != "" && !module.Provides(spec.Path) {
			missing = append(missing, spec.Path)
		}
	}
	if len(missing) == 0 {
		return ""
	}
	slices.Sort(missing)
	return "the output imports packages that go.mod lacks; run: go get " + strings.Join(slices.Compact(missing), " ")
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
