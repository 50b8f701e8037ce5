package scaffold

import (
	"go/types"
	"maps"
	"slices"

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
	m.named, m.watched = true, true
	value := code.Of(stream.Result.Ident)
	var conditions []Code
	if m.Error != nil {
		conditions = append(conditions, code.IsNil(m.Failure()))
	}
	if stream.InBody {
		if shape.IsPointer(stream.Result.Go) {
			conditions = append(conditions, code.NotNil(value))
		}
		value = code.Of(stream.Result.Ident).Dot("Body")
	}
	var watched Code
	if stream.Of == nil {
		last, failure := stream.Yields[len(stream.Yields)-1], Nil()
		if types.Implements(last.Go, types.Universe.Lookup("error").Type().Underlying().(*types.Interface)) {
			failure = m.d.Support("Failure").Types(code.Of(last.Type))
		}
		watched = m.d.Support([]string{"WatchSeq", "WatchSeq2"}[len(stream.Yields)-1]).Call(value, watch(), failure)
	} else {
		u, args := m.d.s.surface(stream.Of), []Code{value, watch()}
		if u.watch == "" {
			u.watch = m.d.s.privateName(u.stem + "Watch")
		}
		if m.d.s.takesBack && m.d.Follows() {
			args = append(args, Id(receiver).Dot(m.d.shared))
		} else if m.d.s.takesBack {
			args = append(args, Nil())
		}
		watched = m.d.s.instance(u.watch).Call(args...)
	}
	return If(code.All(append(conditions, code.NotNil(value))...)).Block(Add(value).Op("=").Add(watched))
}

// declareStream declares the type that watches u as a stream, for every kind.
func (u *surface) declareStream() {
	if u.watch == "" {
		return
	}
	s := u.s
	d := &Decorator{Target: u.target, s: s, kind: Kind{Name: "stream"}, members: maps.Clone(s.taken), byName: map[string]*field{}}
	u.reserve(d.members)
	d.byName["next"] = &field{name: d.members.Take("next")}
	l := d.layer(u)
	d.Field("stream", s.support("Stream"), nil)
	fields, params := []Code{Id(d.byName["stream"].name).Add(s.support("Stream"))}, []Code{Id("next").Add(u.iface()), Id("watch").Add(s.support("Watch"))}
	var values []Code
	var maker Code
	if s.takesBack {
		d.Field("maker", Any(), nil)
		name := d.byName["maker"].name
		fields, params, values, maker = append(fields, Id(name).Any()), append(params, Id("maker").Any()), []Code{code.Keyed(name, Id("maker"))}, d.Ref("maker")
	}

	w := watcher{d.Ref("stream"), l, "items"}
	if slices.ContainsFunc(l.methods, func(m *Method) bool { return (m.Name == "Read" || m.Name == "Write") && counted(m) != nil }) {
		w.unit = "bytes"
	}
	s.declare(code.Doc(u.watch+" watches next to its end, and reads nothing ahead."), Func().Add(s.generic(u.watch)).Params(params...).Add(u.iface()).Block(
		Id(receiver).Op(":=").Add(l.make(values...)),
		Add(w.stream).Dot("Start").Call(Id("watch"), Lit(w.unit)),
		Return(u.expose(Id(receiver))),
	))
	for _, m := range l.methods {
		if after := w.after(m); after != nil {
			// The check is written out, since deferring a method would cost each Read a second call.
			guard := If(Op("!").Id("returned")).Block(Add(w.stream).Dot("Recovered").Call(Recover()))
			m.Body(w.before(m), Var().Id("returned").Bool(), Defer().Func().Params().Block(guard).Call(),
				m.Assign(), after, Id("returned").Op("=").True(), m.Finish())
		}
	}
	l.write(fields, maker)
}

// A watcher writes the methods of a stream.
type watcher struct {
	stream Code
	layer  *layer
	unit   string
}

// find returns the stream's own method of that name, if it takes nothing and returns an error.
func (w watcher) find(name string) *Method {
	for _, m := range w.layer.methods {
		if m.Name == name && len(m.Optional) == 0 && len(m.Params) == 0 && len(m.Results) == 1 && m.ReturnsError {
			return m
		}
	}
	return nil
}

// counted returns the result of m that counts bytes, or nil.
func counted(m *Method) *model.Var {
	if len(m.Results) == 2 && m.ReturnsError && shape.IsBasic(m.Results[0].Go, types.IsInteger) {
		return m.Results[0]
	}
	return nil
}

func (w watcher) before(m *Method) Code {
	if m.Name == "Close" {
		return Defer().Add(w.stream).Dot("Release").Call()
	}
	return Null()
}

// after writes what a call of m does to the stream, or returns nil if nothing.
func (w watcher) after(m *Method) Code {
	tell := func(method string, args ...Code) *Statement { return Add(w.stream).Dot(method).Call(args...) }
	lastError := Nil()
	if err := w.find("Err"); err != nil {
		lastError = err.Call()
	}
	if m.Name == "Close" {
		if m.Error != nil && w.find("Err") != nil {
			return tell("End", code.Pkg("cmp", "Or").Call(m.Failure(), lastError))
		} else if m.Error != nil {
			return tell("End", m.Failure())
		}
		return tell("End", lastError)
	}
	if n := counted(m); w.unit == "bytes" && n != nil {
		count := Code(code.Of(n.Ident))
		if !types.Identical(n.Go, types.Typ[types.Int64]) {
			count = Int64().Call(count)
		}
		switch m.Name {
		case "Read", "Write", "WriteString", "ReadFrom":
			return tell("Moved", count, m.Failure())
		case "ReadAt", "WriteAt":
			return tell("MovedAt", count, m.Failure())
		case "WriteTo":
			return code.Lines(tell("Moved", count, Nil()), tell("End", m.Failure()))
		}
	}
	switch {
	case w.unit == "bytes" || m.Name != "Next" && m.Name != "Recv" && m.Name != "RecvMsg":
	case m.Error != nil && m.Name != "Next" && !slices.ContainsFunc(w.layer.methods, func(m *Method) bool { return m.Name == "Close" }):
		return code.Lines(tell("Received", m.Failure()), If(code.NotNil(m.Failure())).Block(tell("Release")))
	case len(m.Values()) > 0 && types.Identical(m.Values()[len(m.Values())-1].Go, types.Typ[types.Bool]):
		if m.Error != nil {
			lastError = m.Failure()
		}
		return If(code.Of(m.Values()[len(m.Values())-1].Ident)).Block(tell("Received", Nil())).Else().Block(tell("End", lastError))
	case m.Error != nil:
		return tell("Received", m.Failure())
	}
	return nil
}
