package text

import (
	"go/types"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

// The types here are what a text template sees. docs/templates.md documents
// every field, and each is promised to stay.

type templateTarget struct {
	Name       string
	Package    string
	Type       string
	Options    string
	TypeParams []templateTypeParam
	Methods    []*templateMethod
	Vars       map[string]string
}

type templateTypeParam struct {
	Name       typeParamName
	Constraint model.Code
}

type templateMethod struct {
	Role                    string
	Name, Label, Doc        string
	Params, Results         []*templateVar
	Context, Carrier, Error *templateVar
	ReturnsError            bool
	Meta                    map[string]string

	// These are deprecated in favour of Role.
	ReadsStream, Advances, Bound, Ends, CallsBack bool
	UsesUp, Lives                                 string
	Forced, Followed                              bool

	source *scaffold.Method
}

type templateVar struct {
	Name                        varName
	Type, Zero                  model.Code
	Variadic, IsContext, Secret bool

	source *model.Var
	method *scaffold.Method
}

// HasField reports whether the value has an exported field of that name.
func (v *templateVar) HasField(name string) bool {
	obj, _, _ := types.LookupFieldOrMethod(v.source.Go, true, nil, name)
	_, ok := obj.(*types.Var)
	return ok
}

// HasMethod reports whether the value has an exported method of that name.
func (v *templateVar) HasMethod(name string) bool {
	obj, _, _ := types.LookupFieldOrMethod(v.source.Go, true, nil, name)
	_, ok := obj.(*types.Func)
	return ok
}

// A varName compares as the name in the source, and prints as the variable,
// whatever that comes to be called.
type varName string

func (n varName) String() string { return names.Var(string(n)) }

// A typeParamName is a varName for a type parameter.
type typeParamName string

func (n typeParamName) String() string { return names.TypeParam(string(n)) }

func newTemplateTarget(d *scaffold.Decorator, vars map[string]string) *templateTarget {
	t := d.Target
	data := &templateTarget{Name: t.Name, Package: t.Package, Type: code.Text(d.Type()), Options: d.OptionsName(), Vars: vars}
	for _, p := range t.TypeParams {
		data.TypeParams = append(data.TypeParams, templateTypeParam{typeParamName(p.Name), p.Constraint})
	}
	for _, m := range d.Methods {
		method := &templateMethod{Role: string(m.Role), Name: m.Name, Label: m.Label, Doc: m.Doc, ReturnsError: m.ReturnsError, Meta: m.Meta,
			ReadsStream: m.ReadsStream, Advances: m.Advances, Bound: m.Bound, Ends: m.Ends, CallsBack: m.CallsBack, UsesUp: m.UsesUp, Lives: m.Lives, //nolint:staticcheck // as they were released
			Forced: m.Forced[d.KindName()], Followed: m.Followed(), source: m}
		convert := func(vars []*model.Var) (list []*templateVar) {
			for _, v := range vars {
				converted := &templateVar{varName(v.Name), v.Type, v.Zero, v.Variadic, v.IsContext, v.Secret, v, m}
				switch v {
				case m.Context:
					method.Context = converted
				case m.Carrier:
					method.Carrier = converted
				case m.Error:
					method.Error = converted
				}
				list = append(list, converted)
			}
			return list
		}
		method.Params, method.Results = convert(m.Params), convert(m.Results)
		data.Methods = append(data.Methods, method)
	}
	return data
}
