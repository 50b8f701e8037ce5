package templates

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// askUnseenEnds names the writes that may be in a transaction whose end the cache cannot
// see. What is read between such a write and its commit would stay in the cache.
func askUnseenEnds(d *Decorator) {
	const settle = "; call Clear after the commit, and settle it with --force cache:METHOD"
	var seen []types.Type              // the transactions whose end it sees
	unseen := map[*model.Target]bool{} // what is followed into any other
	for _, m := range d.All() {
		for _, v := range m.Params {
			if f := v.Item().Func; v.Transactional && f != nil {
				for _, given := range f.Params {
					seen = append(seen, given.Go)
				}
			}
		}
		for _, v := range m.Values() {
			if m.Role == model.Begin && v.Follows != nil && slices.ContainsFunc(v.Follows.Methods, func(end *model.Method) bool { return end.Role == model.End }) {
				seen = append(seen, v.Go)
			} else if m.Role == model.Begin && v.Follows != nil {
				unseen[v.Follows] = true
			}
		}
	}
	joins := func(m *Method) bool {
		return slices.ContainsFunc(m.TxArguments, func(place *model.TxArgument) bool {
			isSeen := slices.ContainsFunc(seen, func(t types.Type) bool { return types.AssignableTo(t, place.Go) })
			return place.IsParameter() && place.ByType && !isSeen
		})
	}
	for _, m := range d.All() {
		for _, v := range m.Values() {
			unseen[v.Follows] = unseen[v.Follows] || joins(m)
		}
	}
	for _, m := range d.All() {
		if !m.Invalidates || m.Forced["cache"] {
			continue
		}
		if joins(m) || unseen[m.Interface()] {
			m.Ask("the cache cannot see the end of a transaction that METHODS may write in" + settle)
		} else if slices.ContainsFunc(d.All(), func(begin *Method) bool { return escapesWith(begin, m.Name) }) {
			m.Ask("a transaction that is not followed has its own METHODS, which the cache cannot see; add it to --follow, or else" + settle[1:])
		}
	}
	warnOfUndecoratedWriters(d)
}

// warnOfUndecoratedWriters names the methods that hand out a way to write past the cache, as sqlc's
// WithTx does. A begin, and a method that hands out the target's own interface, have other notes.
func warnOfUndecoratedWriters(d *Decorator) {
	for _, m := range d.All() {
		hasOtherNote := m.Role == model.Begin || len(m.Escapes) > 0
		if hasOtherNote || m.Skipped["cache"] || m.Forced["cache"] {
			continue
		}
		for _, v := range handedOut(m) {
			if !writesPastCache(m, v) {
				continue
			}
			wayOut := "call Clear after each such write has been committed, and accept that with --skip cache:METHOD"
			if shape.IsInterface(v.Go) {
				wayOut = "add its type to --follow, or else " + wayOut
			}
			m.Warn("a write through the " + shape.Short(v.Go) + " from METHODS evicts nothing, since the cache does not see it; " + wayOut)
		}
	}
}

// handedOut returns the results of m, and what its callbacks are given.
func handedOut(m *Method) []*model.Var {
	handed := m.Values()
	for _, v := range m.Params {
		if v.CallsBack && v.Func != nil {
			handed = append(handed, v.Func.Params...)
		}
	}
	return handed
}

// writesPastCache reports whether v, which m hands out, is undecorated and has one of the writes that
// must evict. An entity may have a Delete as its store does, so there must be a further sign.
func writesPastCache(m *Method, v *model.Var) bool {
	d := m.Decorator()
	hasAllMarked := !slices.ContainsFunc(d.Target.Methods, func(own *model.Method) bool {
		return (own.Cached || own.Invalidates) && !shape.Has(v.Go, own.Name)
	})
	joinsTransaction := slices.ContainsFunc(m.TxArguments, func(place *model.TxArgument) bool { return place.Is >= model.LikelyTx })
	hasWrite := slices.ContainsFunc(d.All(), func(write *Method) bool {
		return write.Invalidates && !write.Forced["cache"] && shape.Has(v.Go, write.Name)
	})
	return v.Follows == nil && hasWrite && (hasAllMarked || joinsTransaction)
}

// escapesWith reports whether begin hands out a transaction that is not followed, and
// has a method like the write called name. The target's own type has a note of its own.
func escapesWith(begin *Method, name string) bool {
	hasWrite := func(v *model.Var) bool { return v.Follows == nil && shape.Has(v.Go, name) }
	return begin.Role == model.Begin && len(begin.Escapes) == 0 && slices.ContainsFunc(handedOut(begin), hasWrite)
}
