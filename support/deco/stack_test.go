package deco_test

import (
	"strings"
	"testing"

	"github.com/decogen/decogen/support/deco"
)

func TestCheckOrder(t *testing.T) {
	for layers, want := range map[string][]string{
		"":          nil,
		"*store.db": nil,
		"recover log hooks intercept validate fallback cache retry timeout *store.db": nil,
		"cache retry *store.db":       nil,
		"hooks cache hooks *store.db": nil, // the outer one sees each hit
		"intercept cache hooks":       nil,

		"cache hooks":                  {"cache is outside hooks"},
		"log cache retry intercept":    {"cache is outside intercept"},
		"cache hooks cache":            {"cache is outside hooks"},
		"hooks cache fallback":         {"cache is outside fallback"},
		"fallback cache fallback":      {"cache is outside fallback"},
		"validate retry validate":      {"validate is inside retry"},
		"cache retry validate hooks x": {"cache is outside hooks", "validate is inside retry"},
	} {
		var got []string
		if err := deco.CheckOrder(strings.Fields(layers)); err != nil {
			for problem := range strings.Lines(err.Error()) {
				what, _, _ := strings.Cut(problem, ", so ")
				got = append(got, what)
			}
		}
		if strings.Join(got, "; ") != strings.Join(want, "; ") {
			t.Errorf("%s: got %q, want %q", layers, got, want)
		}
	}
}
