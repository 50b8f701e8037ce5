package scaffold

import (
	"go/types"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// Watch writes a statement for after [Method.Assign] that watches the method's
// stream, if it has one, to its end. watch, a Watch of the support package, is
// evaluated only if the call has returned a stream.
func (m *Method) Watch(watch func() Code) Code {
	stream := m.Stream
	if stream == nil {
		return Null()
	}
	if stream.Of == nil {
		return m.AroundIterator("WatchSeq", watch(), m.yieldedFailure())
	}
	value, _ := streamIn(stream)
	u, args := m.d.s.decoratedType(stream.Of), []Code{m.Ctx(), value, watch()}
	if u.watch == "" {
		u.watch = m.d.s.privateName(u.stem + "Watch")
	}
	if m.d.s.takesBack && m.d.Follows() {
		args = append(args, Id(receiver).Dot(m.d.shared))
	} else if m.d.s.takesBack {
		args = append(args, Nil())
	}
	return m.replaceStream(m.d.s.instance(u.watch).Call(args...))
}

// AroundIterator is like Watch, for a stream that is an iterator. It passes that and
// args to the support package's function of the given name, or to its twin for pairs.
func (m *Method) AroundIterator(name string, args ...Code) Code {
	if len(m.Stream.Yields) == 2 {
		name += "2"
	}
	return m.replaceStream(m.d.Support(name).Call(append([]Code{code.Of(m.Stream.Result.Ident)}, args...)...))
}

// CoversStream reports whether --force has asked the kind to cover the method's stream.
func (m *Method) CoversStream() bool {
	return m.Stream != nil && m.Forced[m.d.kind.Name+model.StreamSuffix] && !m.Skipped[m.d.kind.Name]
}

func (m *Method) replaceStream(with Code) Code {
	m.named, m.watched = true, true
	value, there := streamIn(m.Stream)
	if m.Error != nil {
		there = code.All(code.IsNil(m.Failure()), there)
	}
	return If(there).Block(Add(value).Op("=").Add(with))
}

// streamIn writes a stream within its result, and the condition that it is there.
func streamIn(stream *model.Stream) (value, there Code) {
	result := code.Of(stream.Result.Ident)
	if !stream.InBody {
		return result, code.NotNil(result)
	}
	if value = Add(result).Dot("Body"); shape.IsPointer(stream.Result.Go) {
		return value, code.All(code.NotNil(result), code.NotNil(value))
	}
	return value, code.NotNil(value)
}

// yieldedFailure writes the function that finds the outcome in an iterator's item, or nil.
func (m *Method) yieldedFailure() Code {
	last := m.Stream.Yields[len(m.Stream.Yields)-1]
	switch {
	case !types.Implements(last.Go, types.Universe.Lookup("error").Type().Underlying().(*types.Interface)):
		return Nil()
	case !m.declaresSignals():
		return m.d.Support("Failure").Types(code.Of(last.Type))
	}
	return Func().Params(Id("item").Add(code.Of(last.Type))).Error().Values(Return(m.declaredSignals(m.d.Support("Failure").Call(Id("item")))))
}

// withContext writes the parameter that carries m's context, with ctx in its place.
func (m *Method) withContext(ctx Code) Code {
	s, v := m.d.s, m.Carrier
	if v != m.StreamArg {
		return m.d.Support("WithContext").Call(code.Of(v.Ident), ctx)
	}
	if s.carriers[v.Type] == "" {
		s.carriers[v.Type] = s.privateName("_" + m.Stem() + "In")
		s.later = append(s.later, func() { s.declareCarrier(v) })
	}
	return s.instance(s.carriers[v.Type]).Call(ctx, code.Of(v.Ident))
}

// declareCarrier declares the function that gives a stream of v's type another context.
func (s *stack) declareCarrier(v *model.Var) {
	function, typ := s.carriers[v.Type], code.Of(v.Type)
	bare, derived := s.private.Take(function+"Bare"), s.private.Take(function+"Context")
	s.declare(code.Doc(function+" returns stream with ctx for its context."),
		Func().Add(s.generic(function)).Params(Id("ctx").Add(code.Context()), Id("stream").Add(typ)).Add(typ).Block(
			If(code.IsNil(Id("stream"))).Block(Return(Nil())),
			Return(Op("&").Add(s.instance(derived)).Values(Id("stream"), Id("ctx"))),
		))
	s.declare(Type().Add(s.generic(bare)).Interface(typ))
	s.declare(Type().Add(s.generic(derived)).Struct(s.instance(bare), Id("ctx").Add(code.Context())))
	s.declare(s.method(derived, "Context").Params().Add(code.Context()).Values(Return(Id(receiver).Dot("ctx"))))
}
