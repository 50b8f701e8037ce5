package roles

import (
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds what the methods of a target say of it together.

// A receiver is a target being judged.
type receiver struct {
	*model.Target
	root    *model.Target // that leads to it, or itself
	methods []*method
}

// newReceiver prepares t for the rules. What a method is depends on whether its receiver
// is a stream, so that is decided first.
func newReceiver(t, root *model.Target) *receiver {
	r := methodsOf(t, root)
	t.Receiver = model.Receiver{Stream: r.isStream()}
	return r
}

// methodsOf returns t as a receiver, and decides nothing.
func methodsOf(t, root *model.Target) *receiver {
	r := &receiver{Target: t, root: root}
	for _, source := range t.Methods {
		m := newMethod(source, t)
		m.receiver = r
		r.methods = append(r.methods, m)
	}
	return r
}

// has reports whether r has such a method.
func (r *receiver) has(is func(*method) bool) bool { return slices.ContainsFunc(r.methods, is) }

// hasNamed reports whether r has a method of one of the names.
func (r *receiver) hasNamed(names ...string) bool {
	return r.has(func(m *method) bool { return m.named(names...) })
}

func (r *receiver) does(act model.Act) bool {
	return r.has(func(m *method) bool { return m.Act == act })
}

// gives reports whether the first result of some method has one of the named types.
func (r *receiver) gives(names ...string) bool {
	return r.has(func(m *method) bool { return len(m.Results) > 0 && slices.Contains(names, shape.Name(m.Results[0].Go)) })
}

// isStream reports whether r has a position: one method shows it, or several do together.
func (r *receiver) isStream() bool {
	return r.has((*method).showsPosition) || r.isCodec() || r.isSendingStream() || r.isBufferedWriter() || r.isPacketConnection()
}

func (m *method) showsPosition() bool {
	if m.Source == model.Declared {
		return m.Role == model.Step
	}
	return known(m).role == model.Step || firstMatch(m, positionRules) != nil
}

// isCodec reports whether r reads into values, writes values and is closed, as the codecs
// of net/rpc are.
func (r *receiver) isCodec() bool {
	hasTransfer := func(verb string) bool {
		return r.has(func(m *method) bool {
			takesReferences := m.hasInputs() && allAre(m.inputs, aPointer|anEmptyInterface|anInterface)
			return m.startsWith(verb) && takesReferences && !m.hasContext() && !m.hasResults()
		})
	}
	return r.hasNamed("Close") && hasTransfer("Read") && hasTransfer("Write")
}

// isSendingStream tells one side of a streaming call from a mailer, which also has a Send.
func (r *receiver) isSendingStream() bool {
	return r.sends() && r.hasNamed("CloseSend", "CloseAndRecv", "CloseAndReceive", "SendAndClose", "Context")
}

// isBufferedWriter tells a csv.Writer from a store, whose Write starts with a key.
func (r *receiver) isBufferedWriter() bool {
	return r.hasNamed("Flush") && r.has(func(m *method) bool {
		takesItem := m.takesFirst(aByteSlice | aSlice | anInteger | aPointer | anotherValue | anEmptyInterface | anInterface)
		return m.named("Write") && (!m.hasContext() || len(m.inputs) <= 1 || takesItem)
	})
}

func (r *receiver) isPacketConnection() bool { return r.hasDeadline() && r.hasNamed("ReadFrom") }

// isDuplex reports whether r is a stream on which one call may wait while others are made.
func (r *receiver) isDuplex() bool {
	if !r.Receiver.Stream {
		return false
	}
	isNetwork := r.hasDeadline() || r.hasNamed("Accept")
	isWebSocket := r.hasNamed("Write") && r.has(func(m *method) bool { return m.named("Read") && m.hasContext() && !m.hasInputs() })
	sendsAndReceives := r.sends() && r.hasNamed("Recv", "RecvMsg", "ReadMessage", "Receive")
	return isNetwork || isWebSocket || sendsAndReceives || r.isCodec()
}

// isMutex reports whether r is itself what gets locked: its Unlock names nothing else.
func (r *receiver) isMutex() bool {
	return r.hasNamed("Lock") && r.has(func(m *method) bool { return m.named("Unlock") && !m.hasInputs() })
}

// isLock reports whether r is a mutex or a semaphore.
func (r *receiver) isLock() bool {
	return r.isMutex() || r.hasNamed("Acquire") && r.hasNamed("Release")
}

// isQueueOrPool reports whether r hands each of its items to one caller only.
func (r *receiver) isQueueOrPool() bool {
	return sharedOut.hasAny(splitWords(r.Declared)) ||
		r.hasNamed("Ack", "Nack", "Nak", "Acknowledge", "Enqueue", "Dequeue", "Requeue", "Push", "Pop", "Done", "Release")
}

func (r *receiver) sends() bool { return r.hasNamed("Send", "SendMsg", "WriteMessage") }

func (r *receiver) hasDeadline() bool {
	return r.hasNamed("SetDeadline", "SetReadDeadline", "SetWriteDeadline")
}
