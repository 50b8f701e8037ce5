package templates

import (
	"cmp"

	"github.com/decogen/decogen/generator/model"
)

// A treatment says why the kinds that control a call must leave one of a role alone.
// An empty reason is none. --force overrules any.
type treatment struct {
	repeat string // retry and fallback
	admit  string // ratelimit, bulkhead and breaker
	keep   string // cache
}

// treatments says what each kind does with each role. The kinds that only watch treat
// them all alike. A step, an end and a local method also stay on their receiver under
// fallback and pool.
var treatments = map[model.Role]treatment{
	model.Read:       {},
	model.Idempotent: {},
	model.Write:      {repeat: "it is declared a write"}, // the edition decides on one that is not
	model.Begin:      {keep: undone},
	model.Step:       {repeat: "it moves the position in a stream, so a second attempt is not the same call", keep: undone},
	model.End:        {repeat: "it ends something, which can be tried only once", admit: "it ends something, which must always be possible", keep: undone},
	model.Local:      {repeat: local, admit: local},
}

const (
	undone = "a hit would leave its work undone"
	local  = "it only reports or adjusts what its receiver holds"
	stays  = "it depends on earlier calls, or later ones on it"
	inTx   = "its receiver is a transaction"
)

// treat returns the treatment of m: that of its role, and of what else it is.
func treat(m *Method) treatment {
	t := treatments[m.Role]
	if m.Role == model.Write && m.Source != model.Declared {
		t.repeat = ""
	}
	if m.Act == model.Consumes {
		t.repeat = cmp.Or(t.repeat, "it takes what it returns, so a second attempt would lose what the first has taken")
	}
	if m.Ending != nil { // a declared role may let it be repeated, but a refusal would leave the transaction open
		t.admit = treatments[model.End].admit
	}
	if m.AlwaysInside() {
		t.repeat, t.keep = cmp.Or(t.repeat, inTx+", which is repeated whole or not at all"), cmp.Or(t.keep, inTx)
	}
	if m.Spends != nil {
		t.repeat = m.Spends.String() + ", which the first attempt uses up"
	}
	if m.Spends != nil && m.Spends.What != model.AHandler { // the cache looks at each call for one of those
		t.keep = m.Spends.String() + ", which a hit would leave unused"
	}
	if m.Outlives != nil && !m.Outlives.Shareable {
		t.keep = m.Outlives.String() + ", which callers cannot share"
	}
	t.keep = cmp.Or(t.keep, reasonIf(m.TakesCallback(), "it takes a function, which a hit would leave uncalled"), reasonIf(m.EOF, undone))
	t.admit = cmp.Or(t.admit, reasonIf(m.Overlap == model.Interrupts, interrupts))
	return t
}

const interrupts = "it is meant to be called while another call waits"

// reasonIf returns reason if it holds, and else "".
func reasonIf(holds bool, reason string) string {
	if holds {
		return reason
	}
	return ""
}
