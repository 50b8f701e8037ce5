package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var statsKind = Kind{Name: "stats", Summary: "counts and times the calls of each method", Build: buildStats, Follows: scaffold.FollowAll}

func buildStats(d *Decorator) {
	d.ByPointer()
	d.Details("Its zero value is ready for use, and it is an expvar.Var. Do not copy it after Wrap.")
	d.Option("Expected", code.Predicate(), "Expected, if set, picks the errors that count as a success.")
	d.Options(Empty())
	stats, taken, counters := d.PublicName("", "CallStats"), names.Scope{}, map[string]string{}
	var entries []Code
	counter := func(key, stem string) *Statement {
		if counters[key] == "" {
			counters[key] = taken.Take("of" + stem)
			d.Option(counters[key], d.Support("Counter"), "")
			entries = append(entries, Lit(key).Op(":").Id(stats).Call(Id("o").Dot(counters[key]).Dot("Read").Call()))
		}
		return d.Opt(counters[key])
	}
	for _, m := range d.Methods {
		m.Body(Id("call").Op(":=").Add(counter(m.Key, m.Stem())).Dot("Start").Call())
		observe(m, []Code{d.Opt("Expected")}, nil, func() Code {
			return counter(m.Key+model.StreamSuffix, m.Stem()+"Stream").Dot("Stream").Call(d.Opt("Expected"))
		})
	}

	d.Declare(code.Doc(stats+" holds the figures of one method."), Type().Id(stats).Struct(
		Id("Calls").Int64().Comment("that have ended, in any way"),
		Id("Errors").Int64(),
		Id("Panics").Int64(),
		Id("InFlight").Int64(),
		Id("Total").Add(code.Duration()),
		Id("Max").Add(code.Duration()),
	))
	d.Declare(d.OptionsMethod("Snapshot", "returns the figures so far, by method name.").Params().Map(String()).Id(stats).Block(
		Return(Map(String()).Id(stats).Add(code.Column(entries...))),
	))
	d.Declare(d.OptionsMethod("String", "returns the Snapshot as JSON.").Params().String().Block(
		List(Id("data"), Id("_")).Op(":=").Qual("encoding/json", "Marshal").Call(Id("o").Dot("Snapshot").Call()).Comment("numbers always marshal"),
		Return(String().Call(Id("data"))),
	))
}
