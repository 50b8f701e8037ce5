package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
)

// This file finds the settings files that decogen does not read. Whoever wrote one believes
// that it is in force, and may be counting on it to keep something out of a log.

// settingsNames are the names that a user may give a settings file. Only the first is read.
var settingsNames = []string{settingsName, "decogen.yml", ".decogen.yaml", ".decogen.yml", "decogen.json", "decogen.toml"}

// unreadSettingsNotes returns a note for each settings file in folders that is neither a
// module's nor among configs, the paths that --config names.
func unreadSettingsNotes(folders, configs []string) (notes []string) {
	for _, dir := range slices.Compact(slices.Sorted(slices.Values(folders))) {
		isRoot := exists(filepath.Join(dir, "go.mod"))
		for _, name := range settingsNames {
			switch path := filepath.Join(dir, name); {
			case isRoot && name == settingsName, !exists(path), slices.Contains(configs, path):
			case isRoot:
				notes = append(notes, diag.Short(path)+" is not read; the module's settings must be in "+settingsName)
			default:
				notes = append(notes, diag.Short(path)+" is not read; put the settings in a "+settingsName+" beside go.mod, or name the file with --config")
			}
		}
	}
	return notes
}

// foldersAbove returns where the user of a directive in dir may expect settings to be read: dir
// and the folders above it, as far as the root of its repository. It leaves out the roots of
// other modules, whose settings are their own.
func foldersAbove(dir string) (folders []string) {
	root := moduleRoot(dir)
	for _, above := range withParents(dir) {
		if above == root || !exists(filepath.Join(above, "go.mod")) {
			folders = append(folders, above)
		}
	}
	return folders
}

// withParents returns dir and the folders above it. It stops at the root of a repository, unless
// that is within the module, as a submodule's is.
func withParents(dir string) (folders []string) {
	isRepository := func(marker string) bool { return exists(filepath.Join(dir, marker)) }
	for root := moduleRoot(dir); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		folders = append(folders, dir)
		if len(dir) <= len(root) && slices.ContainsFunc([]string{".git", ".hg", ".jj"}, isRepository) {
			break
		}
	}
	return folders
}

// notInheritedNotes returns a note if the module at root has no settings, and lies within one that has.
func notInheritedNotes(root string, configs []string) []string {
	hasSettings := func(dir string) bool {
		return exists(filepath.Join(dir, settingsName)) && !isBlank(filepath.Join(dir, settingsName))
	}
	if root == "" || hasSettings(root) {
		return nil
	}
	for _, dir := range withParents(root) {
		path := filepath.Join(dir, settingsName)
		if exists(filepath.Join(dir, "go.mod")) && hasSettings(dir) && !slices.Contains(configs, path) {
			return []string{diag.Short(path) + " is not read for " + diag.Short(filepath.Join(root, "go.mod")) +
				", which is a module of its own; give that one a " + settingsName + " too, or name the file with --config"}
		}
	}
	return nil
}

// foldersOf returns the folders of the module at root that the go command would look into.
func foldersOf(root string) (folders []string) {
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error { // a folder that cannot be read gets no note
		if err != nil || !entry.IsDir() {
			return nil
		}
		name := entry.Name()
		ignored := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") || slices.Contains([]string{"testdata", "vendor", "node_modules"}, name)
		if path != root && (ignored || exists(filepath.Join(path, "go.mod"))) {
			return filepath.SkipDir
		}
		folders = append(folders, path)
		return nil
	})
	return folders
}

// unreadSettings is unreadSettingsNotes for the directives of p, which patterns have matched.
func (p project) unreadSettings(patterns []string) (notes []string) {
	var folders, roots []string
	for _, request := range slices.CompactFunc(slices.Clone(p.requests), func(a, b request) bool { return a.Dir == b.Dir }) {
		folders, roots = append(folders, foldersAbove(request.Dir)...), append(roots, moduleRoot(request.Dir))
	}
	for _, root := range slices.Compact(slices.Sorted(slices.Values(roots))) {
		if root != "" && coversModule(patterns, root) {
			folders = append(folders, foldersOf(root)...)
		}
		notes = append(notes, notInheritedNotes(root, p.configs)...)
	}
	return append(unreadSettingsNotes(folders, p.configs), notes...)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// isBlank reports whether there is a file at path that holds nothing but white space.
func isBlank(path string) bool {
	data, err := os.ReadFile(path)
	text, ok := emit.Decode(data)
	return err == nil && ok && strings.TrimSpace(text) == ""
}
