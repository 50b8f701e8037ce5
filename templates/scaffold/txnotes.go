package scaffold

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file tells the user of each transaction that a kind needs to follow, and cannot.

// reportTransactions gives the notes about the decorators of the target, once they are built.
func (s *stack) reportTransactions(decorators []*Decorator) {
	for _, begin := range s.txs.begins {
		s.reportLost(begin, decorators)
	}
	for _, d := range decorators {
		d.reportUnseenEnds()
		d.reportUnseenWrites()
	}
}

// tell gives a note about a transaction. It is a question if the edition says so.
func (s *stack) tell(m *model.Method, format string, args ...any) {
	t, tell := s.root.target, s.note
	if t.Edition.AsksAboutTransactions {
		tell = s.ask
	}
	tell(cmp.Or(t.Directive, m.Pos), format, args...)
}

// warnAbout is tell for a note that is a warning.
func (s *stack) warnAbout(m *model.Method, format string, args ...any) {
	s.warn(cmp.Or(s.root.target.Directive, m.Pos), format, args...)
}

// hasAccepted reports whether the user has said what the kind is to do with m, and so has
// answered any note about it.
func (d *Decorator) hasAccepted(m *model.Method) bool {
	return m.Skipped[d.kind.Name] || m.Forced[d.kind.Name]
}

func (s *stack) reportLost(begin *model.Method, decorators []*Decorator) {
	if begin.Begins.Lost == "" {
		return
	}
	var kinds, skips []string
	for _, d := range decorators {
		if d.isMisledBy(begin) && !d.hasAccepted(begin) {
			kinds, skips = append(kinds, d.kind.Name), append(skips, d.kind.Name+":"+begin.Key)
		}
	}
	tell := s.tell
	if begin.Begins.PresumedLost {
		tell = s.warnAbout
	}
	if len(kinds) > 0 {
		tell(begin, "decogen cannot follow the transaction of %s: %s. So %s cannot tell which calls are inside it. "+
			"Pass the transaction in a context or as an argument of a type of its own; or else accept that with --skip %s",
			begin.Label, begin.Begins.Lost, strings.Join(kinds, ", "), strings.Join(skips, ","))
	}
}

// isMisledBy reports whether the decorator could do the wrong thing with a call that is inside
// begin's transaction, and is not recognized: repeat, cache or reroute it, or wait for ever.
func (d *Decorator) isMisledBy(begin *model.Method) bool {
	isOrdinary := func(m *Method) bool { return m.Begins == nil && m.Ending == nil }
	if slices.ContainsFunc(slices.Concat(d.txUse.asking, d.txUse.postponed), isOrdinary) {
		return true
	}
	holdsDuringCallback := slices.ContainsFunc(d.All(), func(m *Method) bool { return m.Method == begin && m.holdsResource })
	return holdsDuringCallback && slices.ContainsFunc(d.Methods, isOrdinary)
}

// reportUnseenEnds names the transactions whose end the kind needs to see, and does not.
func (d *Decorator) reportUnseenEnds() {
	kind := d.kind.Name
	writes := slices.DeleteFunc(slices.Clone(d.txUse.postponed), func(m *Method) bool { return m.Forced[kind] })
	for _, begin := range d.s.txs.begins {
		i := slices.IndexFunc(writes, (*Method).HasCtx)
		if i < 0 || !begin.Begins.Travels(model.ByContext) || d.seesEndOf(begin) || d.hasAccepted(begin) {
			continue
		}
		wayOut := "give " + d.Target.Declared + " a Commit(ctx) and a Rollback(ctx)"
		for _, h := range begin.Begins.Handles {
			if name := followName(h.Var, d.Target); h.HasCommit && name != "" {
				wayOut = "add --follow " + name
			}
		}
		d.s.tell(begin, "%s cannot see the end of the transaction of %s, which %s may write in; %s, "+
			"or else call Clear after each commit and accept that with --skip %s:%s", kind, begin.Label, writes[i].Key, wayOut, kind, begin.Key)
	}
	for _, m := range slices.Compact(writes) {
		d.reportUnseenEndOfArgument(m)
	}
}

