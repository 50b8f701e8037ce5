package shown

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/privacy"
	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file gathers the names around a value, by which package privacy judges it. A name such as
// userID says what it is the ID of. One that is just id may be a session's.

// typeNames returns the name of t and, if that is an alias, of the type that it stands for.
func typeNames(t types.Type) []string {
	return []string{shape.Short(t), shape.Short(types.Unalias(shape.Pointee(types.Unalias(t))))}
}

// ownerOf returns the owner of the parameters and results of m, a method of t.
func ownerOf(t *model.Target, m *model.Method) privacy.Owner {
	owner := privacy.Owner{Method: m.Name, Records: recordsOf(t, m), Interface: t.Declared, Packages: []string{packageName(t.Go)}}
	for _, v := range slices.Concat(m.Params, m.Values()) {
		owner.Beside = append(owner.Beside, namesBeside(v.Name, v.Go)...)
	}
	return owner
}

// namesBeside returns what a value is called among its neighbours. A []Order is also called Orders.
func namesBeside(name string, t types.Type) []string {
	if elem := shape.Elem(t); elem != nil {
		return []string{name, shape.Short(elem) + "s"}
	}
	return []string{name}
}

// recordsOf returns the names of the structs that m, a method of t, or the methods like it give.
func recordsOf(t *model.Target, m *model.Method) []string {
	if own := recordsIn(m); len(own) > 0 {
		return own
	}
	// Delete(id) is about what Get(id) gives, and DeleteRefresh(id) about what GetRefresh(id)
	// does. Where no such method takes a bare ID, any of them may tell.
	var byID, others []string
	for _, other := range t.Methods {
		switch {
		case noun(other) != noun(m):
		case takesBareID(other):
			byID = append(byID, recordsIn(other)...)
		default:
			others = append(others, recordsIn(other)...)
		}
	}
	if len(byID) > 0 {
		return byID
	}
	return others
}

// noun returns the words of m's name between its verb and any "By", in the singular.
func noun(m *model.Method) string {
	rest := privacy.Words(m.Name)
	if by := slices.Index(rest, "by"); by >= 0 {
		rest = rest[:by]
	}
	return strings.TrimSuffix(strings.Join(rest[min(1, len(rest)):], " "), "s")
}

func takesBareID(m *model.Method) bool {
	return slices.ContainsFunc(m.Params, func(v *model.Var) bool {
		return privacy.IsID(v.Name) && len(privacy.Words(v.Name)) == 1
	})
}

// recordsIn returns the name of the struct that m gives. For a method such as Put, which
// gives none and names none, it returns those of the structs that it takes.
func recordsIn(m *model.Method) (records []string) {
	vars := m.Values()
	if len(vars) == 0 && noun(m) == "" {
		vars = m.Params
	} else if len(vars) > 1 {
		vars = vars[:1]
	}
	for _, v := range vars {
		if t := recordIn(v); t != nil {
			records = append(records, typeNames(t)...)
		}
	}
	return records
}

// recordIn returns the named struct or interface that v is or lists, or nil.
func recordIn(v *model.Var) types.Type {
	t := v.Go
	if elem := shape.Elem(t); elem != nil {
		t = elem
	}
	_, isStruct := shape.Pointee(t).Underlying().(*types.Struct)
	isRecord := isStruct || shape.IsInterface(t) && !v.IsContext
	if !isRecord || shape.Short(t) == "" {
		return nil
	}
	return t
}

// thingsOf returns the names of the structs that the methods of t mention, and of the IDs that those
// structs hold. That a Session has a KioskID shows that a kioskID is not the ID of a session.
func thingsOf(t *model.Target) (things []string) {
	for _, m := range t.Methods {
		for _, v := range slices.Concat(m.Params, m.Values()) {
			record := recordIn(v)
			if record == nil || privacy.IsWrapper(shape.Short(record)) { // its fields are parameters themselves
				continue
			}
			things = append(things, shape.Short(record))
			if structure, ok := shape.Pointee(record).Underlying().(*types.Struct); ok {
				for field := range structure.Fields() {
					if privacy.IsID(field.Name()) {
						things = append(things, field.Name())
					}
				}
			}
		}
	}
	slices.Sort(things)
	return slices.Compact(things)
}

// ownerWithin returns the owner of the fields of a struct. The struct is called name, has the
// type t, and is owned by outer.
func ownerWithin(outer privacy.Owner, name string, t types.Type) privacy.Owner {
	owner := outer
	if !privacy.IsWrapper(shape.Short(t)) { // its own name says what it is
		owner = privacy.Owner{
			Outer:   slices.Concat(outer.Outer, outer.Structs, outer.Wrappers, []string{outer.Method}),
			Setting: slices.Concat(outer.Setting, outer.Records, outer.Packages, []string{outer.Interface}),
		}
	}
	owner.Beside = nil
	if structure, ok := t.Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			owner.Beside = append(owner.Beside, namesBeside(field.Name(), field.Type())...)
		}
	}
	return withStruct(owner, name, t)
}

// ownerOfField adds to owner the embedded structs that f is promoted from.
func ownerOfField(owner privacy.Owner, f secrets.Member) privacy.Owner {
	for _, embedded := range f.Within {
		owner = withStruct(owner, embedded.Name, embedded.Type)
	}
	return owner
}

// withStruct adds to owner a struct that is called name and has the type t.
func withStruct(owner privacy.Owner, name string, t types.Type) privacy.Owner {
	names, pkg := append(typeNames(t), name), packageName(t)
	isWrapper := privacy.IsWrapper(shape.Short(t))
	if isWrapper && len(owner.Structs) == 0 {
		owner.Wrappers = slices.Concat(owner.Wrappers, names)
	} else {
		owner.Structs = slices.Concat(owner.Structs, names)
	}
	if isWrapper { // it stands for whatever its package is about
		owner.Packages = append(slices.Clip(owner.Packages), pkg)
	} else {
		owner.Setting = append(slices.Clip(owner.Setting), pkg)
	}
	return owner
}

func packageName(t types.Type) string {
	if named, ok := shape.Pointee(t).(interface{ Obj() *types.TypeName }); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Name()
	}
	return ""
}
