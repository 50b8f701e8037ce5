package templates

import . "github.com/dave/jennifer/jen"

var lockKind = Kind{Name: "lock", Summary: "lets one call through at a time", Build: buildLock}

func buildLock(d *Decorator) {
	d.details = []string{"The lock is not re-entrant: a call that leads back to the decorator deadlocks."}
	d.Option("Locker", Qual("sync", "Locker"), "Locker is held during each call. By default each Wrap has a mutex of its own.")
	d.Setup(If(Id("o").Dot("Locker").Op("==").Nil()).Block(Id("o").Dot("Locker").Op("=").Op("&").Qual("sync", "Mutex").Values()))
	for _, m := range d.Methods {
		m.Body(d.Opt("Locker").Dot("Lock").Call(), Defer().Add(d.Opt("Locker")).Dot("Unlock").Call(), m.Forward())
	}
}
