package names

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// Libraries maps the packages that built-in kinds import to their modules.
// Each is named as its path suggests, so its import needs no alias.
var Libraries = map[string]string{
	"github.com/cenkalti/backoff/v5":                 "github.com/cenkalti/backoff/v5",
	"github.com/maypok86/otter/v2":                   "github.com/maypok86/otter/v2",
	"github.com/prometheus/client_golang/prometheus": "github.com/prometheus/client_golang",
	"go.opentelemetry.io/otel":                       "go.opentelemetry.io/otel",
	"go.opentelemetry.io/otel/attribute":             "go.opentelemetry.io/otel",
	"go.opentelemetry.io/otel/codes":                 "go.opentelemetry.io/otel",
	"go.opentelemetry.io/otel/metric":                "go.opentelemetry.io/otel/metric",
	"go.opentelemetry.io/otel/trace":                 "go.opentelemetry.io/otel/trace",
}

// Standard reports whether path looks like one of the standard library's.
func Standard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

var majorVersion = regexp.MustCompile(`[/.]v\d+$`)

// PackageName guesses the name of the package at path.
func PackageName(path string) string { return Import{Path: path}.preferred() }

// preferred returns the package's name, or a guess at it.
func (i Import) preferred() string {
	if i.Name != "" {
		return i.Name
	}
	name := Identifier(strings.TrimPrefix(path.Base(majorVersion.ReplaceAllString(i.Path, "")), "go-"))
	if !token.IsIdentifier(name) {
		return "pkg" + name
	}
	return name
}

// An ImportSpec is a line of an import declaration. Alias is often empty.
type ImportSpec struct{ Alias, Path string }

// nameImports gives each path a name that is not taken. The standard library
// chooses first, then the rest by path, so the result depends on no order.
func nameImports(imports map[string]Import, taken func(string) bool) (map[string]string, []ImportSpec) {
	sorted := slices.SortedFunc(maps.Values(imports), func(a, b Import) int {
		rank := map[bool]int{true: 0, false: 1}
		return cmp.Or(rank[Standard(a.Path)]-rank[Standard(b.Path)], strings.Compare(a.Path, b.Path))
	})
	used, chosen := Scope{"init": true, "main": true, "_": true}, map[string]string{}
	free := func(name string) bool { return !used[name] && !taken(name) && types.Universe.Lookup(name) == nil }
	for _, imp := range sorted {
		if name := imp.preferred(); free(name) {
			chosen[imp.Path] = used.Take(name)
		}
	}
	specs := make([]ImportSpec, len(sorted))
	for n, imp := range sorted {
		name, ok := chosen[imp.Path]
		if !ok {
			prefix := Identifier(strings.ToLower(path.Base(path.Dir(majorVersion.ReplaceAllString(imp.Path, "")))))
			stem := cmp.Or(prefix, "std") + imp.preferred()
			for name = stem; !free(name); {
				used[name] = true
				name = maps.Clone(used).Take(stem)
			}
			chosen[imp.Path] = used.Take(name)
		}
		specs[n].Path = imp.Path
		certain := imp.Name != "" || Standard(imp.Path) || Libraries[imp.Path] != ""
		if !certain || name != imp.preferred() || name != PackageName(imp.Path) {
			specs[n].Alias = name
		}
	}
	return chosen, specs
}
