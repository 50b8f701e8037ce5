package generator_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
	"github.com/decogen/decogen/templates"
)

// Output that is only printed is not type-checked, and neither is that of a built-in kind.
func TestASupportNameThatDoesNotExistIsAnError(t *testing.T) {
	root := testutil.Module(t, "example.com/app", "examples")
	testutil.Write(t, root, map[string]string{"store.go": "package app\n\ntype Store interface{ Len() int }\n"})
	for name, c := range map[string]struct{ use, complaint string }{
		"a name that exists":              {"Slot", ""},
		"a misspelt name":                 {"Slto", "store.go:3:6: a kind uses decogen.Slto, which"},
		"a name of an inner package only": {"Slots", "a kind uses decogen.Slots, which"},
		"a name that an adapter lacks":    {"decoretry.Tires", "a kind uses decoretry.Tires, which"},
		"an adapter that does not exist":  {"decoslots.Slot", "a kind uses decoslots.Slot, which"},
	} {
		kind := templates.Kind{Name: "mine", Build: func(d *templates.Decorator) { d.Field("state", d.Support(c.use), nil) }}
		for _, imports := range []bool{false, true} {
			_, err := generator.Generate(t.Context(), generator.Request{
				Dir: root, Types: []string{"Store"}, Kinds: []string{}, Custom: []templates.Kind{kind}, Out: "-", ImportSupport: imports,
			})
			if (err == nil) != (c.complaint == "") || err != nil && !strings.Contains(err.Error(), c.complaint) {
				t.Errorf("%s, with ImportSupport %v: got the error %v", name, imports, err)
			}
		}
	}
}

func TestACopyHasWhatTheCodeBesideTheOutputUses(t *testing.T) {
	root := testutil.Module(t, "example.com/app", "examples")
	testutil.Write(t, root, map[string]string{"store.go": `package app

import "example.com/app/internal/decogen"

type Store interface{ Len() (int, error) }

var _ = decogen.NewBreaker
`})
	result, err := generator.Generate(t.Context(), generator.Request{Dir: root, Types: []string{"Store"}, Kinds: []string{"breaker"}})
	testutil.Must(t, err)
	declares := func(file generator.File) bool { return strings.Contains(string(file.Content), "func NewBreaker(") }
	if !slices.ContainsFunc(result.Files, declares) {
		t.Error("the copy lacks NewBreaker")
	}
}
