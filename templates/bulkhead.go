package templates

import (
	"cmp"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/scaffold"
)

var bulkheadKind = Kind{
	Name:     "bulkhead",
	Summary:  "limits how many calls run at once",
	Build:    buildBulkhead,
	Controls: true,
	Guards:   true,
	Follows:  scaffold.FollowOutsideTransactions,
}

func buildBulkhead(d *Decorator) {
	optionsOfLayer(d, "deco.Bulkhead")
	d.OfferInTransaction()
	open(d, "bulkhead", d.Support("Bulkhead"), "OpenBulkhead", "deco.Bulkhead", "BulkheadSetup", typeField(d))
	d.AddLink()

	for _, m := range d.Methods {
		if m.PassThroughUnlessForced(whyNoSlot(m)) {
			continue
		}
		forwardIfBeginHoldsSlot(m)
		takeSlot(m)
		releaseSlotAtCallbacks(m)
		if m.CoversStream() {
			m.Body(m.Assign(), m.Watch(func() Code { return Id("slot").Dot("Stream").Call(m.Ctx()) }), m.Return())
		} else {
			m.Body(m.Forward())
		}
	}
	warnOfCallsBesideTransactions(d)
}

// warnOfCallsBesideTransactions names the begins that keep their slot during a callback which is given
// no context. A call that the callback makes on the decorated value looks like any other request's,
// and to let it by would lift the limit for those too.
func warnOfCallsBesideTransactions(d *Decorator) {
	limited := slices.DeleteFunc(slices.Clone(d.Methods), func(m *Method) bool { return whyNoSlot(m) != "" && !m.Forced["bulkhead"] })
	if !slices.ContainsFunc(limited, func(m *Method) bool { return m.Begins == nil }) {
		return
	}
	for _, m := range limited {
		// A transaction that is lost has a note of its own.
		leavesContextUnmarked := m.Begins.InCallback() && !m.Begins.Travels(model.ByContext) && m.Begins.Lost == ""
		if leavesContextUnmarked && !m.Forced["bulkhead"] {
			m.Warn("the callback of METHODS runs with a slot of the bulkhead, so a call that it makes outside its transaction " +
				"needs a second slot, and may wait for ever; if it makes such calls, add --skip bulkhead:METHOD, " +
				"and if not, accept that with --force bulkhead:METHOD")
		}
	}
}

// whyNoSlot returns the reason why m must not wait for a slot, or "". In each case, the
// calls that hold the slots may be waiting for this one, or it for another that needs one.
func whyNoSlot(m *Method) string {
	unseenCallback := m.Spends != nil && (m.Spends.What == model.AFunction || m.Spends.What == model.AVisitor)
	return cmp.Or(
		treat(m).admit,
		reasonIf(m.AlwaysInside(), inTx),
		reasonIf(m.Overlap == model.Waits, "it waits for another call, which may need its slot"),
		reasonIf(unseenCallback, "decogen cannot tell when it calls back, and a callback may need its slot"),
		reasonIf(isOfHeldStream(m), "its receiver is a stream that holds a slot already"),
	)
}

// isOfHeldStream reports whether m is a method of a followed stream that --force has asked
// the bulkhead to hold a slot for. If that is of the target's own type, only its steps are.
func isOfHeldStream(m *Method) bool {
	returnsIt := func(opener *Method) bool {
		return opener.CoversStream() && opener.Stream.Result.Follows == m.Interface()
	}
	return (m.Followed() || m.Role == model.Step) && slices.ContainsFunc(m.Decorator().Methods, returnsIt)
}

// forwardIfBeginHoldsSlot starts m's body with what lets a call inside a transaction by
// without a slot. The transaction's begin may hold the last one.
func forwardIfBeginHoldsSlot(m *Method) {
	m.Body(m.ForwardIfHeld(m.Decorator().Ref("bulkhead").Dot("Slots"), true)...)
	if inside := m.Inside(); inside != nil {
		m.Body(m.ForwardIf(inside, Comment("a call inside a transaction takes no slot")))
	}
}

// takeSlot adds to m's body what waits for a slot, and gives it back however the call ends.
// A call that is given a handler takes none, since nothing shows when to give it up.
func takeSlot(m *Method) {
	if isGiven, names := givenHiddenCallback(m); isGiven != nil {
		m.Remark("unless it is given " + names + ", whose code may need its slot")
		m.Body(m.ForwardIf(isGiven))
	}
	d, slot, take := m.Decorator(), Id("slot"), "Take"
	if !m.CanRefuse() {
		take = "TakeHoweverLong"
	}
	m.Body(
		Var().Add(slot, d.Support("Slot")),
		m.OpenReport(slot, false),
		m.RefuseIf(Add(slot).Dot(take).Call(m.Ctx(), Op("&").Add(d.Ref("bulkhead")), label(m)), m.Err()),
		Defer().Add(slot).Dot("Release").Call(),
	)
}

// releaseSlotAtCallbacks adds to m's body what gives the slot up when m first runs the
// caller's code, which may make calls of its own. A begin's callback is left as it is.
func releaseSlotAtCallbacks(m *Method) {
	var wrappers []Code
	for _, v := range m.Params {
		isIterator := m.Spends != nil && m.Spends.Var == v && m.Spends.What == model.AnIterator
		runsInTransaction := m.Begins != nil && slices.Contains(m.Begins.Callbacks, v)
		if v.Func != nil && (v.Callback || isIterator) && !runsInTransaction {
			wrappers = append(wrappers, m.BeforeCallback(v, Id("release").Call()))
		}
	}
	if len(wrappers) > 0 {
		m.Remark("until it calls back")
		m.Body(Id("release").Op(":=").Id("slot").Dot("EarlyRelease").Call())
		m.Body(wrappers...)
	}
}
