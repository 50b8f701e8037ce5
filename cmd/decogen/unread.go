package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/internal/diag"
)

// This file finds the settings files that decogen does not read. Whoever wrote one believes
// that it is in force, and may be counting on it to keep something out of a log.

// misspeltSettingsName is the other usual name for a file of YAML.
const misspeltSettingsName = "decogen.yml"

// unreadSettingsNotes returns a note for each settings file in folders that is neither a
// module's nor among configs, the paths that --config names.
func unreadSettingsNotes(folders, configs []string) (notes []string) {
	for _, dir := range slices.Compact(slices.Sorted(slices.Values(folders))) {
		isRoot := exists(filepath.Join(dir, "go.mod"))
		for _, name := range []string{settingsName, misspeltSettingsName} {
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

// foldersAbove returns where the user of a directive in dir may expect settings to be read:
// dir, the folders above it in its module, and the root of its workspace.
func foldersAbove(dir string) (folders []string) {
	root := moduleRoot(dir)
	for inModule := root != ""; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if inModule || exists(filepath.Join(dir, "go.work")) {
			folders = append(folders, dir)
		}
		inModule = inModule && dir != root
	}
	return folders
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
func (p project) unreadSettings(patterns []string) []string {
	var folders, roots []string
	for _, request := range p.requests {
		folders, roots = append(folders, foldersAbove(request.Dir)...), append(roots, moduleRoot(request.Dir))
	}
	for _, root := range slices.Compact(slices.Sorted(slices.Values(roots))) {
		if root != "" && coversModule(patterns, root) {
			folders = append(folders, foldersOf(root)...)
		}
	}
	return unreadSettingsNotes(folders, p.configs)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
