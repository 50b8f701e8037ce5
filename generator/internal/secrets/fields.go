package secrets

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/support/masking"
)

// A Source finds the fields of types, with what only their source says of them.
type Source struct {
	Program     *load.Program
	descriptors map[*skim.File]map[string]protoField
}

// NewSource returns the Source for the types of program.
func NewSource(program *load.Program) *Source {
	return &Source{program, map[*skim.File]map[string]protoField{}}
}

// A Member is a field, or a getter that stands for one.
type Member struct {
	Name, Key string // in Go, and in a log
	Type      types.Type
	Owner     string // the name of the struct that declares it
	Tag       reflect.StructTag
	Selector  string   // as ".Name" or ".GetName()"
	Through   []string // the selectors of the embedded pointers on the way
	Redacted  bool     // by its descriptor
	Within    []Member // the embedded fields on the way
}

// Secret reports whether f, which is somewhere in v, is masked.
func (f Member) Secret(v *model.Var) bool {
	return f.Redacted || f.isMasked(v) || slices.ContainsFunc(f.Within, func(outer Member) bool { return outer.Secret(v) })
}

// IsMessage reports whether t is a protobuf message.
func IsMessage(t types.Type) bool { return shape.Has(t, "ProtoReflect", "ProtoMessage") }

// Select returns the field of t that is called name, or else its getter. A protobuf
// message's getter comes first if getters is set.
func (s *Source) Select(t types.Type, name string, getters bool) (f Member, _ error) {
	obj, index, _ := types.LookupFieldOrMethod(t, true, nil, name)
	_, isField := obj.(*types.Var)
	f.Name, f.Key = name, name
	owner := t
	for i := 0; isField && i < len(index); i++ {
		structure := shape.Pointee(owner).Underlying().(*types.Struct)
		field := structure.Field(index[i])
		if f.Type, f.Tag = field.Type(), reflect.StructTag(structure.Tag(index[i])); field.Exported() {
			f.Selector += "." + field.Name()
		} else if shape.IsPointer(f.Type) {
			return f, fmt.Errorf("%s lies behind the unexported pointer %s, which may be nil", name, field.Name())
		}
		if i < len(index)-1 {
			if owner, f.Within = f.Type, append(f.Within, Member{Name: field.Name(), Type: f.Type, Tag: f.Tag}); shape.IsPointer(f.Type) {
				f.Through = append(f.Through, f.Selector)
			}
		}
	}
	getter := shape.Method(t, "Get"+name)
	switch gets := getter != nil && getter.Params().Len() == 0 && getter.Results().Len() == 1; {
	case gets && (!isField || getters && len(index) == 1 && IsMessage(t)):
		f.Selector, f.Type = ".Get"+name+"()", getter.Results().At(0).Type()
	case !isField:
		return f, ErrNoField
	}
	f.Owner = shape.Short(types.Unalias(shape.Pointee(owner)))
	if key, _, _ := strings.Cut(f.Tag.Get("json"), ","); key != "" && key != "-" {
		f.Key = key
	}
	if IsMessage(owner) {
		described := s.protoField(shape.Pointee(owner), name)
		f.Key, f.Redacted = cmp.Or(described.name, f.Key), described.redact
	}
	return f, nil
}

// ErrNoField is the error of a name that a type lacks.
var ErrNoField = errors.New("no such field")

// Members returns the fields that rendering shows of the struct that t is or points to.
func (s *Source) Members(t types.Type) (members []Member) {
	familiar := masking.FamiliarFields(shape.Name(shape.Pointee(t)))
	for _, name := range fieldNames(t, map[types.Type]bool{}) {
		if f, err := s.Select(t, name, true); err == nil && (familiar == nil || slices.Contains(familiar, name)) &&
			!slices.ContainsFunc(members, func(other Member) bool { return other.Name == name }) {
			members = append(members, f)
		}
	}
	return members
}

// Ambiguous returns the structs that t embeds which have a field that t cannot promote,
// since another has one of the same name. With each come those fields.
func (s *Source) Ambiguous(t types.Type) (embedded []Member, fields [][]Member) {
	structure, ok := shape.Pointee(t).Underlying().(*types.Struct)
	if !ok {
		return nil, nil
	}
	for field := range structure.Fields() {
		if !field.Embedded() || !field.Exported() || !isInlined(field.Type()) {
			continue
		}
		clashing := slices.DeleteFunc(s.Members(field.Type()), func(f Member) bool {
			obj, index, _ := types.LookupFieldOrMethod(t, true, nil, f.Name)
			return obj != nil || index == nil
		})
		if outer, err := s.Select(t, field.Name(), false); err == nil && len(clashing) > 0 {
			embedded, fields = append(embedded, outer), append(fields, clashing)
		}
	}
	return embedded, fields
}

// isInlined reports whether the fields of an embedded t stand in its place, as those of plain data do.
func isInlined(t types.Type) bool {
	t = shape.Pointee(t)
	_, isStruct := t.Underlying().(*types.Struct)
	return isStruct && !IsMessage(t) && !speaks(t) && !Untouched(t)
}

// fieldNames lists the exported fields of t. Those of an embedded data struct stand in its place.
func fieldNames(t types.Type, seen map[types.Type]bool) (names []string) {
	structure, ok := shape.Pointee(t).Underlying().(*types.Struct)
	if !ok || seen[t] {
		return nil
	}
	seen[t] = true
	for field := range structure.Fields() {
		switch name := strings.TrimPrefix(field.Name(), "xxx_hidden_"); {
		case field.Embedded() && isInlined(field.Type()):
			names = append(names, fieldNames(field.Type(), seen)...)
		case token.IsExported(name) && !strings.HasPrefix(name, "XXX_"):
			names = append(names, name)
		}
	}
	return names
}

// speaks reports whether a t is shown as what it says of itself, whatever its fields.
func speaks(t types.Type) bool {
	return shape.Has(t, "LogValue", "Error", "Redacted", "AsTime", "AsDuration") || shape.Name(t) == "time.Time" || shape.Name(t) == "net/url.URL"
}

// Hides reports whether t seems to print a mask in place of its contents. Rendering finds
// that out by asking it, which cannot be done before there is a program.
func (s *Source) Hides(t types.Type) bool {
	named, ok := types.Unalias(shape.Pointee(t)).(*types.Named)
	return ok && !IsMessage(t) && slices.ContainsFunc([]string{"String", "GoString", "Format", "MarshalText", "MarshalJSON"}, func(method string) bool {
		return masking.IsMask(string(s.Program.MethodSource(named.Obj(), method)))
	})
}
