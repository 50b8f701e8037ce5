package model

import "strings"

// A Role says what a call does. Each method has one.
type Role string

// The roles.
const (
	Read       Role = "read"       // asks, and changes nothing
	Idempotent Role = "idempotent" // a second call leaves the same state, and succeeds
	Write      Role = "write"      // changes something, or may
	Begin      Role = "begin"      // starts a transaction, returned or run in a callback
	Step       Role = "step"       // moves or uses its receiver's position
	End        Role = "end"        // ends or releases its receiver, or ends a transaction
	Local      Role = "local"      // reports or adjusts what its receiver holds
)

// A Source says how a role came to be known.
type Source string

// The sources of a role.
const (
	Declared Source = "declared" // by the user
	Known    Source = "known"    // from the table of libraries
	Guessed  Source = "guessed"  // from the name and shape
)

// An Act says more closely what a call does within its role, where that matters.
type Act int

// The acts.
const (
	NoAct Act = iota

	// Of a step:
	Receives // takes the next item or bytes, or reports the end
	Peeks    // uses what is at the position
	Drains   // takes all the rest
	Pages    // moves on to the next result set
	Sends
	Moves // seeks, flushes or the like

	// Of an end:
	Closes // its receiver's whole use
	Commits
	RollsBack
	Finishes    // ends its receiver's work in some other way
	EndsSending // and leaves the other direction open
	Concludes   // ends the sending, and takes the one answer
	Releases    // something less than its receiver, such as a lock

	// Of other roles:
	Reports  // its error is that of an earlier call
	Acquires // waits for a lock
	Reaches  // reads or writes at an offset
	Consumes // is named as a read, and takes what it returns from a queue
)

// An Overlap says how a call bears on others that are made meanwhile.
type Overlap int

// The overlaps.
const (
	NoOverlap  Overlap = iota
	Waits              // for another call on the same receiver
	Interrupts         // it is meant to be made while another waits
)

// Facts are what has been decided about a method, once, for all kinds.
type Facts struct {
	Role   Role
	Source Source
	// Rule names the rule that guessed the role. It is "" unless Source is Guessed.
	Rule string
	// Sure is set if the role can be relied on: it is declared, known, or guessed by a
	// rule that needs both a name that says so and a signature that agrees.
	Sure bool
	Act  Act
	// Stays is set if no other implementation can take a call: it uses what earlier
	// calls left in the receiver, or leaves what later ones need.
	Stays   bool
	Overlap Overlap
	// MayFillIn is set for a write that may give its argument an ID, and is done with the
	// argument when it returns.
	MayFillIn bool
	// EOF is set if io.EOF from the method is a signal, and no failure.
	EOF bool
	// Signals are the error variables that --signal makes signals, SignalTypes the types of
	// error, and SignalFuncs the functions that pick them.
	Signals, SignalTypes, SignalFuncs []Code
	// Fails are the functions, named by --fails, that find a failure in the first result.
	Fails []Code
	// More is the result of a step that is false, or nil, once there is no more.
	More *Var
	// HiddenCallbacks are the places in a call's arguments through which it may run the caller's code
	// where generated code cannot see it.
	HiddenCallbacks []*HiddenCallback
	// Spends is the argument that a call uses up, or nil. A visitor or a handler among the
	// HiddenCallbacks is one.
	Spends *Holding
	// Outlives is what may go on using the call's context, or nil: a result, or else the transaction
	// that the call leaves open.
	Outlives *Holding

	// Begins describes the transaction that a call begins, or is nil. It is set for each
	// method of the role Begin, and for a write that looks too much like one to ignore.
	Begins *Transaction
	// Ending says which transaction a call ends, or is nil. A method that has one has the role
	// End, unless the user has declared another.
	Ending *Ending
	// TxArguments are the places in a call's arguments where a transaction may be.
	TxArguments []*TxArgument
}

// CanFail reports whether a call of m can fail: by its error, or by a result that --fails judges.
func (m *Method) CanFail() bool { return m.Error != nil || len(m.Fails) > 0 }

// A Receiver is what the methods of a target say of it together.
type Receiver struct {
	Stream      bool // it has a position
	Transaction bool // each call on it is inside one
	// MayBeTransaction is set for an interface that a database and its transactions share.
	MayBeTransaction bool
	// Session is set for a driver's connection, which is inside a transaction from
	// its begin to the end, and for what belongs to one.
	Session bool
	// Answers is set for a file system, file or connection, which is healthy when
	// it says that a path is no good or that the caller's deadline has passed.
	Answers bool
}

// A Holding is a parameter or result that is, or holds, more than plain data.
type Holding struct {
	Var    *Var
	What   Thing
	Within bool   // it holds it, as a field or an element
	Field  string // the path to it
	// Hidden is set if it lies deep in another package's unexported fields.
	Hidden bool
	// Shareable is set if two callers can use the value, as they can a view.
	Shareable bool
}

// A HiddenCallback is a parameter, or a field or element of one, that leads to the caller's code and
// cannot be wrapped. An interface cannot, since the implementation may assert its type or compare it.
type HiddenCallback struct {
	Holding
	// Acts is set if that code is there to do something, as a handler is. It may then have effects, and
	// make calls of its own. Otherwise it only answers, as a filter does.
	Acts bool
}

// A Thing is what a Holding holds.
type Thing string

// The things.
const (
	AChannel     Thing = "a channel"
	AReader      Thing = "a reader"
	AWriter      Thing = "a writer"
	AStream      Thing = "a stream"
	AnIterator   Thing = "an iterator"
	ARow         Thing = "a row"
	AVisitor     Thing = "a visitor"
	AHandler     Thing = "a handler"
	AnInterface  Thing = "an interface"
	AFunction    Thing = "a function"
	AContext     Thing = "a context"
	ATransaction Thing = "a transaction"
	AResource    Thing = "an open resource"
	AView        Thing = "a view"

	// AnOpenTransaction is one that no result holds. Its Var is the parameter with the call's context.
	AnOpenTransaction Thing = "an open transaction"
)

// String says it for people, as in "req holds a reader in Body".
func (h *Holding) String() string {
	if h == nil {
		return ""
	}
	name := h.Var.Name
	if !h.Var.Named && strings.HasPrefix(name, "result") {
		name = "its result"
	}
	switch {
	case h.What == AnOpenTransaction:
		return "it leaves a transaction open"
	case !h.Within:
		return name + " is " + string(h.What)
	case h.Field == "":
		return name + " holds " + string(h.What)
	}
	return name + " holds " + string(h.What) + " in " + h.Field
}

// A Txness says whether a parameter is a transaction.
type Txness int

// The answers, from no to yes.
const (
	NoTx     Txness = iota
	MaybeTx         // it is an interface, so only a value can tell
	LikelyTx        // the same, for one that a database and its transactions share
	IsTx            // unless it is nil
)

// DefaultRule is the Rule of a method that is taken for a write only because no other rule matches it.
const DefaultRule = "nothing says that it only reads"
