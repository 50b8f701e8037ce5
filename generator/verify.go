package generator

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/parts"
)

// verify type-checks what users' own kinds wrote. The built-in kinds are held
// to that by tests, which spares every other run the time.
func (r *run) verify(result *Result) {
	custom := slices.DeleteFunc(slices.Clone(r.outputs), func(out *output) bool { return len(out.job.ownKinds) == 0 || out.path == "-" })
	if len(custom) == 0 {
		return
	}
	for _, s := range r.supports {
		for _, path := range s.obsolete {
			r.loader.Overlay(path, nil)
		}
	}
	added := map[string]string{} // the support packages' folders, by import path
	for _, file := range result.Files {
		if file.Path != "-" {
			r.loader.Overlay(file.Path, file.Content)
		}
		if dir := filepath.Dir(file.Path); parts.VersionOf(file.Content) > 0 {
			added[r.loader.Module(dir).ImportPath(dir)] = dir
		}
	}
	for _, out := range custom {
		lines := strings.Split(string(out.content), "\n")
		for _, fault := range r.loader.Verify(out.path, out.job.Tags, out.job.Env, added) {
			line := strings.TrimSpace(lines[min(fault.Pos.Line, len(lines))-1])
			pos := out.draft.Origin(line)
			if pos.Filename == "" || line == "}" {
				pos = out.job.kindPosition(out.pos())
			}
			r.errs.At(pos, "the output does not compile: %s\n\t%s", fault.Message, line)
		}
	}
}
