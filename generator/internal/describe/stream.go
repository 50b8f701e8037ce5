package describe

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/internal/roles"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

const streamForms = "an iter.Seq or Seq2, or an interface that has a step, such as Read, Recv or Next (also as the field Body); --role step:NAME declares one"

// stream finds the stream of m that is to be watched or handed down, if one is asked for.
func (d *Describer) stream(m *model.Method) {
	wish, wanted := d.streams[m]
	if !wanted {
		return
	}
	for _, v := range m.Values() {
		if m.Stream == nil {
			m.Stream = d.streamIn(v, wish)
		}
	}
	if i := slices.IndexFunc(m.Params, func(v *model.Var) bool { return roles.IsServerStream(v.Go) }); i >= 0 && m.Context == nil {
		m.StreamArg = m.Params[i]
	}
	d.Rules.forceStreams(m)
	for _, rule := range wish.rules {
		rule.Matched = rule.Matched || m.Stream != nil || m.StreamArg != nil
	}
	if m.Stream == nil && m.StreamArg == nil && wish.comment.IsValid() {
		d.errs.At(wish.comment, "//decogen:stream: %s returns no stream; it must return %s", m.Label, streamForms)
	}
}

// streamIn describes the stream that the result v is or has for its Body, or returns nil.
func (d *Describer) streamIn(v *model.Var, wish streamWish) *model.Stream {
	s, t := &model.Stream{Result: v, Alone: true}, v.Go
	if shape.Yields(t) != nil && v.Func != nil && v.Func.Params[0].Func != nil {
		s.Yields = v.Func.Params[0].Func.Params
		return s
	}
	if body, _, _ := types.LookupFieldOrMethod(t, true, nil, "Body"); isField(body) && movesBytes(body.Type()) {
		s.InBody, t = true, body.Type()
	}
	if named, ok := t.(interface{ Obj() *types.TypeName }); !ok || named.Obj().Pkg() == nil || !shape.IsInterface(t) {
		return nil
	}
	r := d.reach(t, d.Rules.follows(t, d.speller.home))
	if roles.Assign(r.described, d.target); !slices.ContainsFunc(r.described.Methods, func(m *model.Method) bool { return m.Role == model.Step }) {
		return nil
	}
	if r.Describer == nil {
		d.leaveAlone(r, "watched", !wish.comment.IsValid() && !slices.ContainsFunc(wish.rules, func(rule *globRule) bool { return !isGlob(rule.glob) }))
		return nil
	}
	s.Of = r.target
	r.keepStreamMethods(shape.Name(shape.Pointee(v.Go)) == "net/http.Response")
	return s
}

// A streamWish says what asked for a method's stream.
type streamWish struct {
	rules   []*globRule
	comment token.Position
}

func isField(obj types.Object) bool {
	_, ok := obj.(*types.Var)
	return ok
}

func movesBytes(t types.Type) bool {
	moves := func(name string) bool {
		sig := shape.Method(t, name)
		return sig != nil && sig.Params().Len() == 1 && shape.IsBytes(sig.Params().At(0).Type()) && sig.Results().Len() == 2
	}
	return shape.IsInterface(t) && (moves("Read") || moves("Write"))
}

// keepStreamMethods gives a reader or writer the optional interfaces that io and
// net/http look for. The body of a response that switches protocols is written to.
func (d *Describer) keepStreamMethods(response bool) {
	t := d.target
	if !movesBytes(t.Go) {
		return
	}
	var wanted []string
	if shape.Has(t.Go, "Read") {
		wanted = append(wanted, "Seeker", "ReaderAt", "WriterTo")
	}
	if shape.Has(t.Go, "Write") {
		wanted = append(wanted, "ReaderFrom")
	}
	if !shape.Has(t.Go, "Read") {
		wanted = append(wanted, "Seeker")
	}
	if response {
		wanted = append(wanted, "Writer")
	}
	for _, name := range wanted {
		obj := ioPackage.Scope().Lookup(name)
		method := obj.Type().Underlying().(*types.Interface).Method(0).Name()
		if !slices.ContainsFunc(t.Methods, func(m *model.Method) bool { return m.Name == method }) {
			d.addOptional(obj)
		}
	}
}

// ioPackage declares those interfaces, which the user's code may never mention.
var ioPackage = func() *types.Package {
	pkg := types.NewPackage("io", "io")
	v := func(name string, t types.Type) *types.Var { return types.NewParam(token.NoPos, pkg, name, t) }
	declare := func(name, method string, count types.BasicKind, params ...*types.Var) types.Type {
		sig := types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), types.NewTuple(v("n", types.Typ[count]), v("err", errorType)), false)
		obj := types.NewTypeName(token.NoPos, pkg, name, nil)
		pkg.Scope().Insert(obj)
		return types.NewNamed(obj, types.NewInterfaceType([]*types.Func{types.NewFunc(token.NoPos, pkg, method, sig)}, nil).Complete(), nil)
	}
	bytes, offset := types.NewSlice(types.Universe.Lookup("byte").Type()), types.Typ[types.Int64]
	declare("Seeker", "Seek", types.Int64, v("offset", offset), v("whence", types.Typ[types.Int]))
	declare("ReaderAt", "ReadAt", types.Int, v("p", bytes), v("off", offset))
	declare("WriterTo", "WriteTo", types.Int64, v("w", declare("Writer", "Write", types.Int, v("p", bytes))))
	declare("ReaderFrom", "ReadFrom", types.Int64, v("r", declare("Reader", "Read", types.Int, v("p", bytes))))
	return pkg
}()
