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

// A watcher writes the type that tells a Stream of the support package what each call
// of a stream's methods has done.
type watcher struct {
	*layer
	bytes bool      // it counts those, and not items
	typed bool      // some step that counts says what it moves, so that those that take anything are for special uses
	count model.Act // the steps whose items count: those that receive, if it has any
}

// declareStream declares the type that watches u as a stream, for every kind.
func (u *decoratedType) declareStream() {
	if u.watch == "" {
		return
	}
	s := u.s
	d := &Decorator{Target: u.target, s: s, kind: Kind{Name: "stream"}, members: maps.Clone(s.taken), byName: map[string]*field{}}
	u.reserve(d.members)
	d.byName["next"] = &field{name: d.members.Take("next")}
	w := newWatcher(d.layer(u))
	d.Field("stream", s.support("Stream"), nil)
	params, maker := []Code{Id("ctx").Add(code.Context()), Id("next").Add(u.iface()), Id("watch").Add(s.support("Watch"))}, Nil()
	var fields, values []Code
	if s.takesBack {
		d.Field("maker", Any(), nil)
		params, values, maker = append(params, Id("maker").Any()), []Code{code.Keyed(d.byName["maker"].name, Id("maker"))}, d.Ref("maker")
	}
	for _, f := range d.fields {
		fields = append(fields, Id(f.name).Add(f.typ))
	}
	s.declare(code.Doc(u.watch+" watches next to its end, and reads nothing ahead."), Func().Add(s.generic(u.watch)).Params(params...).Add(u.iface()).Block(append(w.form(),
		Id(receiver).Op(":=").Add(w.make(values...)),
		w.tell("Begin", Id("ctx"), Id("watch"), Id("form")),
		Return(u.expose(Id(receiver))),
	)...))
	for _, m := range w.methods {
		if after := w.after(m); after != nil {
			// The check is written out, since deferring a method would cost each Read a second call.
			guard := If(Op("!").Id("returned")).Block(w.tell("Recovered", Recover()))
			m.Body(Var().Id("returned").Bool(), Defer().Func().Params().Block(guard).Call(), m.Assign(), after, Id("returned").Op("=").True(), m.Finish())
		}
	}
	w.write(fields, Nil(), maker)
}

func newWatcher(l *layer) *watcher {
	w := &watcher{layer: l, count: model.Sends}
	for _, m := range l.methods {
		if (m.Act == model.Receives || m.Act == model.Sends) && len(m.Optional) == 0 {
			w.bytes = w.bytes || batch(m) != nil && slices.ContainsFunc(m.Params, func(v *model.Var) bool { return shape.IsBytes(v.Go) })
			w.typed = w.typed || !takesAnything(m)
		}
	}
	if slices.ContainsFunc(l.methods, func(m *Method) bool { return m.Act == model.Receives && w.ordinary(m) }) {
		w.count = model.Receives
	}
	return w
}

func takesAnything(m *Method) bool { return len(m.Params) == 1 && shape.IsAny(m.Params[0].Go) }

// ordinary reports whether m tells what the stream is for. gRPC's streams can all send
// and receive anything, whichever way their messages go.
func (w *watcher) ordinary(m *Method) bool { return !w.typed || !takesAnything(m) }

func (w *watcher) tell(method string, args ...Code) *Statement {
	return w.d.Ref("stream").Dot(method).Call(args...)
}

// parts holds the part of a stream that a method of each act gives it.
var parts = map[model.Act]string{
	model.Receives: "Receiving", model.Drains: "Receiving", model.Concludes: "Receiving", model.Sends: "Sending", model.Pages: "Paging",
	model.Closes: "Closing", model.Commits: "Finishing", model.RollsBack: "Finishing", model.Finishes: "Finishing",
}

func (w *watcher) parts(names ...string) Code {
	list := make([]Code, len(names))
	for i, name := range names {
		list[i] = w.s.support(name)
	}
	return Custom(Options{Separator: " | "}, list...)
}

