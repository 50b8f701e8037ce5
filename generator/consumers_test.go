package generator_test

import (
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

// Edition 1 repeats other writes, and asks about them. It must do neither here, since --strict has let this pass.
func TestNoEditionRepeatsAReadThatConsumes(t *testing.T) {
	root := testutil.Module(t, "example.com/app", ".")
	testutil.Write(t, root, map[string]string{"stream.go": `package app

import "context"

type Stream interface {
	XReadGroup(ctx context.Context, group string) ([]string, error)
}
`})
	for edition := 1; edition <= 3; edition++ {
		request := generator.Request{Dir: root, Types: []string{"Stream"}, Kinds: []string{"retry", "fallback"}, Edition: edition, Strict: true}
		result, err := generator.Generate(t.Context(), request)
		testutil.Must(t, err)
		if n := strings.Count(string(result.Files[0].Content), "XReadGroup passes straight through: it takes what it returns"); n != 2 {
			t.Errorf("edition %d: %d of the two kinds pass the call through", edition, n)
		}
	}
}
