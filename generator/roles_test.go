package generator_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
	"github.com/decogen/decogen/templates"
)

func TestRoles(t *testing.T) {
	wants := map[string]string{
		"Get(c C, id string) (*T, error)":             "read guessed",
		"ListByOwner(c C, id string) ([]T, error)":    "read guessed",
		"GetOrCreate(c C, id string) (*T, error)":     "write guessed",
		"GetAndDelete(c C, id string) (*T, error)":    "write guessed",
		"Update(c C, t *T) error":                     "write guessed",
		"Do(c C, t *T) (*T, error)":                   "write guessed",
		"Publish(c C, topic string, b []byte) error":  "write guessed",
		"Upsert(c C, t *T) error":                     "idempotent guessed",
		"InTx(c C, fn func(C) error) error":           "begin guessed",
		"Begin(c C) (*sql.Tx, error)":                 "begin guessed",
		"Recv() (*T, error)":                          "step guessed",
		"Stop()":                                      "end guessed",
		"io.Reader":                                   "step known",
		"Read(b []byte) (int, error)":                 "step known",
		"\n//decogen:role read\nDo(c C) error\n":      "read declared",
		"Watch(c C) (<-chan T, error)":                "read guessed outlives",
		"List(c C) (struct{ More func() T }, error)":  "read guessed outlives",
		"Find(c C) (map[string][]any, error)":         "read guessed",
		"Exec(c C, query string) (sql.Result, error)": "write guessed",
	}
	root, source := t.TempDir(), "package app\nimport (\"context\"; \"database/sql\"; \"io\")\ntype C = context.Context\ntype T struct{}\n"
	methods, request := map[string]string{}, generator.Request{Dir: root, Kinds: []string{}, Out: "-"}
	for method := range wants {
		name := fmt.Sprint("S", len(methods))
		methods[name], request.Types = method, append(request.Types, name)
		source += "type " + name + " interface{ " + method + " }\n"
	}
	testutil.Write(t, root, map[string]string{"go.mod": "module example.com/app\n\ngo 1.26\n", "a.go": source})
	request.Custom = []templates.Kind{{Name: "list", Build: func(d *templates.Decorator) {
		m, method := d.Methods[0], methods[d.Target.Name]
		got := strings.TrimSpace(fmt.Sprint(m.Role, " ", m.Source, map[bool]string{true: " outlives"}[m.Outlives != nil && !strings.Contains(method, "Tx")]))
		if got != wants[method] {
			t.Errorf("%s: got %s, want %s", method, got, wants[method])
		}
	}}}
	_, err := generator.Generate(t.Context(), request)
	testutil.Must(t, err)
}
