package templates

import (
	"errors"
	"fmt"
	"go/token"
	"regexp"
	"strconv"
	"strings"
	"text/template"

	. "github.com/dave/jennifer/jen"
	"golang.org/x/mod/module"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

// A textRun is one run of a text template, for one target.
type textRun struct {
	d      *Decorator
	data   *templateTarget
	inWrap bool
}

func newTextRun(d *Decorator, vars map[string]string) *textRun {
	return &textRun{d: d, data: newTemplateTarget(d, vars)}
}

// helpers returns the functions that a template can call.
func (r *textRun) helpers() template.FuncMap {
	ofMethod := func(write func(*Method) Code) func(*templateMethod) string {
		return func(m *templateMethod) string { return text(write(m.source)) }
	}
	return template.FuncMap{
		"signature": r.signature,
		"invoke":    ofMethod(func(m *Method) Code { return m.Call() }),
		"forward":   ofMethod((*Method).Forward),
		"assign":    ofMethod((*Method).Assign),
		"return":    ofMethod((*Method).Return),
		"context":   ofMethod(func(m *Method) Code { return m.Ctx() }),
		"failure":   ofMethod(func(m *Method) Code { return m.Failure() }),
		// These two take any value that prints as code or text, such as a name.
		"refuse": func(m *templateMethod, err any) string { return text(m.source.Refuse(Id(fmt.Sprint(err)))) },
		"quote":  func(value any) string { return strconv.Quote(names.Plain(fmt.Sprint(value))) },
		"pass": func(m *templateMethod, reason string) string {
			m.source.PassThrough(reason)
			return ""
		},
		"attrs":  attrsHelper,
		"option": r.option,
		"state":  r.state,
		"local":  localHelper,
		"import": importHelper,
		"var":    r.variable,
	}
}

func (r *textRun) signature(m *templateMethod) (string, error) {
	if m.source.written {
		return "", fmt.Errorf("%s is declared twice", m.Name)
	}
	m.source.written, m.source.named = true, true
	return "\n" + text(m.source.head()), nil
}

func (r *textRun) option(name string) string {
	if r.inWrap {
		return "o." + name
	}
	return r.d.opt(name)
}

func (r *textRun) state(name string) (string, error) {
	if r.inWrap || r.d.ref("state") == "" {
		return "", errors.New(`it is for methods, and needs a {{define "state"}} block of fields`)
	}
	return r.d.ref("state") + "." + name, nil
}

func (r *textRun) variable(key string, fallback ...string) (string, error) {
	if value, ok := r.data.Vars[key]; ok {
		return value, nil
	}
	if len(fallback) == 0 {
		return "", fmt.Errorf("pass --var %s=VALUE", key)
	}
	return fallback[0], nil
}

func attrsHelper(vars []*templateVar) string {
	var sources []*model.Var
	for _, v := range vars {
		sources = append(sources, v.source)
	}
	if len(vars) == 0 || len(vars[0].method.shown(sources)) == 0 {
		return text(attrsType().Call(Nil()))
	}
	return text(vars[0].method.Attrs(sources))
}

func localHelper(name string) (string, error) {
	if !token.IsIdentifier(name) && !token.IsKeyword(name) {
		return "", fmt.Errorf("%q is not an identifier", name)
	}
	return names.Local(name), nil
}

func importHelper(path string) (string, error) {
	return names.Package(path, ""), module.CheckImportPath(path)
}

// scaffoldImports are the packages that the scaffold's own code may name.
var scaffoldImports = []string{"context", "log/slog"}

var importPlaceholder = regexp.MustCompile(`decogenimport(\d)`)

// text renders a piece of the scaffold for use in a template.
func text(code Code) string {
	f := NewFile("p")
	f.NoFormat = true
	for i, path := range scaffoldImports {
		f.ImportAlias(path, "decogenimport"+strconv.Itoa(i))
	}
	const start = "/*start*/"
	f.Id(start).Add(code)
	_, rendered, _ := strings.Cut(join(f.GoString()), start)
	return strings.TrimSpace(importPlaceholder.ReplaceAllStringFunc(rendered, func(alias string) string {
		return names.Package(scaffoldImports[alias[len(alias)-1]-'0'], "")
	}))
}
