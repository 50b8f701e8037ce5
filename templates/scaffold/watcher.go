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

	reporter *Method // its Err, which says why a step has found no more; nil if it has none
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
		w.observe(m)
	}
	w.write(fields, Nil(), maker)
}

// observe writes the body of m, if a call of it matters to the stream.
func (w *watcher) observe(m *Method) {
	before, after := w.before(m), w.after(m)
	switch {
	case after != nil:
		// The check is written out, since deferring a method would cost each Read a second call.
		guard := If(Op("!").Id("returned")).Block(w.tell("Recovered", Recover()))
		m.Body(before...)
		m.Body(Var().Id("returned").Bool(), Defer().Func().Params().Block(guard).Call(), m.Assign(), after, Id("returned").Op("=").True(), m.Finish())
	case before != nil:
		m.Body(append(before, m.Forward())...)
	}
}

// before writes what tells the Stream that it may not ask the stream's Err: during a step,
// or ever again after an end method. The end of the sending is a step here, since the receiving goes on.
func (w *watcher) before(m *Method) []Code {
	switch {
	case w.reporter == nil:
		return nil
	case m.Role == model.Step || m.Act == model.Reaches || m.Act == model.EndsSending:
		return []Code{w.tell("Enter"), Defer().Add(w.tell("Leave"))}
	case m.Role == model.End:
		return []Code{w.tell("BeforeEnd")}
	}
	return nil
}

func newWatcher(l *layer) *watcher {
	w := &watcher{layer: l, count: model.Sends}
	for _, m := range l.methods {
		if m.Act == model.Reports && len(m.Optional) == 0 && w.reporter == nil {
			w.reporter = m
		}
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
	var has []string
	for _, m := range w.methods {
		if part := w.partOf(m); part != "" && len(m.Optional) == 0 && !slices.Contains(has, part) {
			has = append(has, part)
		}
	}
	unit := "items"
	if w.bytes {
		unit = "bytes"
	}
	fields := []Code{code.Keyed("Unit", Lit(unit))}
	if len(has) > 0 {
		fields = append(fields, code.Keyed("Has", w.parts(has...)))
	}
	if m := w.reporter; m != nil {
		err := m.Of(Id("next"))
		if !m.ReturnsError || m.declaresSignals() {
			err = Func().Params().Error().Values(Return(m.declaredSignals(w.s.support("Failure").Call(m.CallOn(Id("next"))))))
		}
		fields = append(fields, code.Keyed("Err", err))
	}
	statements := []Code{Id("form").Op(":=").Add(w.s.support("StreamForm")).Values(fields...)}

	// A method of an optional interface counts if the value has it, and it bears on when the stream is done with.
	for _, m := range w.methods {
		part := w.partOf(m)
		matters := part != "" && (m.Role == model.End || part == "Paging" || part == rewinding)
		// A stream that has a Close is kept until that anyway.
		adds := !slices.Contains(has, part) && (part != rewinding || !slices.Contains(has, "Closing"))
		if len(m.Optional) > 0 && matters && adds {
			statements = append(statements, If(List(Id("_"), Id("ok")).Op(":=").Add(m.As(Id("next"))), Id("ok")).Block(
				Id("form").Dot("Has").Op("|=").Add(w.parts(part))))
		}
	}
	return statements
}

const rewinding = "Rewinding"

// partOf returns the part that m gives the stream, or "".
func (w *watcher) partOf(m *Method) string {
	switch {
	case !w.ordinary(m):
		return ""
	case w.mayRewind(m):
		return rewinding
	}
	return parts[m.Act]
}

// mayRewind reports whether a call of m could make the stream go on after it has found no
// more. It errs toward yes, which only leaves a timeout's context to its deadline.
func (w *watcher) mayRewind(m *Method) bool {
	switch {
	case m.Act == model.Moves || m.Act == model.Reaches:
		return true
	case m.Act == model.Receives: // the EOF of an archive's Read is not the end of its Next
		first := slices.IndexFunc(w.methods, func(other *Method) bool {
			return other.Act == model.Receives && len(other.Optional) == 0 && w.ordinary(other)
		})
		return len(m.Optional) == 0 && m != w.methods[first]
	case m.Act == model.Peeks: // Prev, but not Scan(&dest)
		return len(m.Params) == 0
	case m.Act != model.NoAct || m.Role == model.End:
		return false
	}
	// A method that gives nothing, or only a yes or no, is called for what it does: Reset, Rewind, First.
	values := m.Values()
	return m.Role == model.Step || len(values) == 0 || len(values) == 1 && shape.IsBasic(values[0].Go, types.IsBoolean)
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
	case m.Act == model.Reports && m.Error != nil: // the user may ask where the Stream may not
		return w.tell("Used", Lit(0), m.declaredSignals(w.s.support("AtEOF").Call(m.Failure())))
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
