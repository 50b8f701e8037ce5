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
	"strings"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/fspath"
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

// Out returns the absolute path of the output.
func (r Request) Out() string { return r.out }

// Summary says in a few words what the request does.
func (r Request) Summary() string {
	return fmt.Sprintf("runs the gowrap template %s on %s, and writes %s", r.template, r.iface, diag.Short(r.out))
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
