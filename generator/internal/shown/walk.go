package shown

import (
	"go/types"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// The limits on what is read of one argument or result.
const (
	maxDepth = 5
	maxParts = 64
)

// A walk goes through the fields of one value.
type walk struct {
	Finder
	v     *model.Var
	seen  map[types.Type]bool // the structs that are being walked
	parts int
}

func (x Finder) newWalk(v *model.Var) *walk {
	return &walk{Finder: x, v: v, seen: map[types.Type]bool{}}
}

// A visitor returns what is to be kept of p, which is the field f, or nil.
type visitor func(p *model.Part, f secrets.Member) *model.Part

// within makes a group of p, if it is plain data, with what visit keeps of its fields.
func (w *walk) within(p *model.Part, depth int, visit visitor) *model.Part {
	t := shape.Pointee(p.Value.Go)
	_, isStruct := t.Underlying().(*types.Struct)
	tooMany := w.parts > maxParts && depth < maxDepth
	if !isStruct || depth == 0 || tooMany || w.seen[t] || secrets.Untouched(t) {
		return nil
	}
	w.seen[t] = true
	defer delete(w.seen, t)
	w.fill(p, w.Members(p.Value.Go), visit)

	// A field that two embedded structs both have is reached through each: User.ID and Team.ID.
	embedded, clashing := w.Ambiguous(t)
	for i, outer := range embedded {
		group := w.member(w.v, p, outer)
		w.fill(group, clashing[i], func(field *model.Part, f secrets.Member) *model.Part {
			f.Within = append([]secrets.Member{outer}, f.Within...)
			return visit(field, f)
		})
		if len(group.Fields) > 0 {
			p.Fields = append(p.Fields, group)
		}
	}
	if len(p.Fields) == 0 {
		return nil
	}
	return p
}

// fill makes a group of p, with what visit keeps of members.
func (w *walk) fill(p *model.Part, members []secrets.Member, visit visitor) {
	enter(p)
	for _, f := range members {
		if part := visit(w.member(w.v, p, f), f); part != nil {
			p.Fields = append(p.Fields, part)
		}
	}
}
