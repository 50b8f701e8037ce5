// Package shown finds the parts of arguments and results that generated code reads
// directly: those that are named, those that identify, and the secrets among them.
package shown

import (
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/support/masking"
)

// A Finder finds parts. A part's Value stands for the whole of it until it is
// made a group or a leaf.
type Finder struct{ *secrets.Source }

// root returns the part that is all of v.
func root(v *model.Var) *model.Part {
	value := *v
	return &model.Part{Key: v.Key(), Path: v.Key(), Value: &value}
}

// enter makes a group of p, and reports whether its fields can be read.
func enter(p *model.Part) bool {
	if p.As = model.AsGroup; shape.IsPointer(p.Value.Go) || shape.IsInterface(p.Value.Go) {
		p.Needs = append(p.Needs, p.Value.Ident)
	}
	return !shape.IsPointer(p.Value.Go) || !shape.IsPointer(shape.Pointee(p.Value.Go))
}

// member returns the part that is the field f of the group p, which is somewhere in v.
func (x Finder) member(v *model.Var, p *model.Part, f secrets.Member) *model.Part {
	at := p.Value.Ident
	value := &model.Var{Name: f.Key, Ident: at + model.Code(f.Selector), Go: f.Type, Secret: p.Value.Secret || f.Secret(v), Mask: v.Mask}
	part := &model.Part{Key: f.Key, Path: p.Path + "." + f.Name, Value: value}
	part.Value.SecretText = v.SecretText && !masking.Identifies(f.Name, "key")
	for _, pointer := range f.Through {
		part.Needs = append(part.Needs, at+model.Code(pointer))
	}
	if masking.IsValue(f.Key) { // as in {Name, Value}
		for _, key := range x.Members(p.Value.Go) {
			if masking.IsKey(key.Key) && len(key.Through) == 0 && shape.IsBasic(key.Type, types.IsString) {
				value.Beside = append(value.Beside, &model.Var{Name: key.Name, Ident: at + model.Code(key.Selector), Go: key.Type})
			}
		}
	}
	return part
}

// ErrMissing is wrapped by the error for a path that leads nowhere.
var ErrMissing = errors.New("has no exported field")

// Follow returns the parts on the way from v along the names of fields. A span's attribute
// keeps the fields of a protobuf message, so that one which is unset is left out.
func (x Finder) Follow(v *model.Var, fields []string, span bool) ([]*model.Part, error) {
	way := []*model.Part{root(v)}
	for i, name := range fields {
		p := way[len(way)-1]
		if i+1 < len(fields) && !span && x.promotes(p.Value.Go, name, fields[i+1]) {
			continue // a log has no level for an embedded struct
		}
		f, err := x.Select(p.Value.Go, name, !span)
		if errors.Is(err, secrets.ErrNoField) || !enter(p) {
			var names []string
			for _, other := range x.Members(p.Value.Go) {
				names = append(names, other.Name)
			}
			return nil, fmt.Errorf("%s %w %s%s", p.Path, ErrMissing, name, diag.Hint(name, names))
		} else if err != nil {
			return nil, err
		}
		f.Owner = "" // to name a field overrules what its owner suggests
		if f.Redacted = f.Redacted && !span; !span && x.Hides(p.Value.Go) {
			p.Value.Secret = true
		}
		way = append(way, x.member(v, p, f))
	}
	return way, nil
}

// Reveal lifts the mask from the end of way, which Follow has returned for v, if only its owner
// makes it a secret. v is a value of the given method.
func (x Finder) Reveal(v *model.Var, way []*model.Part, method string) {
	end := way[len(way)-1]
	name, owner := v.Name, method
	if len(way) > 1 {
		name = end.Path[strings.LastIndexByte(end.Path, '.')+1:]
		f, _ := x.Select(way[len(way)-2].Value.Go, name, true) // Follow has found it
		owner = f.Owner
	}
	if secrets.ByOwner(owner, name, end.Value.Go) {
		if v.Mask == nil {
			v.Mask = map[string]bool{}
		}
		v.Mask[name] = false
	}
}

