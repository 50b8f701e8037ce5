package main

import (
	"cmp"
	"go/build"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/mod/modfile"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/fspath"
	"github.com/decogen/decogen/internal/settings"
)

// settingsName is that of a module's settings file.
const settingsName = "decogen.yaml"

// settingsKeys returns the keys of a settings file: the long flags.
func settingsKeys() map[string]settings.Type {
	keys := map[string]settings.Type{}
	for _, o := range options() {
		keys[o.name] = o.holds
	}
	delete(keys, "config")
	return keys
}

// A settingsReader reads each settings file once.
type settingsReader map[string]settingsFile

type settingsFile struct {
	settings.File
	err error
}

func (r settingsReader) read(path string) (settings.File, error) {
	if _, ok := r[path]; !ok {
		file, err := settings.Read(path, settingsKeys())
		r[path] = settingsFile{file, err}
	}
	return r[path].File, r[path].err
}

// module returns the settings of the module that holds dir, if it has any.
func (r settingsReader) module(dir string) (settings.File, error) {
	root := settingsRoot(dir)
	if root == "" || !exists(filepath.Join(root, settingsName)) {
		return nil, nil
	}
	return r.read(filepath.Join(root, settingsName))
}

// settingsRoot returns the root of the module that holds dir, or its real path, or else "".
func settingsRoot(dir string) string {
	root := moduleRoot(dir)
	if real, err := filepath.EvalSymlinks(dir); root == "" && err == nil {
		return moduleRoot(real)
	}
	return root
}

// configPaths returns the file that --config names in c, given in dir, if it names one.
func configPaths(c *cli.Context, dir string) []string {
	if c.String("config") == "" {
		return nil
	}
	return []string{fspath.Resolve(dir, c.String("config"))}
}

// request makes the request of the flags in c, given in dir, over those in the
// settings files.
func (r settingsReader) request(c *cli.Context, dir string) (generator.Request, error) {
	var errs diag.List
	var own settings.File
	shared, err := r.module(dir)
	errs.Add(err)
	for _, path := range configPaths(c, dir) {
		own, err = r.read(path)
		errs.Add(err)
	}
	request := generator.Request{Dir: dir, Vars: map[string]string{}}
	for _, o := range options() {
		var values []generator.Setting
		set := false
		add := func(more []generator.Setting) {
			if set = true; !o.adds {
				values = nil
			}
			for _, s := range more {
				values = append(slices.DeleteFunc(values, func(old generator.Setting) bool { return old.Value == s.Value }), s)
			}
		}
		for i, file := range []settings.File{shared, own} {
			if written, ok := file[o.name]; ok {
				add(o.fromFile(written, i == 0))
			}
		}
		if c.IsSet(o.name) {
			add(o.fromFlag(c))
		}
		if set {
			errs.Add(o.store(&request, values))
		}
	}
	// The support package is shared, so only its own module says what header it has.
	if home, err := r.module(fspath.Resolve(dir, cmp.Or(request.Support, request.Out))); len(home["header"]) > 0 {
		request.SupportHeader = fspath.Resolve(filepath.Dir(home["header"][0].Pos.Filename), home["header"][0].Text)
	} else {
		errs.Add(err)
	}
	return request, errs.Err()
}

func (o option) fromFlag(c *cli.Context) (values []generator.Setting) {
	texts := []string{c.String(o.name)}
	if o.holds == settings.Bool {
		texts[0] = strconv.FormatBool(c.Bool(o.name))
	} else if o.holds >= settings.List {
		texts = c.StringSlice(o.name)
	}
	for _, text := range texts {
		for _, entry := range o.split(text) {
			values = append(values, generator.Setting{Flag: o.name, Value: entry})
		}
	}
	return values
}

func (o option) fromFile(written []settings.Value, shared bool) (values []generator.Setting) {
	for _, value := range written {
		for _, entry := range o.split(value.Text) {
			dir := filepath.Dir(value.Pos.Filename)
			if entry != "" && entry != "-" && o.path || o.name == "from" && namesFolder(dir, entry) {
				entry = fspath.Resolve(dir, entry) + entry[len(strings.TrimRight(entry, "/")):] // a slash marks a folder
			}
			values = append(values, generator.Setting{Flag: o.name, Value: entry, Pos: value.Pos, Shared: shared})
		}
	}
	return values
}

// namesFolder reports whether pkg, which is written in dir, is a folder and no import path.
func namesFolder(dir, pkg string) bool {
	info, err := os.Stat(fspath.Resolve(dir, pkg))
	return build.IsLocalImport(pkg) || strings.Contains(pkg, "/") && err == nil && info.IsDir()
}

// store puts the flag's values into request.
func (o option) store(request *generator.Request, values []generator.Setting) error {
	texts := []string{}
	for _, s := range values {
		if err := o.check(s); err != nil {
			return err
		}
		if texts = append(texts, s.Value); s.Pos.IsValid() {
			request.Settings = append(request.Settings, s)
		}
	}
	o.set(request, texts)
	return nil
}

// check refuses a value that does not have the form that the option holds.
func (o option) check(s generator.Setting) error {
	switch o.holds {
	case settings.Number:
		if _, ok := settings.ParseNumber(s.Value); !ok { // one in a file was checked as it was read
			return usagef("--%s %s: it takes a whole number, from 1 up", o.name, s.Value)
		}
	case settings.Pairs:
		if key, _, ok := strings.Cut(s.Value, "="); ok && key != "" {
			return nil
		}
		if s.Pos.IsValid() {
			return diag.At(s.Pos, "%s: write %s as key=value", o.name, s.Value)
		}
		return usagef("--%s %s: write it as key=value", o.name, s.Value)
	}
	return nil
}

// coversModule reports whether patterns match every package of the module at root.
func coversModule(patterns []string, root string) bool {
	here, _ := os.Getwd()                                  // without it, no relative pattern does
	goMod, _ := os.ReadFile(filepath.Join(root, "go.mod")) // likewise, for an import path
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		base, wide := strings.CutSuffix(filepath.ToSlash(pattern), "/...")
		below, err := filepath.Rel(fspath.Resolve(here, base), root)
		return pattern == "all" || pattern == "work" || wide && (base == modfile.ModulePath(goMod) || err == nil && filepath.IsLocal(below))
	})
}
