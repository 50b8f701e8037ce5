// Package leftover finds generated files that have outlived their use: the decorators of a type
// that is gone, and the helpers that decogen wrote into each package before there was a
// support package.
package leftover

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
)

var helperName = regexp.MustCompile(`^decogen_(cache|call|consumed|line|log|otel|pool|prometheus|record|retry|stats|tree|validate|value)(_external_test|_test)?\.go$`)

// Named reports whether path has the name of such a helper.
func Named(path string) bool { return helperName.MatchString(filepath.Base(path)) }

// Helpers returns the helpers in dir that no other file needs, whatever its build
// constraints, and those that one does. pending holds files that count as written.
func Helpers(dir string, pending map[string][]byte) (unused, used []string) {
	paths := load.GoFiles(dir)
	if !slices.ContainsFunc(paths, Named) {
		return nil, nil
	}
	type key struct{ pkg, name string }
	declaredBy, helpers := map[key][]*skim.File{}, map[*skim.File]bool{}
	var users []*skim.File
	for _, path := range paths {
		src, ok := pending[path]
		if !ok {
			var err error
			if src, err = os.ReadFile(path); os.IsNotExist(err) { // another run has removed it
				continue
			} else if err != nil {
				return nil, nil // it may use any of them
			}
		}
		f := skim.Read(path, src)
		if !isHelper(f) {
			users = append(users, f)
			continue
		}
		helpers[f] = false
		for _, d := range f.Decls {
			for _, name := range d.Names {
				if k := (key{f.Package, name.Text}); d.Receiver == "" {
					declaredBy[k] = append(declaredBy[k], f)
				}
			}
		}
	}
	for ; len(users) > 0; users = users[1:] {
		for _, d := range users[0].Decls {
			d.Refs(true, func(ref skim.Ref) {
				for _, helper := range declaredBy[key{users[0].Package, ref.Name}] {
					if !helpers[helper] {
						helpers[helper], users = true, append(users, helper)
					}
				}
			})
		}
	}
	for f, needed := range helpers {
		if needed {
			used = append(used, f.Path)
		} else {
			unused = append(unused, f.Path)
		}
	}
	return unused, used
}

// isHelper tells a helper from an output that --out has given such a name.
func isHelper(f *skim.File) bool {
	return Named(f.Path) && f.Generated && len(f.Decls) > 0 && !slices.ContainsFunc(f.Decls, func(d *skim.Decl) bool {
		return d.Receiver == "" && slices.ContainsFunc(d.Names, func(n skim.Name) bool { return !strings.HasPrefix(n.Text, "decogen") })
	})
}
