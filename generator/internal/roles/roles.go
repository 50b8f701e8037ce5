// Package roles gives each method its role and its other facts. Nothing else in
// decogen judges a method, or looks at its name.
//
// A role is declared, else known (known.go), else guessed (guess.go). What a call
// uses up, calls back and hands out is read from its types.
package roles

import (
	"go/types"
	"regexp"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// A trait is a role, with the facts that go with it in a table.
type trait struct {
	role model.Role
	act  model.Act
	eof  bool // io.EOF is a signal
}

var (
	none       = trait{}
	read       = trait{role: model.Read}
	readAt     = trait{model.Read, model.Reaches, true}
	idempotent = trait{role: model.Idempotent}
	writeAt    = trait{role: model.Idempotent, act: model.Reaches}
	write      = trait{role: model.Write}
	acquire    = trait{role: model.Write, act: model.Acquires}
	begin      = trait{role: model.Begin}
	local      = trait{role: model.Local}
	report     = trait{role: model.Local, act: model.Reports}

	receive  = trait{model.Step, model.Receives, true}
	peek     = trait{model.Step, model.Peeks, true}
	page     = trait{model.Step, model.Pages, true}
	drain    = trait{model.Step, model.Drains, true}
	copyOut  = trait{role: model.Step, act: model.Drains}
	send     = trait{model.Step, model.Sends, true} // io.EOF says that the peer has ended
	put      = trait{role: model.Step, act: model.Sends}
	announce = trait{model.Step, model.Moves, true}
	move     = trait{role: model.Step, act: model.Moves}

	closing   = trait{role: model.End, act: model.Closes}
	commit    = trait{role: model.End, act: model.Commits}
	rollback  = trait{role: model.End, act: model.RollsBack}
	finish    = trait{role: model.End, act: model.Finishes}
	halfClose = trait{role: model.End, act: model.EndsSending}
	conclude  = trait{model.End, model.Concludes, true}
	release   = trait{role: model.End, act: model.Releases}
)

// All lists the roles.
var All = []model.Role{model.Read, model.Idempotent, model.Write, model.Begin, model.Step, model.End, model.Local}

// A receiver is a target being judged.
type receiver struct {
	*model.Target
	root    *model.Target // that leads to it, or itself
	methods []*method
	forms   map[*regexp.Regexp]bool // what has has found
}

// Assign gives each method of t a role, unless one is declared, and decides what
// follows from the roles together. t is root, or an interface that root leads to.
func Assign(t, root *model.Target) {
	r := &receiver{Target: t, root: root, forms: map[*regexp.Regexp]bool{}}
	for _, m := range t.Methods {
		r.methods = append(r.methods, newMethod(m, t))
	}
	// What a method is depends on whether its receiver has a position.
	t.Receiver = model.Receiver{Stream: r.hasPosition()}
	for _, m := range r.methods {
		is, source := known(m), model.Known
		if is == none {
			is, source = r.guess(m), model.Guessed
		}
		if m.Source == model.Declared {
			is, source = m.declared(is), model.Declared
		}
		m.Role, m.Source, m.Act, m.EOF = is.role, source, is.act, is.eof && m.Error != nil
		m.Sure = source != model.Guessed
	}
	r.transactions()
	t.Receiver.Answers = t.Receiver.Stream && r.has(deadline) || r.gives("io/fs.File", "net/http.File", "io/fs.FileInfo")
	t.ResponseWriter = r.has(httpHeader) && isResponseWriter(t.Go)
	duplex, alone := t.Receiver.Stream && r.hasAll(duplexes), !r.does(model.Receives)
	for _, m := range r.methods {
		if alone && m.Act == model.Peeks && decodes.MatchString(m.form) { // there is no Next to move for it
			m.Act = model.Receives
		}
		m.More, m.Overlap, m.Stays = m.more(), m.overlap(duplex), r.stays(m)
	}
}

// Finish decides what the methods of t use up, call back and hand out. It needs their
// roles, their functions and their streams.
func Finish(t, root *model.Target) {
	for _, source := range t.Methods {
		m := newMethod(source, t)
		m.context(t)
		m.callbacks()
		m.lifetimes(t, root)
		m.deriveReleased(t)
	}
}

// declared returns the trait of m's declared role. is says what m would be otherwise.
func (m *method) declared(is trait) trait {
	switch {
	case is.role == m.Role:
		return is
	case m.Role == model.Step:
		return first(declaredSteps, m)
	case m.Role == model.End && m.ending() != none:
		return m.ending()
	case m.Role == model.End:
		return finish
	}
	return trait{role: m.Role}
}

func (r *receiver) hasPosition() bool {
	return r.hasAll(streams) || r.some(func(m *method) bool {
		if m.Source == model.Declared {
			return m.Role == model.Step
		}
		return known(m).role == model.Step || first(positions, m) != none
	})
}

// stays reports whether only the receiver itself can take a call of m.
func (r *receiver) stays(m *method) bool {
	switch {
	case m.Role == model.Step || m.Role == model.End || m.Role == model.Local, r.Receiver.Transaction, r.Receiver.Session:
		return true
	case m.Role == model.Begin:
		return r.comesBack(m)
	case m.Act == model.Reaches:
		return m.Role != model.Read
	case r.Receiver.Stream && (m.Context == nil || len(m.inputs) == 0):
		return true
	}
	return r.hasAll(mutexes) && len(m.inputs) == 0 || fills.MatchString(m.form)
}

func (m *method) overlap(duplex bool) model.Overlap {
	switch {
	case m.Act == model.Acquires, duplex && (m.Act == model.Receives || m.Act == model.Peeks):
		return model.Waits
	case duplex && (m.Act == model.Closes || interrupts.MatchString(m.form)):
		return model.Interrupts
	}
	return model.NoOverlap
}

// more returns the result by which a step says that there is no more, or nil.
func (m *method) more() *model.Var {
	values := m.Values()
	if m.Act != model.Receives && m.Act != model.Pages || len(values) == 0 {
		return nil
	}
	last := values[len(values)-1]
	flag := types.Identical(last.Go, types.Typ[types.Bool]) && (!last.Named || moreNames.MatchString(last.Name))
	// A stream of bools has one alone beside its error.
	if flag && (m.Error == nil || len(values) > 1 || advances.MatchString(m.form)) || m.Error == nil && len(values) == 1 && shape.IsPointer(last.Go) {
		return last
	}
	return nil
}

func (r *receiver) some(is func(*method) bool) bool { return slices.ContainsFunc(r.methods, is) }

func (r *receiver) does(act model.Act) bool {
	return r.some(func(m *method) bool { return m.Act == act })
}

// has reports whether some method has the form.
func (r *receiver) has(form *regexp.Regexp) bool {
	if _, asked := r.forms[form]; !asked {
		r.forms[form] = r.some(func(m *method) bool { return form.MatchString(m.form) })
	}
	return r.forms[form]
}

// hasAll reports whether r has all the forms of any of the sets.
func (r *receiver) hasAll(sets [][]*regexp.Regexp) bool {
	return slices.ContainsFunc(sets, func(set []*regexp.Regexp) bool {
		return !slices.ContainsFunc(set, func(form *regexp.Regexp) bool { return !r.has(form) })
	})
}

// gives reports whether the first result of some method has one of the named types.
func (r *receiver) gives(names ...string) bool {
	return r.some(func(m *method) bool { return len(m.Results) > 0 && slices.Contains(names, shape.Name(m.Results[0].Go)) })
}
