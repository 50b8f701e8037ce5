// Package text makes kinds of text templates.
package text

import (
	"go/ast"
	"go/token"
	"path/filepath"
	"strings"
	"text/template"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/tmpl"
	"github.com/decogen/decogen/templates/scaffold"
)

// A textTemplate is a kind that is written with text/template.
type textTemplate struct {
	tmpl.File
	parsed *template.Template
	vars   map[string]string
}

// Parse makes a kind of the template at path, whose content is src.
func Parse(path string, src []byte, vars map[string]string) (scaffold.Kind, error) {
	file, err := tmpl.Read(path, src)
	if err != nil {
		return scaffold.Kind{}, err
	}
	t := &textTemplate{File: file, vars: vars}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	parsed, err := template.New(tmpl.Name).Option("missingkey=error").Funcs(library()).Funcs((&run{}).helpers()).Parse(t.Text)
	if err != nil {
		return scaffold.Kind{}, t.fault(err)
	}
	t.Mark(parsed)
	t.parsed = parsed
	kind := scaffold.Kind{Name: name, Build: t.build}
	if parsed.Lookup("follow") != nil {
		kind.Follows = scaffold.FollowAll
	}
	return kind, nil
}

func (t *textTemplate) fault(err error) error { return t.Fault(err, "text.template") }

func (t *textTemplate) build(d *scaffold.Decorator) {
	run := &run{d: d, data: newTemplateTarget(d, t.vars)}
	fail := func(err error) { d.Errorf(token.Position{}, "%w", err) }
	parsed, err := t.parsed.Clone()
	if err != nil {
		fail(t.fault(err))
		return
	}
	parsed.Funcs(run.helpers())

	// expand runs a block, whose output must be Go once put between before and after.
	expand := func(block, before, after string) string {
		var out strings.Builder
		if parsed.Lookup(block) == nil {
			return ""
		}
		run.inWrap = block == "wrap"
		if err := parsed.ExecuteTemplate(&out, block, run.data); err != nil {
			fail(t.fault(err))
			return ""
		}
		output := t.Unmark(out.String())
		if err := check(d, output, before, after); err != nil {
			fail(err)
			return ""
		}
		return strings.TrimSpace(output.String())
	}
	if summary := expand("doc", "/*", "*/"); summary != "" {
		d.Summarize(strings.TrimSuffix(summary, "."))
	}
	if fields := expand("options", "type _ struct {", "}"); fields != "" {
		d.Options(Id(fields))
	}
	fields := expand("state", "type _ struct {", "}")
	run.hasState = fields != ""
	statements := expand("wrap", "func _() {", "}")
	switch {
	case run.setsState: // it must be there before the decorator is
		name := d.PrivateName(names.Upper(names.Identifier(d.KindName())) + "State")
		d.Declare(Type().Add(d.Generic(name)).Struct(Id(fields)))
		d.Setup(Id(stateInWrap).Op(":=").New(d.Instance(name)))
		d.Field("state", Op("*").Add(d.Instance(name)), Id(stateInWrap))
	case run.hasState:
		d.Field("state", Struct(Id(fields)), nil)
	}
	if statements != "" {
		d.Setup(Id(statements))
	}
	// The "var" makes an import declaration an error: imports go through the helper.
	d.Declare(Id(expand(tmpl.Name, "var _ int;", "")))
}

// check parses output, notes where each line of it came from, and asks about what it hides.
func check(d *scaffold.Decorator, output tmpl.Output, before, after string) error {
	for i, line := range output.Lines {
		d.Origin(line, output.From[i])
	}
	fset := token.NewFileSet()
	file, err := output.Parse(fset, before, after, func(message string) string {
		if strings.Contains(message, "imports must appear") {
			return `write {{import "path"}} where the package is used, in place of an import declaration`
		}
		return message
	})
	if err != nil {
		return err
	}
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok {
			for _, own := range hiders(fn) {
				d.Askf(output.From[fset.Position(own.Pos()).Line-1],
					"this %s is not the method's %[1]s, which a helper then uses; assign to that through its .Name, or write {{local %[1]q}} for one of your own", own.Name)
			}
		}
	}
	return nil
}
