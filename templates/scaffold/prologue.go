package scaffold

import (
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// A prologue is the statements that start a method, whatever body its kind gives it. They follow
// the values that come out and go back in, and track the transaction that the method begins or ends.
type prologue struct {
	*Method
	locals []Code          // the declarations of its variables
	has    map[string]bool // their names
}

// writePrologue sets m.prologue. It runs once before the kind is built, to find the interfaces that
// need a layer, and again after it, when it is known what the kind needs of followed values and
// of transactions.
func (m *Method) writePrologue() {
	p := &prologue{Method: m, has: map[string]bool{}}
	var takeBack, marking, callbacks, following []Code
	if m.holdsResource {
		p.begun()
	}
	if p.marksIncomingContext() {
		marking = append(marking, m.Derive(p.begun().Dot("Mark").Call(m.Ctx())))
	}
	for _, v := range m.Params {
		if statements := p.follow(v, positionOfParameter(m.Method, v)); v.TakesBack {
			takeBack = append(takeBack, statements...)
		} else {
			callbacks = append(callbacks, statements...)
		}
	}
	for _, v := range m.Values() {
		following = append(following, p.follow(v, positionOfResult(m.Method))...)
	}
	following = append(following, p.followStream()...)
	if m.Begins != nil && !m.Begins.InCallback() {
		following = p.startOnSuccess(following)
	}
	connectionAtStart, connectionAtEnd := p.trackConnection()
	endAtStart, endAtEnd := p.trackEnd()

	atEnd := slices.Concat(connectionAtEnd, endAtEnd, following)
	m.prologue = slices.Concat(takeBack, p.locals, marking, connectionAtStart, endAtStart, callbacks, deferred(atEnd))
	m.followsResults = len(atEnd) > 0
}

// deferred writes a statement that runs statements when the method has its results, if there are any.
func deferred(statements []Code) []Code {
	switch {
	case len(statements) == 0:
		return nil
	case len(statements) == 1 && !strings.Contains(code.Text(statements[0]), "\n"):
		return []Code{Defer().Func().Params().Values(statements...).Call()}
	}
	return []Code{Defer().Func().Params().Block(statements...).Call()}
}

// local writes a variable of the prologue. At its first use, declare writes its declaration.
func (p *prologue) local(name string, declare func(variable *Statement) []Code) *Statement {
	if !p.has[name] {
		p.has[name] = true
		declaration := declare(Id(names.Local(name)))
		p.locals = append(p.locals, declaration...)
	}
	return Id(names.Local(name))
}
