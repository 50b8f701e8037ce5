package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var poolKind = Kind{Name: "pool", Summary: "spreads calls over several implementations, in turn", Build: buildPool, Controls: true}

func buildPool(d *Decorator) {
	d.Option("Others", Index().Add(d.Type()), "Others share the calls with the wrapped value.")
	d.Option("Exclusive", Bool(), "Exclusive gives each one call at a time. A call waits for a free one, until its context ends if it can return an error.")
	d.OfferInTransaction()
	d.Setup(For(List(Id("_"), Id("other")).Op(":=").Range().Id("o").Dot("Others")).Block(
		d.RejectIf(code.IsNil(Id("other")), "Others holds nil"),
		d.RequireLike(Id("other"), "Others has an entry that"),
	))
	d.Field("pool", Op("*").Add(d.Support("Pool")).Types(d.Type()), d.Support("NewPool").Call(Id("next"), Id("o").Dot("Others"), Id("o").Dot("Exclusive")))
	d.AddLink()
	pool := func(method string, args ...Code) *Statement { return d.Ref("pool").Dot(method).Call(args...) }

	for _, m := range d.Methods {
		switch forced := m.Forced["pool"]; {
		case m.Act == model.Closes && !forced && len(m.Values()) == 0 && (m.ReturnsError || m.Error == nil):
			m.Remark("on every member")
			each := []Code{m.ForwardTo(m.CallOn(Id("member")))}
			if m.Error == nil {
				each = append(each, Return(Nil()))
			}
			call := pool("Each", Lit(m.Overlap != model.Interrupts), Func().Params(Id("member").Add(d.Type())).Error().Block(each...))
			if m.Error == nil {
				m.Body(Id("_").Op("=").Add(call))
			} else {
				m.Body(Return(call))
			}
		case m.Stays && m.Overlap != model.NoOverlap && m.PassThroughUnlessForced(stays):
		case m.Stays && !forced:
			m.Remark("on the wrapped value alone, since " + stays)
			m.Body(m.AcquireOrTakeTurn(pool("Exclusive"), waitingOf(m), holdFirstMember(m, "no other member has its state")...)...)
			m.Body(m.Forward())
		default:
			m.Body(m.TakeTurn(pool("Exclusive"), waitingOf(m))...)
			inside := m.KnownInside()
			if forced {
				inside = nil
			}
			takeMember(m, inside)
			m.Body(Defer().Add(pool("Give", Id("member"))), noteCallback(m, Id("member")), m.ForwardTo(m.CallOn(Id("member").Dot("Value"))))
		}
	}
}

// waitingOf says how long a call of m waits for a member of an exclusive pool. It gives up with its
// context if it can return that error, unless it is a call that must always be possible, such as a Rollback.
func waitingOf(m *Method) scaffold.Waiting {
	mustBeMade := m.Stays && treat(m).admit != ""
	if m.ReturnsError && m.HasCtx() && !mustBeMade {
		return scaffold.WaitWithContext
	}
	return scaffold.WaitForEver
}

// holdFirstMember writes statements that hold the wrapped value until m returns. why is their comment.
func holdFirstMember(m *Method, why string) []Code {
	pool := m.Decorator().Ref("pool")
	if waitingOf(m) == scaffold.WaitForEver {
		return []Code{Defer().Add(pool).Dot("HoldFirst").Call().Call().Comment(why), noteCallback(m, Nil())}
	}
	return []Code{
		Comment(why),
		m.RefuseIf(Add(pool).Dot("TakeFirst").Call(m.Ctx()), m.Err()),
		Defer().Add(pool).Dot("GiveFirst").Call(),
		noteCallback(m, Nil()),
	}
}

// noteCallback writes a statement that tells the pool if m may call back while it holds
// member. A call that is retried within the callback must not wait for that member.
func noteCallback(m *Method, member Code) Code {
	if !m.TakesCallback() && len(actingCallbacks(m)) == 0 {
		return Null()
	}
	return m.Decorator().Ref("pool").Dot("CallsBack").Call(member)
}

// takeMember adds to m's body what declares member, the one that gets the call. If a retry
// above can say where the call has been, it is another. inside, unless it is nil, is the
// condition that the call is inside a transaction, and so must go to the wrapped value.
func takeMember(m *Method, inside Code) {
	const why = "a transaction stays where it began"
	pool := m.Decorator().Ref("pool")
	take, wait := Add(pool).Dot("Take").Call(m.Ctx()), Add(pool).Dot("Wait").Call()
	if m.CanReport() {
		// A branch of its own for a transaction would add a defer and two returns, which is
		// more than the compiler keeps cheap.
		report, onlyFirst := Op("&").Add(declareReport(m)), False()
		if inside != nil {
			onlyFirst = Id("onlyFirst")
			m.Body(Id("onlyFirst").Op(":=").Add(inside).Comment(why))
		}
		take, wait = Add(pool).Dot("TakeFor").Call(m.Ctx(), report, onlyFirst), Add(pool).Dot("WaitFor").Call(report, onlyFirst)
	} else if inside != nil {
		m.Body(m.ForwardIf(inside, holdFirstMember(m, why)...))
	}
	if waitingOf(m) == scaffold.WaitWithContext {
		m.Body(List(Id("member"), m.Err()).Op(":=").Add(take), If(code.NotNil(m.Err())).Block(m.Refuse(m.Err())))
	} else {
		m.Body(Id("member").Op(":=").Add(wait))
	}
}
