package text

import (
	"errors"
	"fmt"
	"go/token"
	"strconv"
	"text/template"

	. "github.com/dave/jennifer/jen"
	"golang.org/x/mod/module"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

// A run is one run of a text template, for one target.
type run struct {
	d      *scaffold.Decorator
	data   *templateTarget
	inWrap bool

	hasState, setsState bool // it has a state block, which its wrap block uses
}

// helpers returns decogen's own functions for a template.
func (r *run) helpers() template.FuncMap {
	ofMethod := func(write func(*scaffold.Method) Code) func(*templateMethod) string {
		return func(m *templateMethod) string { return code.Text(write(m.source)) }
	}
	ofList := func(write func([]*model.Var) Code) func([]*templateVar) string {
		return func(vars []*templateVar) string { return code.Text(write(sources(vars))) }
	}
	return template.FuncMap{
		"signature": r.signature,
		"invoke":    ofMethod(func(m *scaffold.Method) Code { return m.Call() }),
		"forward":   ofMethod((*scaffold.Method).Forward),
		"assign":    ofMethod((*scaffold.Method).Assign),
		"return":    ofMethod((*scaffold.Method).Return),
		"context":   ofMethod(func(m *scaffold.Method) Code { return m.Ctx() }),
		"failure":   ofMethod(func(m *scaffold.Method) Code { return m.Failure() }),
		"fault":     ofMethod(func(m *scaffold.Method) Code { return m.Fault() }),
		"declare":   ofList(func(vars []*model.Var) Code { return List(code.Declarations(vars, true)...) }),
		"names":     ofList(func(vars []*model.Var) Code { return List(code.Arguments(vars)...) }),
		"byName":    ofList(byName),
		// These take any value that prints as code or text, such as a name.
		"refuse":   func(m *templateMethod, err any) string { return code.Text(m.source.Refuse(Id(fmt.Sprint(err)))) },
		"derive":   derive,
		"quote":    func(value any) string { return strconv.Quote(names.Plain(fmt.Sprint(value))) },
		"invokeOn": func(m *templateMethod, value any) string { return code.Text(m.source.CallOn(Id(fmt.Sprint(value)))) },
		"pass": func(m *templateMethod, reason string) string {
			m.source.PassThrough(reason)
			return ""
		},
		"hasField":  (*templateVar).HasField,
		"hasMethod": (*templateVar).HasMethod,
		"attrs":     attrs,
		"option":    r.option,
		"state":     r.state,
		"local":     local,
		"import":    importPackage,
		"var":       r.variable,
	}
}

func (r *run) signature(m *templateMethod) (string, error) {
	head := m.source.Head()
	if head == nil {
		return "", fmt.Errorf("%s is declared twice", m.Name)
	}
	return "\n" + code.Text(head), nil
}

func (r *run) option(name string) string {
	if r.inWrap {
		return "o." + name
	}
	return code.Text(r.d.Opt(name))
}

// stateInWrap is the variable that holds the state in Wrap.
var stateInWrap = names.Local("state")

func (r *run) state(name string) (string, error) {
	switch {
	case !r.hasState:
		return "", errors.New(`it is for methods and wrap, and needs a {{define "state"}} block of fields`)
	case r.inWrap:
		r.setsState = true
		return stateInWrap + "." + name, nil
	}
	return code.Text(r.d.Ref("state")) + "." + name, nil
}

func (r *run) variable(key string, fallback ...string) (string, error) {
	if value, ok := r.data.Vars[key]; ok {
		return value, nil
	}
	if len(fallback) == 0 {
		return "", fmt.Errorf("pass --var %s=VALUE", key)
	}
	return fallback[0], nil
}

func derive(m *templateMethod, ctx any) string {
	if !m.source.CanDerive() {
		return "_ = " + fmt.Sprint(ctx)
	}
	return code.Text(m.source.Derive(Id(fmt.Sprint(ctx))))
}

func sources(vars []*templateVar) (list []*model.Var) {
	for _, v := range vars {
		list = append(list, v.source)
	}
	return list
}

func byName(vars []*model.Var) Code {
	return Map(String()).Any().Values(code.Each(vars, func(v *model.Var) Code { return Lit(v.Name).Op(":").Add(code.Of(v.Ident)) })...)
}

func attrs(vars []*templateVar) string {
	if len(vars) == 0 || len(vars[0].method.EachAttr(sources(vars), nil)) == 0 {
		return code.Text(code.Attrs().Call(Nil()))
	}
	return code.Text(vars[0].method.Attrs(sources(vars)))
}

func local(name string) (string, error) {
	if !token.IsIdentifier(name) && !token.IsKeyword(name) {
		return "", fmt.Errorf("%q is not an identifier", name)
	}
	return names.Local(name), nil
}

func importPackage(path string) (string, error) {
	return names.Package(path, ""), module.CheckImportPath(path)
}
