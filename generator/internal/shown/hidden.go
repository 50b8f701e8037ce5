package shown

import (
	"go/types"
	"slices"
	"strconv"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/support/masking"
)

// Secrets returns the masked text and numbers in v whose places are known, or nil.
// A leaf is a scalar, bytes, or a list of text. One with Beside is secret only by its key.
func (x Finder) Secrets(v *model.Var) *model.Part {
	return x.newWalk(v).secrets(root(v), maxDepth)
}

func (w *walk) secrets(p *model.Part, depth int) *model.Part {
	v, t := p.Value, shape.Pointee(p.Value.Go)
	v.Secret = v.Secret || w.hidesItself(t)
	if len(v.Beside) > 0 && !shape.IsBasic(v.Beside[len(v.Beside)-1].Go, types.IsString) {
		v.Beside = nil
	}
	text := shape.IsBasic(t, types.IsString) || shape.IsBytes(t)
	_, slice := v.Go.Underlying().(*types.Slice)
	number := shape.IsBasic(t, types.IsInteger) && secrets.Form(t) == masking.FormNumber
	switch {
	case text && MayBeMasked(v), number && v.Secret:
		if shape.IsPointer(v.Go) {
			p.Needs, v.Ident, v.Go = append(p.Needs, v.Ident), "*"+v.Ident, t
		}
		w.parts++
		return p
	case slice && !text && depth > 0:
		item := *v
		p.As, p.Index = model.AsList, model.Code(names.Local("i"+strconv.Itoa(maxDepth-depth)))
		item.Ident, item.Go = v.Ident+"["+p.Index+"]", shape.Elem(t)
		if found := w.secrets(&model.Part{Path: p.Path, Value: &item}, depth-1); found != nil {
			p.Fields = []*model.Part{found}
			return p
		}
		return nil
	}
	return w.within(p, depth, func(field *model.Part, _ secrets.Member) *model.Part { return w.secrets(field, depth-1) })
}

// MayBeMasked reports whether v or its text is masked, or may be by the key beside it.
func MayBeMasked(v *model.Var) bool { return v.Secret || v.SecretText || len(v.Beside) > 0 }

// MayQuote reports whether rendering a t can show the text of an error.
func MayQuote(t types.Type, seen map[types.Type]bool) bool {
	if seen[t] || secrets.IsMessage(t) {
		return false
	}
	if seen[t] = true; shape.Has(t, "Err", "Error") || types.IsInterface(t) {
		return true
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool {
			return (f.Exported() || f.Embedded()) && MayQuote(f.Type(), seen)
		})
	case interface{ Elem() types.Type }:
		return MayQuote(t.Elem(), seen)
	}
	return false
}
