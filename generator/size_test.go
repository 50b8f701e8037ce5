package generator_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

const twoMethods = `package main

import "context"

type User struct{ ID, Name, Password string }

type Store interface {
	Get(ctx context.Context, id string) (*User, error)
	Put(ctx context.Context, user *User) error
}

func main() { StoreWithLog{}.Wrap(nil).Get(context.Background(), "") }
`

// generated generates for twoMethods, and counts the lines of the decorators and of the rest.
// Comments in the rest do not count: the limits on it are there to catch a file that is not needed.
func generated(t *testing.T, request generator.Request) (root string, own, support int) {
	t.Helper()
	root = testutil.Module(t, "example.com/app", "examples")
	testutil.Write(t, root, map[string]string{"main.go": twoMethods})
	request.Dir, request.Types = root, []string{"Store"}
	files := testutil.Generate(t, request).Files
	for _, file := range files[1:] {
		for line := range bytes.Lines(file.Content) {
			if !bytes.HasPrefix(bytes.TrimSpace(line), []byte("//")) {
				support++
			}
		}
	}
	own = bytes.Count(files[0].Content, []byte("\n"))
	t.Logf("%v: %d lines, and %d of support", request.Kinds, own, support)
	return root, own, support
}

func TestImportingKeepsTheOutputSmall(t *testing.T) {
	root, own, support := generated(t, generator.Request{ImportSupport: true})
	if own+support > 240 {
		t.Errorf("%d lines in all", own+support)
	}
	for path := range strings.FieldsSeq(testutil.Go(t, root, "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".")) {
		if path != "example.com/app" && !strings.HasPrefix(path, "github.com/decogen/decogen/support/") {
			t.Errorf("the program links %s", path)
		}
	}
	if _, _, adapters := generated(t, generator.Request{ImportSupport: true, Kinds: []string{"log", "otel", "prometheus", "retry"}}); adapters > 900 {
		t.Errorf("the adapters take %d lines", adapters)
	}
}
