package roles

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds the facts that follow from a method's role and its receiver.

// stays reports whether only the receiver itself can take a call of m.
func (m *method) stays(onMutex bool) bool {
	r := m.receiver
	switch {
	case m.Role == model.Step || m.Role == model.End || m.Role == model.Local, r.Receiver.Transaction, r.Receiver.Session:
		return true
	case m.Role == model.Begin:
		return false // TraceTransactions decides
	case m.Act == model.Reaches:
		return m.Role != model.Read
	}
	usesStream := r.Receiver.Stream && (!m.hasContext() || !m.hasInputs())
	usesMutex := onMutex && !m.hasInputs()
	fillsReceiver := (m.startsWith("Unmarshal") || m.named("GobDecode")) && m.takesOnly(anything)
	return usesStream || usesMutex || fillsReceiver
}

// mayFillIn reports whether a call of m may give its argument an ID, which can then be read
// without a race. A queue's worker, or the next user of a pool, may be writing to it.
func (m *method) mayFillIn() bool {
	writes := m.Role == model.Write || m.Role == model.Idempotent
	isHandedOver := verbHas(m.verb(), handsOver) || slices.Contains(m.words, "async") || m.receiver.isQueueOrPool()
	mayCreate := !anyVerbHas(m.words[:min(len(m.words), 2)], needsRecord) // the verb of SoftDelete comes second
	return writes && !isHandedOver && mayCreate
}

// overlap says how a call of m bears on others that are made meanwhile.
func (m *method) overlap(onDuplex bool) model.Overlap {
	waitsForPeer := m.Act == model.Receives || m.Act == model.Peeks
	endsWait := m.Act == model.Closes || m.named("CloseRead") || m.endsWith("Deadline")
	describesConnection := m.named("Context") || m.endsWith("Addr")
	switch {
	case m.Act == model.Acquires, onDuplex && waitsForPeer:
		return model.Waits
	case onDuplex && (endsWait || describesConnection):
		return model.Interrupts
	}
	return model.NoOverlap
}

// namesForMore are the names of a bool result that is false at the end of a stream.
const namesForMore wordList = `ok more next hasmore hasnext valid found exists open`

// more returns the result by which a step says that there is no more, or nil.
func (m *method) more() *model.Var {
	values := m.Values()
	if m.Act != model.Receives && m.Act != model.Pages || len(values) == 0 {
		return nil
	}
	last := values[len(values)-1]
	isFlag := types.Identical(last.Go, types.Typ[types.Bool]) && (!last.Named || namesForMore.has(strings.ToLower(last.Name)))
	// A stream of bools has one alone beside its error.
	isItem := m.canFail() && len(values) == 1 && !m.startsWith("Next", "Advance", "Scan")
	endsWithNil := !m.canFail() && len(values) == 1 && shape.IsPointer(last.Go)
	if isFlag && !isItem || endsWithNil {
		return last
	}
	return nil
}
