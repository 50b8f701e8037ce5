package load_test

import (
	"fmt"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/testutil"
)

// compare generates with the fast load, and again with a full one.
func compare(t *testing.T, requests []generator.Request) {
	t.Helper()
	t.Setenv("CGO_ENABLED", "0") // a full load would see cgo's rewritten files
	fast, err := generator.Generate(t.Context(), requests...)
	testutil.Must(t, err)
	load.UseFullLoad(t)
	full, err := generator.Generate(t.Context(), requests...)
	testutil.Must(t, err)

	if len(fast.Files) != len(full.Files) || len(fast.Files) < len(requests) {
		t.Fatalf("%d requests gave %d files, and %d with a full load", len(requests), len(fast.Files), len(full.Files))
	}
	for i, file := range fast.Files {
		if diff := udiff.Unified("full", "fast", string(full.Files[i].Content), string(file.Content)); diff != "" {
			t.Errorf("%s:\n%.1500s", file.Path, diff)
		}
	}
	if !slices.Equal(fast.Notes, full.Notes) {
		t.Errorf("notes differ:\n%.1500s", udiff.Unified("full", "fast", strings.Join(full.Notes, "\n"), strings.Join(fast.Notes, "\n")))
	}
}

// inspecting asks for the kinds whose output depends on what is in a type.
func inspecting(dir string, types ...string) generator.Request {
	return generator.Request{Dir: dir, Types: types, Cache: []string{"*"}, Follow: []string{"*"}, Stream: []string{"*"}, Tags: []string{"extra"},
		Kinds: []string{"log", "record", "retry", "timeout", "cache", "validate"}}
}

func TestFastLoadMatchesFullLoadOnTheCases(t *testing.T) {
	root := testutil.Module(t, "example.com/cases", ".")
	var requests []generator.Request
	for _, name := range testutil.Cases(t, root) {
		if !strings.HasPrefix(name, "cgo") {
			requests = append(requests, inspecting(filepath.Join(root, name), "Subject"))
		}
	}
	compare(t, requests)
}

func TestFastLoadMatchesFullLoadOnOtherTargets(t *testing.T) {
	root := testutil.Module(t, "example.com/targets", ".")
	testutil.Must(t, os.CopyFS(root, os.DirFS(testutil.Root("testdata", "targets"))))
	compare(t, []generator.Request{inspecting(root, "Handler", "Factorial", "Map", "Queue", "Outer", "Pointer", "Odd", "Sealed")})
}

func TestFastLoadMatchesFullLoadOnTheStandardLibrary(t *testing.T) {
	testutil.Sweep(t)
	t.Setenv("CGO_ENABLED", "0")
	root := testutil.Module(t, "example.com/std", ".")
	// Every interface that can be implemented, and the concrete types with many methods.
	found := testutil.StandardTypes(t, func(t types.Type) bool {
		return testutil.IsMethodSet(t) && !testutil.IsClosed(t) || types.NewMethodSet(types.NewPointer(t)).Len() > 15
	})
	var requests []generator.Request
	for _, path := range slices.Sorted(maps.Keys(found)) {
		for _, obj := range found[path] {
			request := inspecting(root, obj.Name())
			request.From, request.Name = path, fmt.Sprint(obj.Name(), len(requests))
			requests = append(requests, request)
		}
	}
	compare(t, requests)
}
