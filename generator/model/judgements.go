package model

// Judgements say where a method has its context, and what it owes a request. The rest
// of them are derived from its [Facts].
type Judgements struct {
	// Carrier is the parameter that has the call's context, if none is of type
	// context.Context: one that is a context, or has a Context method. It may be nil
	// at run time.
	Carrier *Var
	// CarrierIsContext is set if Carrier is itself a context.
	CarrierIsContext bool
	// CarrierDerives is set if Carrier has WithContext, and so can take a new one.
	CarrierDerives bool

	// ReadsStream is set if io.EOF from the method is a signal, and no failure.
	//
	// Deprecated: Use EOF.
	ReadsStream bool
	// Answers is set for a file system, file or connection, which is healthy when
	// it says that a path is no good or that the caller's deadline has passed.
	//
	// Deprecated: Use the target's Receiver.Answers.
	Answers bool
	// Session is set for a database driver's connection and what belongs to it.
	//
	// Deprecated: Use the target's Receiver.Session.
	Session bool

	// Advances is set if a call moves the receiver's position.
	//
	// Deprecated: Use Role.
	Advances bool
	// Bound is set if a call uses what earlier calls left in the receiver, such as
	// a position or a transaction, so that no other implementation can take it.
	//
	// Deprecated: Use Stays.
	Bound bool
	// Reports is set if its error is that of an earlier call, as a cursor's Err is.
	//
	// Deprecated: Use Act.
	Reports bool
	// Blocks is set if a call may wait for another call on the same receiver.
	//
	// Deprecated: Use Overlap.
	Blocks bool
	// Interrupts is set if a call is meant to be made while another waits.
	//
	// Deprecated: Use Overlap.
	Interrupts bool

	// Ends is set if a call ends or releases something, as Close and Commit do.
	//
	// Deprecated: Use Role.
	Ends bool
	// Closes is set if what it ends is the receiver's whole use.
	//
	// Deprecated: Use Act.
	Closes bool
	// ClosesBody is set if the method sends its one *http.Request, as a client does, and so must
	// close the body even to refuse the call.
	ClosesBody bool

	// CallsBack is set if a parameter is a Callback.
	//
	// Deprecated: Use TakesCallback.
	CallsBack bool
	// UsesUp says which argument a call uses up, as in "file is a reader", or is "".
	//
	// Deprecated: Use Spends.
	UsesUp string
	// Lives says which result goes on using the call's context, or is "".
	//
	// Deprecated: Use Outlives.
	Lives string
	// LivesHidden is set if that lies behind another package's unexported field.
	//
	// Deprecated: Use Outlives.
	LivesHidden bool
}

// A Signature is that of a parameter or result that is a function.
type Signature struct{ Params, Results []*Var }

// StreamSuffix makes the label of a stream of that of its method. After a kind's name, it is
// the key in Method.Forced that asks the kind to cover the stream.
const StreamSuffix = ".stream"

// A Stream is a result that is watched to its end.
type Stream struct {
	Result *Var
	InBody bool // it is the field Body of Result
	// Of describes the stream's interface. It is nil for an iterator.
	Of *Target
	// Yields are the values of an iterator.
	Yields []*Var
	// Alone is set if no other result goes on using the call's context.
	Alone bool
}

// A SpanAttr is a parameter, or a field of one, that --attr puts on a span.
type SpanAttr struct {
	Name  string
	Value *Var   // its Ident is the expression
	Needs []Code // what must not be nil for that to be safe
}
