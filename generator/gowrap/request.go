// Package gowrap runs the directives and templates of gowrap, as "decogen gen" does.
// It shares the generator's loader and writer, and nothing else knows of the dialect.
// It is not part of the supported API.
package gowrap

import (
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/fspath"
	"github.com/decogen/decogen/internal/tmpl"
)

// A Request is one command line of "gowrap gen".
type Request struct {
	Dir    string         // absolute
	Origin token.Position // of the directive, if there is one
	Tags   []string

	iface, pkg, out, template, local string
	vars                             []string
	noDirective                      bool
}

func (r *Request) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("gen", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&r.iface, "i", "", "the `name` of the interface")
	flags.StringVar(&r.pkg, "p", "./", "its `package`: an import path or a folder")
	flags.StringVar(&r.out, "o", "", "the output `file`")
	flags.StringVar(&r.template, "t", "", "the template's `file`")
	flags.StringVar(&r.local, "l", "", "the `prefixes` of imports that form a last group")
	flags.BoolVar(&r.noDirective, "g", false, "leave the go:generate line out of the output")
	flags.Func("v", "a `key=value`, or a key that is true, for .Vars", func(pair string) error {
		r.vars = append(r.vars, pair)
		return nil
	})
	return flags
}

// Usage writes the flags.
func Usage(w io.Writer) {
	flags := new(Request).flags()
	flags.SetOutput(w)
	fmt.Fprintln(w, "decogen gen runs a gowrap template. Its flags are those of gowrap gen:")
	flags.PrintDefaults()
}

// Parse reads the words after "gen", which are given in dir. Its error is one of
// usage, or flag.ErrHelp.
func Parse(dir string, args []string) (Request, error) {
	r := Request{Dir: dir}
	if err := r.flags().Parse(args); err != nil {
		return r, err
	}
	if r.iface == "" || r.out == "" || r.template == "" {
		return r, errors.New("gen needs an interface, a template and an output: -i NAME -t FILE -o FILE")
	}
	r.out = fspath.Resolve(r.Dir, r.out)
	return r, nil
}

// values returns what a template sees as .Vars.
func (r Request) values() map[string]any {
	vars := map[string]any{}
	for _, pair := range r.vars {
		if key, value, ok := strings.Cut(pair, "="); ok {
			vars[key] = value
		} else {
			vars[key] = true
		}
	}
	return vars
}

// directive returns the line that makes the same output from the output's folder.
func (r Request) directive(importPath, template string) string {
	words := []string{"-p", importPath, "-i", r.iface, "-t", template, "-o", filepath.Base(r.out)}
	for _, pair := range r.vars {
		words = append(words, "-v", pair)
	}
	for i, word := range words {
		if word == "" || word[0] == '"' || strings.ContainsAny(word, " \t\r\n") {
			word = strconv.Quote(word)
		}
		words[i] = strings.ReplaceAll(word, "$", "${DOLLAR}")
	}
	return "//go:generate decogen gen " + strings.Join(words, " ") + " -l " + strconv.Quote(r.local)
}

// stock holds the kind that replaces each of gowrap's own templates.
var stock = map[string]string{
	"log": "log", "logrus": "log", "opentelemetry": "otel", "opencensus": "otel", "opentracing": "otel", "elasticapm": "otel",
	"prometheus": "prometheus", "retry": "retry", "timeout": "timeout", "ratelimit": "ratelimit", "circuitbreaker": "breaker",
	"fallback": "fallback", "robinpool": "pool", "syncpool": "pool", "validate": "validate", "grpc_validate": "validate",
	"twirp_validate": "validate", "twirp_error": "hooks",
}

// read returns the template.
func (r Request) read() (tmpl.File, error) {
	name, rooted := strings.CutPrefix(r.template, "file://")
	path := fspath.Resolve(r.Dir, name)
	src, err := os.ReadFile(path)
	for dir := r.Dir; rooted && err != nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, ".git")); missing == nil {
			path, rooted = filepath.Join(dir, name), false
			src, err = os.ReadFile(path)
		}
	}
	switch {
	case err == nil:
		return tmpl.Read(path, src)
	case strings.Contains(name, "://"):
		return tmpl.File{}, diag.At(r.Origin, "-t %s: templates are local files only; download it and commit it", name)
	case stock[name] != "":
		return tmpl.File{}, diag.At(r.Origin, "-t %s: gowrap's own templates are not fetched; use the kind %s, as in \"decogen --type %s --with %[2]s\", or commit a copy", name, stock[name], r.iface)
	}
	return tmpl.File{}, diag.At(r.Origin, "-t: %w", err)
}
