package fspath

import (
	"path/filepath"
	"testing"
)

func TestResolve(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "store")
	for _, c := range []struct{ name, path, want string }{
		{"a relative path starts at the folder", "../wire/out.go", filepath.Join(root, "wire", "out.go")},
		{"an empty path is the folder", "", dir},
		{"an absolute path is only cleaned", root + "/wire/../out.go", filepath.Join(root, "out.go")},
	} {
		if got := Resolve(dir, c.path); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
