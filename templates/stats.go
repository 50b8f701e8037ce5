package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/names"
)

var statsKind = Kind{Name: "stats", Summary: "counts and times the calls of each method", Build: buildStats}

func buildStats(d *Decorator) {
	d.pointer = true
	d.details = []string{"Its zero value is ready for use, and it is an expvar.Var. Do not copy it after Wrap."}
	stats, counters := d.s.publicName("", "CallStats"), names.Scope{}
	var entries []Code
	for _, m := range d.Methods {
		counter := counters.Take("of" + m.stem)
		d.Option(counter, Id("decogenCounter"), "")
		entries = append(entries, Lit(m.Name).Op(":").Id(stats).Call(Id("o").Dot(counter).Dot("read").Call()))
		m.observe(d.Opt(counter).Dot("start").Call(), false)
	}

	d.Declare(doc(stats+" holds the figures of one method."), Type().Id(stats).Struct(
		Id("Calls").Int64().Comment("that have ended, in any way"),
		Id("Errors").Int64(),
		Id("Panics").Int64(),
		Id("InFlight").Int64(),
		Id("Total").Add(durationType()),
		Id("Max").Add(durationType()),
	))
	d.Declare(d.optionsMethod("Snapshot", "returns the figures so far, by method name.").Params().Map(String()).Id(stats).Block(
		Return(Map(String()).Id(stats).Add(column(entries...))),
	))
	d.Declare(d.optionsMethod("String", "returns the Snapshot as JSON.").Params().String().Block(
		List(Id("data"), Id("_")).Op(":=").Qual("encoding/json", "Marshal").Call(Id("o").Dot("Snapshot").Call()).Comment("numbers always marshal"),
		Return(String().Call(Id("data"))),
	))
}
