package reports

import (
	"context"
	"fmt"
	"testing"
)

type layer struct{ link *Link }

func (l layer) DecogenLink() any { return l.link }

func stackOf(links ...*Link) Stack {
	return func() (layers []any) {
		for _, link := range links {
			layers = append(layers, layer{link})
		}
		return layers
	}
}

func TestALinkListensByTrait(t *testing.T) {
	for name, listen := range map[string]func(*Link, Stack){
		"by trait":             func(l *Link, below Stack) { l.ListenFor(below, LimitsLoad) },
		"as older output does": func(l *Link, below Stack) { l.Listen(below, "ratelimit", "bulkhead") },
	} {
		top, between, wanted, further := NewLink("breaker"), NewLink("a user's kind"), NewLink("bulkhead"), NewLink("pool")
		if listen(top, stackOf(between, further)); top.Active() || between.Active() || further.Active() {
			t.Errorf("%s: a link is active although no layer has the trait", name)
		}
		listen(top, stackOf(between, wanted, further))
		if got := fmt.Sprint(top.Active(), between.Active(), wanted.Active(), further.Active()); got != "true true true false" {
			t.Errorf("%s: active are %s", name, got)
		}
	}
}

// A row of the table is all that a kind needs for its refusal to be heard and named.
func TestEachKindThatMayRefuseIsHeardAndNamed(t *testing.T) {
	for _, kind := range KindsWith(MayRefuse) {
		refuser, between := NewLink(kind), NewLink("retry")
		between.ListenFor(stackOf(refuser), MayRefuse)
		top := DetailsLink("log", true, stackOf(between, refuser))

		var ofTop, ofBetween, ofRefuser Report
		ctx := ofBetween.Open(ofTop.Open(context.Background(), top, "Store.Get"), between, "Store.Get")
		ofRefuser.Open(ctx, refuser, "Store.Get")
		ofRefuser.Note(Refused)
		ofRefuser.Close()
		ofBetween.Close()

		facts := ofTop.Below()
		if got := fmt.Sprint(facts.AppendDetails(nil)); got != "[refused="+kind+"]" {
			t.Errorf("%s: the details are %s", kind, got)
		}
		if got := facts.RefusedBy(LimitsLoad); got != (kind != "breaker") {
			t.Errorf("%s: RefusedBy(LimitsLoad) = %t", kind, got)
		}
		if ofTop.Repeat(); ofTop.Below().RefusedBy(MayRefuse) {
			t.Errorf("%s: the refusal outlasts its attempt", kind)
		}
	}
}
