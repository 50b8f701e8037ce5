package shown

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/privacy"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file finds the ID that a call may fill in, as Create(ctx, u *User) error does u.ID.

// AddFilled sets Filled for the parameters of t's methods. Such an ID is shown only where that
// of the argument is, so what is shown must have been decided.
func (x Finder) AddFilled(t *model.Target, mode model.Mode) {
	things := thingsOf(t)
	for _, m := range t.Methods {
		if !m.MayFillIn {
			continue
		}
		owner := ownerOf(t, m)
		owner.Things = things
		for _, v := range m.Params {
			if !mayGetID(m, v) {
				continue
			}
			group := x.ids(idWalk{}, v, owner)
			if id := ownID(group); id != nil && (mode != model.ShowNamed || includes(v.Shown, id.Path)) {
				group.Fields, v.Filled = []*model.Part{id}, group
			}
		}
	}
}

// mayGetID reports whether v, a parameter of m, points to a record that no result speaks for.
func mayGetID(m *model.Method, v *model.Var) bool {
	if !shape.IsPointer(v.Go) || m.TxnessOf(v) >= model.LikelyTx {
		return false
	}
	isRequest := strings.HasPrefix(shape.Short(v.Go), m.Name) // as CreateUserParams is
	return !isRequest && !slices.ContainsFunc(m.Values(), func(result *model.Var) bool {
		return result.Key() == v.Name || types.Identical(shape.Pointee(result.Go), shape.Pointee(v.Go))
	})
}

// ownID returns the field of group, which may be nil, that is the ID of the struct itself, or nil.
// Of a User, that is ID, or else UserID, or else one such as UUID.
func ownID(group *model.Part) *model.Part {
	if group == nil || group.As != model.AsGroup {
		return nil
	}
	record := privacy.Words(shape.Short(group.Value.Go))
	for _, isOwn := range []func(words []string) bool{
		func(words []string) bool { return slices.Equal(words, []string{"id"}) },
		func(words []string) bool { return slices.Equal(words[:len(words)-1], record) },
		func(words []string) bool { return len(words) == 1 },
	} {
		for _, field := range group.Fields {
			name := strings.TrimPrefix(field.Path, group.Path+".")
			if privacy.IsID(name) && isOwn(privacy.Words(name)) && canBeUnset(field) {
				return field
			}
		}
	}
	return nil
}

// canBeUnset reports whether p is a single value that can be compared with its zero value.
func canBeUnset(p *model.Part) bool {
	return (p.As == model.AsScalar || p.As == model.AsString) && types.Comparable(p.Value.Go)
}

// includes reports whether p, which may be nil, shows its field at path.
func includes(p *model.Part, path string) bool {
	if p == nil {
		return false
	}
	return p.As != model.AsGroup || slices.ContainsFunc(p.Fields, func(field *model.Part) bool { return field.Path == path })
}
