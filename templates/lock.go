package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var lockKind = Kind{Name: "lock", Summary: "lets one call through at a time", Build: buildLock, Follows: scaffold.FollowResults, Guards: true}

func buildLock(d *Decorator) {
	d.Details("The lock is not re-entrant: a call that leads back to the decorator deadlocks.")
	d.Option("Locker", Qual("sync", "Locker"), "Locker is held during each call. By default each Wrap has a mutex of its own.")
	d.Setup(If(code.IsNil(Id("o").Dot("Locker"))).Block(Id("o").Dot("Locker").Op("=").Op("&").Qual("sync", "Mutex").Values()))
	for _, m := range d.Methods {
		lock := d.Opt("Locker")
		switch {
		case m.Blocks && m.Advances && !m.Forced["lock"]:
			if !d.HasField("reading") {
				d.OwnField("reading", Qual("sync", "Mutex"), nil)
			}
			lock = d.Ref("reading")
			m.Remark("with a lock for reads alone, since one may wait for a write")
		case m.Excused(reasonIf(m.Blocks, "it waits for another call, which the lock would keep out")),
			m.Excused(reasonIf(m.Interrupts, "it is meant to be called while another call waits")):
			continue
		}
		m.Body(Add(lock).Dot("Lock").Call(), Defer().Add(lock).Dot("Unlock").Call(), m.Forward())
	}
}
