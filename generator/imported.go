package generator

import (
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/parts"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/support/decogen"
)

var supportVersion = regexp.MustCompile(`(?m)^const Version = (\d+)`)

// checkImport makes sure that module can import support code as recent as the generator's.
func (r *run) checkImport(module load.Module, tags []string, pos token.Position) {
	goMod, command := diag.Short(filepath.Join(module.Dir, "go.mod")), "go get -tool "+parts.Module+"/cmd/decogen@"+ownVersion()
	if !module.Provides(parts.Import) {
		r.errs.At(pos, "--import-support: %s lacks decogen; run: %s\n\t"+
			"or drop import-support, and decogen copies the support code and leaves go.mod alone", goMod, command)
		return
	}
	version := 0
	dir, err := r.loader.Dir(module.Dir, tags, parts.Import)
	if err == nil {
		src, _ := os.ReadFile(filepath.Join(dir, "call.go")) // without it, the version is unknown
		if match := supportVersion.FindSubmatch(src); match != nil {
			version, _ = strconv.Atoi(string(match[1]))
		}
	} else if _, toolErr := r.loader.Dir(module.Dir, tags, parts.Module+"/generator"); toolErr != nil && strings.Contains(err.Error(), "vendor") {
		// Only what is imported is vendored, so the output must come first.
		r.notes = append(r.notes, "the output imports "+parts.Import+"; run: go mod vendor")
		return
	}
	if version < decogen.Version {
		r.errs.At(pos, "--import-support: the support code that %s requires is missing, or older than this decogen's; run: %s", goMod, command)
	}
}

// ownVersion returns the version of decogen that is running, as "go get" takes it.
func ownVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == parts.Module && m.Replace == nil && strings.HasPrefix(m.Version, "v") && !strings.Contains(m.Version, "+") {
				return m.Version
			}
		}
	}
	return "latest"
}
