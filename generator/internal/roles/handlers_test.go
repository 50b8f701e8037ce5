package roles

import (
	"go/types"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
)

// Each case declares the type Arg. want has its hidden callbacks that act.
func TestWhichArgumentsActOnWhatTheyAreHanded(t *testing.T) {
	for declaration, want := range map[string]string{
		"interface{ Handle(C, int) error }":                           "arg is a handler",
		"interface{ Handle(C, int) (bool, error) }":                   "arg is a handler",
		"interface{ OnDone() }":                                       "arg is a handler",
		"interface{ Apply(event int) error; Version() int }":          "arg is a handler",
		"interface{ Save(C, int) (id int, err error) }":               "arg is a handler",
		"interface{ Run(C) error }":                                   "arg is a handler",
		"interface{ Visit(int) bool }":                                "arg is a visitor",
		"[]Listener":                                                  "arg holds a handler",
		"struct{ A, B []Listener }":                                   "arg holds a handler in A; arg holds a handler in B",
		"*struct{ Hooks *struct{ OnRow func(int) bool } }":            "arg holds a function in Hooks.OnRow",
		"struct{ Progress func(int); Next *Arg }":                     "arg holds a function in Progress",
		"interface{ Match(int) bool }":                                "",
		"interface{ Token(C) (string, error) }":                       "",
		"interface{ Handle() string }":                                "",
		"interface{ Printf(string, ...any) }":                         "",
		"interface{ GetName() string; SetName(string) }":              "",
		"interface{ Validate(int) error }":                            "",
		"interface{ Get(C, int) (int, error); Delete(C, int) error }": "",
		"= Filter":                   "",
		"[]interface{ Apply(*int) }": "",
		"struct{ Less func(a, b int) bool; Logf func(string) }": "",
		"[]struct{ Done func() }":                               "",
		"struct{ done func() }":                                 "",
	} {
		pkg, err := typeCheck("app", `import "context"
			type ( C = context.Context; Listener interface{ Changed(int) }; Filter interface{ Apply(*int) } )
			type Store interface{ Get(arg Arg) (int, error) }
			type Arg `+declaration)
		if err != nil {
			t.Fatal(err)
		}
		store := pkg.Scope().Lookup("Store").Type()
		m := describeMethod(store.Underlying().(*types.Interface).Method(0))
		target := &model.Target{Declared: "Store", Package: "app", Go: store, Methods: []*model.Method{m}}
		Assign(target, target)
		TraceTransactions(target)
		Finish(target, target)
		var got []string
		for _, c := range m.HiddenCallbacks {
			if c.Acts {
				got = append(got, c.String())
			}
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %q", declaration, got, want)
		}
		// Whether a function is set is looked at in each call.
		if isSpent := want != "" && !strings.Contains(want, "function"); (m.Spends != nil) != isSpent {
			t.Errorf("%s: it uses up %q", declaration, m.Spends)
		}
	}
}
