package parts

import (
	"go/token"
	"io/fs"
	"path"
	"strings"
	"sync"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/support"
)

// An index says which file of the support code declares what.
type index struct {
	files map[string]*skim.File
	// declares holds, by folder and name, the files that a use of the name needs: its
	// own, and for a type those with its unexported methods. An exported method in
	// another file comes only with some other name of that file.
	declares map[[2]string][]string
	needed   sync.Map // the results of needs
}

// Any use of an adapter or of package deco needs it all, since users write against those.
// It is listed under this name.
const whole = ""

func isAdapter(dir string) bool { return dir != deco && strings.HasPrefix(dir, deco) }

// comesWithFolder reports whether any use of a file's package needs that file.
func comesWithFolder(file string) bool {
	dir := path.Dir(file)
	return file == base || !IsReleased(file) && (dir == deco || isAdapter(dir))
}

// within returns the path in a copy of what is at the given path below support.
func within(file string) string { return path.Clean(strings.TrimPrefix(file+"/", "decogen/")) }

var load = sync.OnceValue(func() *index {
	x := &index{files: map[string]*skim.File{}, declares: map[[2]string][]string{}}
	_ = fs.WalkDir(support.Files, ".", func(embedded string, entry fs.DirEntry, _ error) error { // it is in memory
		if !entry.IsDir() && !strings.HasSuffix(embedded, "_test.go") {
			src, _ := support.Files.ReadFile(embedded)
			x.add(skim.Read(within(embedded), src))
		}
		return nil
	})
	return x
})

func (x *index) add(f *skim.File) {
	x.files[f.Path] = f
	declare := func(name string) {
		key := [2]string{path.Dir(f.Path), name}
		x.declares[key] = append(x.declares[key], f.Path)
	}
	if comesWithFolder(f.Path) {
		declare(whole)
	}
	for _, d := range f.Decls {
		for _, name := range d.Names {
			if d.Receiver == "" {
				declare(name.Text)
			} else if !token.IsExported(name.Text) {
				declare(d.Receiver)
			}
		}
	}
}

// needs returns the files that file refers to.
func (x *index) needs(file string) []string {
	if known, ok := x.needed.Load(file); ok {
		return known.([]string)
	}
	f := x.files[file]
	files := x.used(f, func(imported string) (string, bool) {
		rest, ok := strings.CutPrefix(imported, source)
		return within(rest), ok
	})
	files = append(files, x.declares[[2]string{path.Dir(file), whole}]...)
	for _, d := range f.Decls {
		d.Refs(true, func(ref skim.Ref) {
			if d.Receiver == "" || ref.Name != d.Names[0].Text { // a method's name refers to nothing
				files = append(files, x.declares[[2]string{path.Dir(file), ref.Name}]...)
			}
		})
	}
	x.needed.Store(file, files)
	return files
}

// used returns the files that f refers to through its imports. folder finds the
// folder of an import, if that is of the support code.
func (x *index) used(f *skim.File, folder func(importPath string) (string, bool)) (files []string) {
	eachUse(f, folder, func(ref skim.Ref, dir string) { files = append(files, x.declares[[2]string{dir, ref.Dot}]...) })
	return files
}

// eachUse calls visit once with each name of the support code that f refers to, and its folder.
func eachUse(f *skim.File, folder func(importPath string) (string, bool), visit func(ref skim.Ref, dir string)) {
	folders := map[string]string{} // by the name that f has for each
	for _, imp := range f.Imports {
		switch dir, ok := folder(imp.Path); {
		case !ok:
		case imp.Name != "":
			folders[imp.Name] = dir
		case dir == ".":
			folders["decogen"] = dir
		default:
			folders[dir] = dir
		}
	}
	seen := map[skim.Ref]bool{}
	for i := 0; i < len(f.Decls) && len(folders) > 0; i++ {
		f.Decls[i].Refs(true, func(ref skim.Ref) {
			if dir, ok := folders[ref.Name]; ok && ref.Dot != "" && !seen[ref] {
				seen[ref] = true
				visit(ref, dir)
			}
		})
	}
}