// reportUnseenEndOfArgument gives one note if the write m may be given such a transaction.
func (d *Decorator) reportUnseenEndOfArgument(m *Method) {
	missed := slices.DeleteFunc(slices.Clone(m.TxArguments), func(place *model.TxArgument) bool { return !d.missesEndOf(place) })
	if len(missed) == 0 {
		return
	}
	// What a begin gives to its callback most likely comes from there, and then its end is seen.
	isCertain := func(place *model.TxArgument) bool {
		comesFromCallback := d.s.txs.have(func(tx *model.Transaction) bool { return tx.GivesToCallback(place.Var.Go) })
		return !place.Presumed && !comesFromCallback
	}
	place, tell := missed[0], d.s.warnAbout
	if i := slices.IndexFunc(missed, isCertain); i >= 0 {
		place, tell = missed[i], d.s.tell
	}
	of, kind := "a transaction", d.kind.Name
	if len(place.From) > 0 {
		of = "the transaction of " + place.From[0].Label
	}
	tell(m.Method, "%s cannot see the end of %s, which %s may be given in %s; "+
		"call Clear after each commit, and accept that with --force %s:%s", kind, of, m.Label, place.Var.Name, kind, m.Key)
}

// missesEndOf reports whether a transaction at place may end out of the decorator's sight. It
// leaves out a parameter that is itself a transaction by its type, which the cache asks about in
// every edition.
func (d *Decorator) missesEndOf(place *model.TxArgument) bool {
	switch {
	case place.IsParameter() && place.ByType:
		return false
	case len(place.From) == 0:
		return place.Is >= model.LikelyTx || place.Hidden
	case place.Hidden:
		return false // the begin has a note of its own
	}
	return slices.ContainsFunc(place.From, func(begin *model.Method) bool { return !d.seesEndOf(begin) })
}

// reportUnseenWrites names the begins that hand out a way to write past the decorator: a struct of
// repositories, or a unit of work that returns them.
func (d *Decorator) reportUnseenWrites() {
	kind := d.kind.Name
	for _, begin := range d.s.txs.begins {
		if d.hasAccepted(begin) || begin.Invalidates && begin.Begins.InCallback() {
			continue
		}
		i := slices.IndexFunc(d.txUse.postponed, func(write *Method) bool {
			leadsToWrite := func(h *model.Handle) bool { return h.Var.Follows == nil && holdsTypeWith(h.Var.Go, write.Method) }
			return !write.Forced[kind] && slices.ContainsFunc(begin.Begins.Handles, leadsToWrite)
		})
		if i < 0 {
			continue
		}
		wayOut := "call Clear after each commit, and accept that with --skip " + kind + ":" + begin.Key
		if begin.Begins.InCallback() {
			wayOut = "add --invalidate " + begin.Key + ", or else " + wayOut
		}
		d.s.tell(begin, "the transaction of %s gives access to a %s that %s cannot see; %s", begin.Label, d.txUse.postponed[i].Name, kind, wayOut)
	}
}

// holdsTypeWith reports whether an exported field of t, or the result of one of its methods, has a
// method with the name and signature of write.
func holdsTypeWith(t types.Type, write *model.Method) bool {
	hasWrite := func(t types.Type) bool {
		sig := shape.Method(t, write.Name)
		return sig != nil && write.Go != nil && types.Identical(sig.Params(), write.Go.Signature().Params())
	}
	if structure, ok := shape.Pointee(t).Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			if field.Exported() && !field.Embedded() && hasWrite(field.Type()) {
				return true
			}
		}
	}
	for method := range types.NewMethodSet(t).Methods() {
		results := method.Type().(*types.Signature).Results()
		if method.Obj().Exported() && results.Len() > 0 && !hasWrite(t) && hasWrite(results.At(0).Type()) {
			return true
		}
	}
	return false
}

// followName returns what --follow calls the type of v, or "" if that cannot be followed.
func followName(v *model.Var, target *model.Target) string {
	name := shape.Name(v.Go)
	if !shape.IsInterface(v.Go) {
		return ""
	}
	return strings.TrimPrefix(name, target.Package+".")
}