// form declares the variable form, which describes the stream.
func (w *watcher) form() []Code {
	fields := []Code{code.Keyed("Unit", Lit(map[bool]string{true: "bytes", false: "items"}[w.bytes]))}
	var has []string
	var optional, report []Code
	for _, m := range w.methods {
		switch part := parts[m.Act]; {
		case m.Act == model.Reports && len(m.Optional) == 0 && report == nil:
			err := m.Of(Id("next"))
			if !m.ReturnsError || len(m.Signals) > 0 {
				err = Func().Params().Error().Values(Return(m.declaredSignals(w.s.support("Failure").Call(m.CallOn(Id("next"))))))
			}
			report = []Code{code.Keyed("Err", err)}
		case part == "" || !w.ordinary(m) || slices.Contains(has, part):
		case len(m.Optional) == 0:
			has = append(has, part)
		case m.Role == model.End || m.Act == model.Pages:
			optional = append(optional, If(List(Id("_"), Id("ok")).Op(":=").Add(m.As(Id("next"))), Id("ok")).Block(Id("form").Dot("Has").Op("|=").Add(w.parts(part))))
		}
	}
	if len(has) > 0 {
		fields = append(fields, code.Keyed("Has", w.parts(has...)))
	}
	return append([]Code{Id("form").Op(":=").Add(w.s.support("StreamForm")).Values(append(fields, report...)...)}, optional...)
}

// after writes what a call of m does to the stream, or returns nil if nothing.
func (w *watcher) after(m *Method) Code {
	outcome, more := m.signalled(m.Failure()), Code(True())
	if m.Role == model.End && m.Error != nil { // for which io.EOF is a failure
		outcome = m.declaredSignals(m.Failure())
	}
	if m.More != nil {
		if more = code.Of(m.More.Ident); shape.IsPointer(m.More.Go) {
			more = code.NotNil(more)
		}
	}
	switch n, whole := w.moved(m); {
	case m.Act == model.Receives && whole && m.More == nil && m.Error != nil:
		return w.tell("Took", n, outcome)
	case m.Act == model.Receives && (m.More != nil || m.Error != nil):
		return w.tell("Advanced", n, more, outcome)
	case m.Act == model.Pages:
		return w.tell("Paged", more, outcome)
	case m.Act == model.Drains:
		return w.tell("Drained", n, outcome)
	case m.Act == model.Sends && !whole && m.Error != nil:
		return If(code.IsNil(m.Failure())).Block(w.tell("Used", n, Nil())).Else().Block(w.tell("Used", Lit(0), outcome))
	case m.Act == model.Sends, m.Act == model.Reaches, m.Role == model.Step && m.Error != nil:
		return w.tell("Used", n, outcome)
	case m.Act == model.EndsSending:
		return w.tell("HalfClosed", outcome)
	case m.Role == model.End && parts[m.Act] != "":
		return w.tell("Ended", w.parts(slices.Compact([]string{parts[m.Act], "Receiving", "Sending"})...), outcome)
	}
	return nil
}

// batch returns the result by which m says how much of what it was given it has moved, or nil.
func batch(m *Method) *model.Var {
	values := m.Values()
	if len(values) > 0 && shape.IsBasic(values[0].Go, types.IsInteger) && slices.ContainsFunc(m.Params, func(v *model.Var) bool {
		return shape.Elem(v.Go) != nil && !v.Variadic
	}) {
		return values[0]
	}
	return nil
}

// moved writes how much a call of m has moved, and reports whether that holds even if it has failed.
func (w *watcher) moved(m *Method) (n Code, whole bool) {
	sized := func(v *model.Var) bool { return shape.IsBytes(v.Go) || shape.IsBasic(v.Go, types.IsString) }
	values, count := m.Values(), batch(m)
	if last := len(values) - 1; w.bytes && count == nil && last >= 0 && len(m.Params)+last > 0 && shape.IsBasic(values[last].Go, types.IsInteger) {
		count = values[last] // as ReadRune and WriteTo have it
	}
	switch moves := m.Act == model.Receives || m.Act == model.Sends; {
	case w.bytes && !moves && m.Act != model.Drains && m.Act != model.Reaches, !w.bytes && m.Act != w.count:
	case count != nil && types.Identical(count.Go, types.Typ[types.Int64]):
		return code.Of(count.Ident), true
	case count != nil:
		return Int64().Call(code.Of(count.Ident)), true
	case !w.bytes, len(m.Params)+len(values) == 1 && types.Identical(slices.Concat(m.Params, values)[0].Go, types.Typ[types.Byte]):
		return Lit(1), false
	case len(values) > 0 && sized(values[0]):
		return Int64().Call(Len(code.Of(values[0].Ident))), true
	}
	return Lit(0), true
}
