package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var lockKind = Kind{Name: "lock", Summary: "lets one call through at a time", Build: buildLock, Controls: true, Follows: scaffold.FollowResults, Guards: true}

func buildLock(d *Decorator) {
	d.Details("The lock is not re-entrant: a call that leads back to the decorator deadlocks, unless it is inside the transaction of a begin that holds it.")
	d.Option("Locker", Qual("sync", "Locker"), "Locker is held during each call. By default each Wrap has a mutex of its own.")
	d.Setup(If(code.IsNil(Id("o").Dot("Locker"))).Block(Id("o").Dot("Locker").Op("=").Op("&").Qual("sync", "Mutex").Values()))
	for _, m := range d.Methods {
		lock := d.Opt("Locker")
		switch {
		case m.Overlap == model.Waits && m.Role == model.Step && !m.Forced["lock"]:
			if !d.HasField("reading") {
				d.OwnField("reading", Qual("sync", "Mutex"), nil)
			}
			lock = d.Ref("reading")
			m.Remark("with a lock for reads alone, since one may wait for a write")
		case m.Excused(reasonIf(m.Overlap == model.Waits, "it waits for another call, which the lock would keep out")),
			m.Excused(reasonIf(m.Overlap == model.Interrupts, interrupts)):
			continue
		}
		m.Body(m.Cover(d.Opt("Locker"), true)...)
		m.Body(Add(lock).Dot("Lock").Call(), Defer().Add(lock).Dot("Unlock").Call())
		switch {
		case m.CoversStream() && m.Stream.Of == nil:
			m.Body(m.Assign(), m.AroundIterator("LockSeq", d.Opt("Locker")), m.Return())
			continue
		case m.CoversStream():
			m.Remark("also its stream")
		case usesReceiver(m) && !m.Forced["lock"]:
			m.Ask("the results of METHODS are used outside the lock; add --stream METHOD --force lock:METHOD.stream, or --follow, or accept it with --force lock:METHOD")
		}
		m.Body(m.Forward())
	}
}

// usesReceiver reports whether m has a result that is not followed, and may go on using
// what the lock guards. The target's own type has a note of its own.
func usesReceiver(m *Method) bool {
	held := m.Outlives
	if held == nil || held.What == model.AView && m.Interface().Form == model.Concrete { // as an element is of its list
		return false
	}
	return held.Var.Follows == nil && !slices.Contains(m.Escapes, held.Var) && held.What != model.AChannel && held.What != model.AContext
}