// promotes reports whether t's field called inner is that of the one which it embeds as outer.
func (x Finder) promotes(t types.Type, outer, inner string) bool {
	embedded, err := x.Select(t, outer, false)
	promoted, other := x.Select(t, inner, false)
	return err == nil && other == nil && promoted.Selector == embedded.Selector+"."+inner
}

// leaf decides how p, whose whole value is to be shown, is read.
func (x Finder) leaf(p *model.Part) *model.Part {
	v, t := p.Value, shape.Pointee(p.Value.Go)
	hasSecretText := v.SecretText && secrets.Form(t) > masking.FormNumber
	isTime := shape.Name(t) == "time.Time" || shape.Name(t) == "time.Duration"
	switch p.As = model.AsRendered; {
	case len(v.Beside) > 0, hasSecretText:
		return p
	case isTime, shape.Scalar(t) != nil && IsScalar(t):
		p.As = model.AsScalar
	case shape.Has(t, "AsDuration") && secrets.IsMessage(t) && shape.IsPointer(v.Go):
		duration := shape.Method(t, "AsDuration").Results().At(0).Type()
		p.As, v.Ident, v.Go = model.AsScalar, v.Ident+".AsDuration()", duration
		return p
	case x.trustsString(v.Go):
		p.As = model.AsString
	default:
		return p
	}
	if shape.IsPointer(v.Go) {
		if p.Needs = append(p.Needs, v.Ident); p.As == model.AsScalar {
			v.Ident, v.Go = "*"+v.Ident, t
		}
	}
	return p
}

// trustsString reports whether a value of type held is shown by its String method.
func (x Finder) trustsString(held types.Type) bool {
	t := shape.Pointee(held)
	canCall := Prints(t) && !types.IsInterface(t) && types.NewMethodSet(held).Lookup(nil, "String") != nil
	if !canCall || shape.Has(t, "LogValue", "Redacted", "Error") { // those methods come first
		return false
	}
	isInUse := shape.Has(t, "Read", "Write", "Close") || secrets.Untouched(t)
	return !isInUse && !x.hidesItself(t) && secrets.Inert(t)
}

// IsScalar reports whether t is text, a bool or a real number.
func IsScalar(t types.Type) bool {
	return shape.IsBasic(t, types.IsString|types.IsBoolean|types.IsInteger|types.IsFloat)
}

// Prints reports whether t has a String method, and no fields that could hold a secret.
func Prints(t types.Type) bool {
	text := shape.Method(t, "String")
	if text == nil || text.Params().Len() != 0 || text.Results().Len() != 1 {
		return false
	}
	structure, isStruct := shape.Pointee(t).Underlying().(*types.Struct)
	hasFields := isStruct && slices.ContainsFunc(slices.Collect(structure.Fields()), (*types.Var).Exported)
	return !hasFields && types.Identical(text.Results().At(0).Type(), types.Typ[types.String])
}

// Add adds to what is shown of v the part at the end of way, which Follow has returned.
func (x Finder) Add(v *model.Var, way []*model.Part) {
	x.leaf(way[len(way)-1])
	siblings := slices.DeleteFunc([]*model.Part{v.Shown}, func(p *model.Part) bool { return p == nil })
	v.Shown = graft(siblings, way)[0]
}

func graft(siblings, way []*model.Part) []*model.Part {
	i := slices.IndexFunc(siblings, func(p *model.Part) bool { return p.Path == way[0].Path })
	if i < 0 {
		i, siblings = len(siblings), append(siblings, way[0])
	}
	switch {
	case len(way) == 1:
		siblings[i] = way[0]
	case siblings[i].As == model.AsGroup: // else all of it is shown already
		siblings[i].Fields = graft(siblings[i].Fields, way[1:])
	}
	return siblings
}

// Renders reports whether p, which may be nil, needs the renderer.
func Renders(p *model.Part) bool {
	return p != nil && (p.As == model.AsRendered || slices.ContainsFunc(p.Fields, Renders))
}
