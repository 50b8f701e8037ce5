package load

import (
	"go/build"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// An Env holds variables, each as KEY=VALUE, that are set over those of the process.
type Env []string

// get returns a setting of the go command: from the environment, or else as
// "go env -w" left it.
func (e Env) get(key string) (value string) {
	value = os.Getenv(key)
	for _, pair := range e {
		if rest, ok := strings.CutPrefix(pair, key+"="); ok {
			value = rest
		}
	}
	if value != "" {
		return value
	}
	file := os.Getenv("GOENV")
	if dir, err := os.UserConfigDir(); file == "" && err == nil {
		file = filepath.Join(dir, "go", "env")
	}
	data, _ := os.ReadFile(file) // there need be none
	for line := range strings.Lines(string(data)) {
		if rest, ok := strings.CutPrefix(line, key+"="); ok {
			value = strings.TrimSpace(rest)
		}
	}
	return value
}

// selecting are the flags that decide which files and modules make up a build.
// Any other in GOFLAGS could only change what "go list" prints or, like -overlay,
// make it speak of files that are not on disk.
var selecting = strings.Fields("mod modfile modcacherw race msan asan compiler")

// goFlags returns the tags in GOFLAGS, and its other flags that select.
func (e Env) goFlags() (tags, flags []string) {
	for rest := strings.TrimSpace(e.get("GOFLAGS")); rest != ""; rest = strings.TrimSpace(rest) {
		end := strings.IndexAny(rest+" ", " \t\r\n")
		if rest[0] == '"' || rest[0] == '\'' {
			end = min(strings.IndexByte(rest[1:]+rest[:1], rest[0])+2, len(rest))
		}
		name, value, _ := strings.Cut(strings.TrimLeft(strings.Trim(rest[:end], `"'`), "-"), "=")
		if name == "tags" {
			tags = strings.Fields(strings.ReplaceAll(value, ",", " "))
		} else if slices.Contains(selecting, name) {
			flags = append(flags, rest[:end])
		}
		rest = rest[end:]
	}
	return tags, flags
}

// environment returns the go command's, for a build with tags beside those in
// GOFLAGS. Packages come from that command and from modules, whatever else is set.
func (e Env) environment(tags []string) []string {
	inherited, flags := e.goFlags()
	flags = append(flags, "-buildvcs=false", "-tags="+strings.Join(slices.Concat(inherited, tags), ","))
	return append(slices.Concat(os.Environ(), e), "GOFLAGS="+strings.Join(flags, " "), "GOPACKAGESDRIVER=off", "GO111MODULE=on")
}

// Build returns the context that selects files as the go command would with tags.
func Build(tags []string) build.Context { return Env(nil).Build(tags) }

// Build returns the context that selects files as the go command would in e, with tags.
func (e Env) Build(tags []string) build.Context {
	context := build.Default
	inherited, flags := e.goFlags()
	context.BuildTags = slices.Concat(inherited, tags)
	for _, flag := range []string{"race", "msan", "asan"} {
		if slices.Contains(flags, "-"+flag) {
			context.BuildTags = append(context.BuildTags, flag)
		}
	}
	for key, setting := range map[string]*string{"GOOS": &context.GOOS, "GOARCH": &context.GOARCH} {
		if value := e.get(key); value != "" {
			*setting = value
		}
	}
	if cgo := e.get("CGO_ENABLED"); cgo != "" {
		context.CgoEnabled = cgo == "1"
	}
	return context
}
