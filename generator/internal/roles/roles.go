// Package roles gives each method its role and its other facts. Nothing else in
// decogen judges a method, or looks at its name.
//
// A role is declared, else known (known.go), else guessed (guess.go) by the first of
// a list of named rules that matches. What a call uses up, calls back and hands out is
// read from its types.
package roles

import "github.com/decogen/decogen/generator/model"

// A trait is a role, with the facts that go with it in a table.
type trait struct {
	role model.Role
	act  model.Act
	eof  bool // io.EOF is a signal
}

// These are the traits that a row of known.go, or a rule, can give a method.
var (
	none       = trait{}
	read       = trait{role: model.Read}
	readAt     = trait{model.Read, model.Reaches, true} // a read at an offset, as in ReadAt
	idempotent = trait{role: model.Idempotent}
	writeAt    = trait{role: model.Idempotent, act: model.Reaches} // a write at an offset, as in WriteAt
	write      = trait{role: model.Write}
	acquire    = trait{role: model.Write, act: model.Acquires} // takes something that must be released, such as a lock
	consume    = trait{role: model.Write, act: model.Consumes} // takes what it returns, although it is named as a read
	begin      = trait{role: model.Begin}
	local      = trait{role: model.Local}
	report     = trait{role: model.Local, act: model.Reports} // says how its receiver's work has gone, as Err does

	receive  = trait{model.Step, model.Receives, true}    // takes the next item, as Recv or Next does
	peek     = trait{model.Step, model.Peeks, true}       // uses the current item, as Scan does
	page     = trait{model.Step, model.Pages, true}       // moves on to the next result set
	drain    = trait{model.Step, model.Drains, true}      // takes all the rest
	copyOut  = trait{role: model.Step, act: model.Drains} // the same, where io.EOF is no signal
	send     = trait{model.Step, model.Sends, true}       // sends, and io.EOF says that the peer has ended
	put      = trait{role: model.Step, act: model.Sends}  // sends, where io.EOF is no signal
	announce = trait{model.Step, model.Moves, true}       // moves, as sending a header does
	move     = trait{role: model.Step, act: model.Moves}  // seeks, flushes or the like

	closing   = trait{role: model.End, act: model.Closes} // ends its receiver's whole use
	commit    = trait{role: model.End, act: model.Commits}
	rollback  = trait{role: model.End, act: model.RollsBack}
	finish    = trait{role: model.End, act: model.Finishes}    // ends its work in another way than a close, a commit or a rollback
	halfClose = trait{role: model.End, act: model.EndsSending} // ends the sending, and leaves the other direction open
	conclude  = trait{model.End, model.Concludes, true}        // ends the sending and takes the one answer, as CloseAndRecv does
	release   = trait{role: model.End, act: model.Releases}    // gives back something less than its receiver, such as a lock
)

// All lists the roles.
var All = []model.Role{model.Read, model.Idempotent, model.Write, model.Begin, model.Step, model.End, model.Local}

// Assign gives each method of t a role, unless one is declared, and decides what
// follows from the roles together. t is root, or an interface that root leads to.
// It may be called again, once more roles have been declared.
func Assign(t, root *model.Target) {
	r := newReceiver(t, root)
	for _, m := range r.methods {
		m.assignRole()
	}
	r.classifyReceiver()
	t.Receiver.Answers = t.Receiver.Stream && r.hasDeadline() || r.gives("io/fs.File", "net/http.File", "io/fs.FileInfo")
	t.ResponseWriter = r.hasNamed("WriteHeader") && isResponseWriter(t.Go)
	duplex, mutex, receives := r.isDuplex(), r.isMutex(), r.does(model.Receives)
	for _, m := range r.methods {
		if !receives && m.Act == model.Peeks && m.startsWith("Scan", "Decode") { // there is no Next to move for it
			m.Act = model.Receives
		}
		m.More, m.Overlap, m.Stays = m.more(), m.overlap(duplex), m.stays(mutex)
		m.MayFillIn = m.mayFillIn()
	}
}

// assignRole sets the role of m, and where it came from. It overwrites all that an earlier
// call has set.
func (m *method) assignRole() {
	is, source, ruleName, sure := known(m), model.Known, "", true
	if is == none {
		rule := guess(m)
		is, source, ruleName, sure = rule.role, model.Guessed, rule.name, rule.sure
	}
	if m.Source == model.Declared {
		is, source, ruleName, sure = m.declared(is), model.Declared, "", true
	}
	m.Role, m.Act, m.EOF = is.role, is.act, is.eof && m.canFail()
	m.Source, m.Rule, m.Sure = source, ruleName, sure
}

// Finish decides what the methods of t use up, call back and hand out. It needs their
// roles, their functions, their streams and their transactions.
func Finish(t, root *model.Target) {
	for _, source := range t.Methods {
		m := newMethod(source, t)
		m.context(t)
		m.ClosesBody = m.sendsRequest()
		m.callbacks()
		m.lifetimes(t, root)
		m.deriveReleased(t)
	}
}
