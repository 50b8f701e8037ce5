package describe

import (
	"errors"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/internal/shown"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

var errorType = types.Universe.Lookup("error").Type()

// method adds src to the target. optional is its interface, if that is optional.
func (d *Describer) method(src declared, optional *model.Code) {
	if optional != nil && d.merge(src, *optional) {
		return
	}
	t := d.target
	name := model.FullName{Package: t.Package, Interface: t.Declared, Method: src.name}
	m := &model.Method{Name: src.name, FullName: name, Label: d.label(name), Key: src.name,
		Pos: d.Program.Position(src.objects[0].Pos()), Doc: d.doc(src),
		Skipped: map[string]bool{}, Forced: map[string]bool{}, Meta: map[string]string{}}
	if d.root != d {
		m.Key = name.Short()
	}
	if optional != nil {
		m.Optional = []model.Code{*optional}
	}
	var problems diag.List
	m.Params, m.Results = d.vars(src.signature, func(v *model.Var, src *types.Var, err error) {
		problems.At(d.Program.Position(src.Pos()), "%s: %s: %w", m.Label, v.Name, d.explain(err, src.Pos()))
	})
	if i := slices.IndexFunc(m.Params, func(v *model.Var) bool { return v.IsContext }); i >= 0 {
		m.Context = m.Params[i]
	}
	if last := len(m.Results) - 1; last >= 0 && isError(m.Results[last].Go) {
		m.Error, m.ReturnsError = m.Results[last], types.Identical(m.Results[last].Go, errorType)
	}
	if t.Edition.NamesResultsByType {
		shown.NameResults(m)
	}

	if err := problems.Err(); err != nil {
		if t.Form != model.Concrete || optional != nil || errors.Is(err, errInvalid) {
			d.errs.Add(err)
		} else { // a derived interface is still of use without the method
			reason, _, _ := strings.Cut(err.Error(), "\n")
			d.notes = append(d.notes, fmt.Sprintf("%s; the derived interface leaves the method out", reason))
			return
		}
	}
	m.Go, _ = src.objects[0].(*types.Func)
	var comments []directive
	for _, obj := range src.objects {
		comments = append(comments, d.directives(d.Program.Comments(obj))...)
	}
	d.declare(m, comments)
	if !d.passive {
		d.root.addFails(m)
	}
	d.root.addSignals(m)
	if !d.passive {
		d.apply(m, src, comments)
	}
	t.Methods = append(t.Methods, m)
}

// vars describes the parameters and results of signature, and tells problem of
// each whose type cannot be written.
func (d *Describer) vars(signature *types.Signature, problem func(*model.Var, *types.Var, error)) (params, results []*model.Var) {
	used := names.Scope{}
	for _, tuple := range []*types.Tuple{signature.Params(), signature.Results()} {
		for v := range tuple.Variables() {
			used[v.Name()] = true
		}
	}
	describe := func(tuple *types.Tuple, what string) (vars []*model.Var) {
		for i := range tuple.Len() {
			src := tuple.At(i)
			v := &model.Var{Name: src.Name(), Named: src.Name() != "" && src.Name() != "_", Go: src.Type(), IsContext: shape.IsContext(src.Type())}
			stem := what + strconv.Itoa(i)
			switch {
			case what == "arg" && v.IsContext && !slices.ContainsFunc(vars, func(v *model.Var) bool { return v.IsContext }):
				stem = "ctx"
			case what == "result" && i == tuple.Len()-1 && isError(v.Go):
				stem = "err"
			}
			if !v.Named {
				v.Name = used.Take(stem)
			}
			var err error
			if v.Type, err = d.speller.spell(v.Go); err != nil {
				problem(v, src, err)
			}
			v.Ident, v.Zero = model.Code(names.Var(v.Name)), zero(v.Go, v.Type)
			vars = append(vars, v)
		}
		return vars
	}
	params, results = describe(signature.Params(), "arg"), describe(signature.Results(), "result")
	if signature.Variadic() {
		params[len(params)-1].Variadic = true
	}
	return params, results
}

// signature describes a function type, or returns nil if it cannot be written.
func (d *Describer) signature(sig *types.Signature) *model.Signature {
	sound := true
	params, results := d.vars(sig, func(*model.Var, *types.Var, error) { sound = false })
	if !sound {
		return nil
	}
	return &model.Signature{Params: params, Results: results}
}

// addFlushError gives an http.ResponseWriter that can flush a way to report the
// error. http.ResponseController would otherwise stop at Flush, and lose it.
func addFlushError(t *model.Target) {
	named := func(name string) int {
		return slices.IndexFunc(t.Methods, func(m *model.Method) bool { return m.Name == name })
	}
	i := named("Flush")
	if !t.ResponseWriter || i < 0 || named("FlushError") >= 0 || len(t.Methods[i].Params)+len(t.Methods[i].Results) > 0 {
		return
	}
	m := *t.Methods[i]
	m.Name, m.Doc, m.Optional, m.StandsFor, m.Meta = "FlushError", "FlushError is Flush, for http.ResponseController.", nil, t.Methods[i], maps.Clone(m.Meta)
	m.Error = &model.Var{Name: "err", Ident: model.Code(names.Var("err")), Type: "error", Zero: "nil", Go: errorType}
	m.Results, m.ReturnsError = []*model.Var{m.Error}, true
	t.Methods = append(t.Methods, &m)
}

func isError(t types.Type) bool {
	// Implements holds for a type that does not compile, so look for the method too.
	method, _, _ := types.LookupFieldOrMethod(t, false, nil, "Error")
	return method != nil && types.Implements(t, errorType.Underlying().(*types.Interface))
}
