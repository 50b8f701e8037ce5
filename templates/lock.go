package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var lockKind = Kind{Name: "lock", Summary: "lets one call through at a time", Build: buildLock, Controls: true, Follows: scaffold.FollowResultsAndTransactions, Guards: true}

func buildLock(d *Decorator) {
	d.Details("The lock is not re-entrant: a call that leads back to the decorator deadlocks, unless it is inside the transaction of a begin that holds it. Such calls take turns.")
	d.Option("Locker", Qual("sync", "Locker"), "Locker is held during each call. By default each Wrap has a mutex of its own.")
	d.Setup(If(code.IsNil(Id("o").Dot("Locker"))).Block(Id("o").Dot("Locker").Op("=").Op("&").Qual("sync", "Mutex").Values()))
	for _, m := range d.Methods {
		locker, locksIterator := d.Opt("Locker"), m.CoversStream() && m.Stream.Of == nil
		switch {
		case m.Overlap == model.Waits && m.Role == model.Step && !m.Forced["lock"]:
			if !d.HasField("reading") {
				d.OwnField("reading", Qual("sync", "Mutex"), nil)
			}
			m.Remark("with a lock for reads alone, since one may wait for a write")
			m.Body(m.ForwardIfHeld(locker, false)...) // for the same reason it takes no turn
			m.Body(lockUntilReturn(d.Ref("reading"))...)
		case m.PassThroughUnlessForced(reasonIf(m.Overlap == model.Waits, "it waits for another call, which the lock would keep out")),
			m.PassThroughUnlessForced(reasonIf(m.Overlap == model.Interrupts, interrupts)):
			continue
		case locksIterator && m.LockerFor(locker) != nil:
			m.Body(Id("locker").Op(":=").Add(m.LockerFor(locker)))
			locker = Id("locker")
			m.Body(lockUntilReturn(locker)...)
		default:
			m.Body(m.AcquireOrTakeTurn(locker, scaffold.WaitForEver, lockUntilReturn(locker)...)...)
		}
		switch {
		case locksIterator:
			m.Body(m.Assign(), m.AroundIterator("LockSeq", locker), m.Return())
			continue
		case m.CoversStream():
			m.Remark("also its stream")
		case usesReceiver(m) && !m.Forced["lock"] && !m.OnlyInCallbacks(): // a begin holds the lock for its whole callback
			m.Ask("the results of METHODS are used outside the lock; add --stream METHOD --force lock:METHOD.stream, or --follow, or accept it with --force lock:METHOD")
		}
		m.Body(m.Forward())
	}
}

func lockUntilReturn(lock Code) []Code {
	return []Code{Add(lock).Dot("Lock").Call(), Defer().Add(lock).Dot("Unlock").Call()}
}

// usesReceiver reports whether m has a result that is not followed, and may go on using
// what the lock guards. The target's own type has a note of its own.
func usesReceiver(m *Method) bool {
	held := m.Outlives
	if held == nil || held.What == model.AView && m.Interface().Form == model.Concrete { // as an element is of its list
		return false
	}
	isUsedThroughReceiver := held.What == model.AContext || held.What == model.AnOpenTransaction
	isDealtWith := held.Var.Follows != nil || slices.Contains(m.Escapes, held.Var)
	return !isUsedThroughReceiver && !isDealtWith && held.What != model.AChannel
}
