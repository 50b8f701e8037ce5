package roles

import (
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// A misspelled row matches nothing, and the method would get a guessed role in silence.
func TestEachKnownRowIsInItsLibrary(t *testing.T) {
	if testing.Short() {
		t.Skip("it loads gRPC and pgx")
	}
	pkgs := loadLibraries(t)
	for _, row := range library {
		var declared []string // each method of the row's types, by its name and by its signature
		for name := range strings.FieldsSeq(row.types) {
			obj := pkgs[row.pkg].Scope().Lookup(name)
			if obj == nil {
				t.Errorf("%s has no type %s", row.pkg, name)
				continue
			}
			owner := obj.Type()
			if !types.IsInterface(owner) {
				owner = types.NewPointer(owner)
			}
			for selection := range types.NewMethodSet(owner).Methods() {
				m := describeMethod(selection.Obj().(*types.Func))
				declared = append(declared, m.Name, spellSignature(m))
			}
		}
		for method := range strings.SplitSeq(row.methods, ";") {
			if method = strings.TrimSpace(method); !slices.Contains(declared, method) {
				t.Errorf("%s: none of %s has %s", row.pkg, row.types, method)
			}
		}
	}
}

// loadLibraries returns the packages of the rows, from the integration module, which must require each.
func loadLibraries(t *testing.T) map[string]*types.Package {
	t.Helper()
	majorVersions := map[string]string{pgx: "/v5"}
	var paths []string
	for _, row := range library {
		paths = append(paths, row.pkg+majorVersions[row.pkg])
	}
	loaded, err := packages.Load(&packages.Config{Dir: "../../../integration", Mode: packages.NeedName | packages.NeedTypes}, paths...)
	if err != nil {
		t.Fatal(err)
	}
	pkgs := map[string]*types.Package{}
	for _, pkg := range loaded {
		if len(pkg.Errors) > 0 {
			t.Fatalf("%s: %v", pkg.ID, pkg.Errors[0])
		}
		pkgs[strings.TrimSuffix(withoutMajorVersion(pkg.PkgPath+"."), ".")] = pkg.Types
	}
	return pkgs
}
