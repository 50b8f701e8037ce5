package compile_test

import (
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

func TestStandardLibrary(t *testing.T) {
	testutil.Sweep(t)
	t.Parallel()
	root := testutil.Module(t, "example.com/std", "integration")
	found := testutil.StandardTypes(t, testutil.IsMethodSet)
	var requests []generator.Request
	refused := 0
	for _, path := range slices.Sorted(maps.Keys(found)) {
		for _, obj := range found[path] {
			request := generator.Request{Dir: root, From: path, Types: []string{obj.Name()}, Kinds: testutil.Kinds(), Cache: []string{"*"},
				Follow: []string{"*"}, Stream: []string{"*"},
				Name: "Std" + strings.ReplaceAll(path, "/", "") + obj.Name(), Out: path[:1] + "/"}
			if !testutil.IsClosed(obj.Type()) {
				requests = append(requests, request)
				continue
			}
			refused++
			reason := "is in the internal package"
			for m := range obj.Type().Underlying().(*types.Interface).Methods() {
				if !m.Exported() {
					reason = "is unexported, so only package " + path
				}
			}
			if _, err := generator.Generate(t.Context(), request); err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("%s.%s: got %v, want a refusal with its reason", path, obj.Name(), err)
			}
		}
	}
	if len(requests) < 150 {
		t.Fatalf("found only %d interfaces", len(requests))
	}
	testutil.Generate(t, requests...)
	testutil.Go(t, root, "vet", "./...")
	t.Logf("%d interfaces generated, %d refused", len(requests), refused)
}
