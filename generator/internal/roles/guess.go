package roles

import (
	"cmp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// guess returns what m seems to be. Whatever is unsure is a write.
func (r *receiver) guess(m *method) trait {
	is := r.end(m)
	if is == none {
		is = cmp.Or(first(positions, m), first(anywhere, m))
	}
	if is == none && r.Receiver.Stream {
		is = first(onStream, m)
	}
	switch {
	case is.act == model.Receives && strings.HasPrefix(m.Name, "Try"): // it may find nothing yet
		return peek
	case is != none:
		return is
	case r.begins(m):
		return begin
	case locks.MatchString(m.form) && r.hasAll(locked):
		return acquire
	case r.Receiver.Stream && m.Context == nil && m.Error == nil:
		return local
	}
	return r.request(m)
}

// ending returns what m would end, by its name alone.
func (m *method) ending() trait { return first(ends, m) }

// end returns what m ends, or none. Close(ctx, ticketID) and Cancel(order) are requests.
func (r *receiver) end(m *method) trait {
	is := m.ending()
	switch {
	case is == none:
	case is == commit && r.has(writer), handsOver.MatchString(m.form):
	case vagueEnds.MatchString(m.form) && (m.identifies() || len(m.Values()) > 0):
		return none
	case !m.identifies():
		if m.name == "Release" && r.hasAll(locked) {
			return release
		}
	case !plainEnds.MatchString(m.form) && !slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return shape.Has(v.Go, "Close", "Commit") }):
		return none
	case is != commit && is != rollback: // it ends what it is given
		return release
	}
	return is
}

// request returns the role of a method that has nothing to do with its receiver's state.
func (r *receiver) request(m *method) trait {
	words := strings.Split(names.Snake(m.name), "_")
	if len(words) > 1 && (len(words[0]) == 1 || fillers[words[0]]) {
		words = words[1:]
	}
	verb, rest, values := words[0], words[1:], len(m.Values()) > 0
	for i := 1; i < len(rest); i++ {
		if conjunctions[rest[i-1]] && !harmless[rest[i]] && (changes[rest[i]] || i == 1) {
			return write // as GetOrCreate is
		}
	}
	switch is := first(doubtful, m); {
	case is != none:
		return is
	case reads[verb]:
		return read
	case sets.MatchString(m.form) && !slices.ContainsFunc(rest, func(word string) bool { return spoilers[word] }):
		return idempotent
	case changes[verb] || !values:
		return write
	// The rest start with no verb that we know.
	case m.Context == nil && m.Error == nil, m.namesItsResult(), len(rest) == 0 && plural.MatchString(verb), len(rest) > 0 && asks[rest[len(rest)-1]],
		len(rest) > 0 && (describes[rest[len(rest)-1]] || rest[0] == "by" || slices.Contains(rest[1:], "by") && describes[rest[0]]) && r.isNoun(verb, m):
		return read
	}
	return write
}

// isNoun reports whether word, which starts the name of m, is in that of its receiver or its
// result. A result that is named after m says nothing.
func (r *receiver) isNoun(word string, m *method) bool {
	t := m.Values()[0].Go
	if elem := shape.Elem(t); elem != nil {
		t = elem
	}
	in := func(name string) bool { return slices.Contains(strings.Split(names.Snake(name), "_"), word) }
	return in(r.Declared) || in(shape.Short(t)) && !strings.Contains(shape.Short(t), m.name)
}

// namesItsResult reports whether m is a getter without the Get, as User(ctx, id) (*User, error)
// and Users(ctx) ([]User, error) are.
func (m *method) namesItsResult() bool {
	t, name := m.Values()[0].Go, m.name
	if elem := shape.Elem(t); elem != nil && strings.HasSuffix(name, "s") {
		t, name = elem, strings.TrimSuffix(name, "s")
	}
	return keyed.MatchString(m.form) && shape.Short(t) != "" && strings.HasSuffix(shape.Short(t), name)
}
