package describe

import (
	"errors"
	"fmt"
	"go/types"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

var errorType = types.Universe.Lookup("error").Type()

// method adds src to the target. optional is its interface, if that is optional.
func (d *Describer) method(src declared, optional *model.Code) {
	if optional != nil && d.merge(src, *optional) {
		return
	}
	t, signature := d.target, src.signature
	m := &model.Method{Name: src.name, Label: t.Declared + "." + src.name, Pos: d.Program.Position(src.objects[0].Pos()), Doc: d.doc(src)}
	if optional != nil {
		m.Optional = []model.Code{*optional}
	}
	used := names.Scope{}
	for _, tuple := range []*types.Tuple{signature.Params(), signature.Results()} {
		for v := range tuple.Variables() {
			used[v.Name()] = true
		}
	}
	var problems diag.List
	describe := func(tuple *types.Tuple, what string) (vars []*model.Var) {
		for i := range tuple.Len() {
			src := tuple.At(i)
			v := &model.Var{Name: src.Name(), Named: src.Name() != "" && src.Name() != "_", Go: src.Type(), IsContext: isContext(src.Type())}
			stem := what + strconv.Itoa(i)
			switch {
			case what == "arg" && v.IsContext && m.Context == nil:
				m.Context, stem = v, "ctx"
			case what == "result" && i == tuple.Len()-1 && isError(v.Go):
				m.Error, m.ReturnsError, stem = v, types.Identical(v.Go, errorType), "err"
			}
			if !v.Named {
				v.Name = used.Take(stem)
			}
			var err error
			if v.Type, err = d.speller.spell(v.Go); err != nil {
				problems.At(d.Program.Position(src.Pos()), "%s: %s: %w", m.Label, v.Name, d.explain(err, src.Pos()))
			}
			v.Ident, v.Zero = model.Code(names.Var(v.Name)), zero(v.Go, v.Type)
			vars = append(vars, v)
		}
		return vars
	}
	m.Params, m.Results = describe(signature.Params(), "arg"), describe(signature.Results(), "result")
	if signature.Variadic() {
		m.Params[len(m.Params)-1].Variadic = true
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
	d.apply(m, src)
	t.Methods = append(t.Methods, m)
}

func isContext(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "context" && named.Obj().Name() == "Context"
}

func isError(t types.Type) bool {
	// Implements holds for a type that does not compile, so look for the method too.
	method, _, _ := types.LookupFieldOrMethod(t, false, nil, "Error")
	return method != nil && types.Implements(t, errorType.Underlying().(*types.Interface))
}
