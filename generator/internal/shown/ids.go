package shown

import (
	"cmp"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/privacy"
	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds the rules of --values ids. They say which values are of use in a log.
// Whether such a value is private is for package privacy to say, and mayShow asks it.

// A whole number counts if its name, in snake case, is one of these.
var counts = regexp.MustCompile(`^(n|page|offset|index|attempts?|retries|size|len|length|limit|skip|(num|count|number_of)_.+|` +
	`(.+_)?(count|offset|attempts|retries)|` +
	`(page|batch|chunk|max|row|result|query)_(size|limit|number|index|len|length|results|items|rows)|per_page|rows_affected)$`)

// AddIDs sets what is shown of each parameter and result of t's methods to what identifies
// or counts in it. In an argument, a name that ends in one of keys identifies too.
func (x Finder) AddIDs(t *model.Target, keys []string) {
	things, listsIDs := thingsOf(t), t.Edition.ListsIDs
	for _, m := range t.Methods {
		owner := ownerOf(t, m)
		owner.Things = things
		for _, v := range m.Params {
			if !v.IsContext {
				v.Shown = x.ids(idWalk{keys: keys, listsIDs: listsIDs}, v, owner)
			}
		}
		for _, v := range m.Values() {
			if !v.IsContext {
				v.Shown = x.ids(idWalk{isCount: isResultOfCount(m, v), listsIDs: listsIDs}, v, owner)
			}
		}
	}
}

// isResultOfCount reports whether v is the plain integer that a method such as CountUsers returns.
func isResultOfCount(m *model.Method, v *model.Var) bool {
	_, predeclared := types.Unalias(v.Go).(*types.Basic)
	return predeclared && shape.IsBasic(v.Go, types.IsInteger) && slices.Index(privacy.Words(m.Name), "count") == 0
}

// ids returns what identifies or counts in v, or nil. If that is too much, the shallowest parts are kept.
func (x Finder) ids(w idWalk, v *model.Var, owner privacy.Owner) (part *model.Part) {
	for depth := maxDepth; depth > 0; depth-- {
		w.walk = x.newWalk(v)
		if part = w.visit(root(v), owner, depth); w.parts <= maxParts {
			break
		}
	}
	return part
}

// An idWalk looks for what identifies or counts.
type idWalk struct {
	*walk
	keys     []string
	listsIDs bool // it shows the elements of a slice of IDs
	isCount  bool // the value counts something, whatever its name
}

// visit returns what is shown of p, or nil.
func (w idWalk) visit(p *model.Part, owner privacy.Owner, depth int) *model.Part {
	v, t := p.Value, shape.Pointee(p.Value.Go)
	if v.Secret || types.IsInterface(t) {
		return nil
	}
	value := privacy.Value{Types: typeNames(t), Form: secrets.Form(t), Owner: owner}
	if dot := strings.LastIndexByte(p.Path, '.'); dot >= 0 || v.Named {
		value.Name = p.Path[dot+1:]
	}
	_, isSlice := v.Go.Underlying().(*types.Slice)
	whole := *p
	switch {
	case isSlice && !shape.Has(t, "String", "LogValue", "Error", "Redacted"):
		if !mayShow(value, privacy.Length) {
			return nil
		}
		p.As = model.AsLength
		if item := w.listedID(p, value); item != nil {
			p.As, p.Fields = model.AsIDs, []*model.Part{item}
		}
		w.parts++
		return p
	case shape.IsBasic(t, types.IsBoolean):
		if !mayShow(value, privacy.Flag) {
			return nil
		}
		v.Beside = nil // no name makes a secret of one
	case w.showsMeasure(value, t), showsID(value, t), w.showsKey(value, t):
	case w.showsEnum(value, t):
		p.OneOf = w.enumValues(t)
	default:
		return w.fields(p, value, depth)
	}
	if w.leaf(p).As == model.AsRendered {
		return w.fields(&whole, value, depth)
	}
	w.parts++
	return p
}

// listedID returns how an element of the slice p is read, if that is an ID which may be logged, or
// else nil. An element is judged as a value of its own would be: one of sessionIDs as a sessionID.
func (w idWalk) listedID(p *model.Part, list privacy.Value) *model.Part {
	t := shape.Elem(p.Value.Go)
	if !w.listsIDs || shape.IsPointer(t) || types.Identical(t.Underlying(), types.Typ[types.Byte]) {
		return nil
	}
	listType := singular(shape.Short(p.Value.Go)) // as in "type SessionIDs []string"
	value := privacy.Value{
		Name: cmp.Or(singular(list.Name), listType), Types: append(typeNames(t), listType),
		Form: secrets.Form(t), Owner: list.Owner,
	}
	if !showsID(value, t) || privacy.Judge(value).Secret {
		return nil
	}
	item := *p.Value
	item.Go = t
	part := w.leaf(&model.Part{Path: p.Path, Value: &item})
	isPlain := part.As == model.AsScalar && shape.IsBasic(t, types.IsString|types.IsInteger)
	if !isPlain && part.As != model.AsString {
		return nil
	}
	return part
}

// singular converts userIDs and userIDList to userID. It need only be right for the names of IDs.
func singular(name string) string {
	for _, ending := range []string{"List", "_list", "Set", "_set", "Slice"} {
		name = strings.TrimSuffix(name, ending)
	}
	return strings.TrimSuffix(name, "s")
}

// fields returns what identifies in the fields of p, unless its author has said how it is shown.
func (w idWalk) fields(p *model.Part, value privacy.Value, depth int) *model.Part {
	t := shape.Pointee(p.Value.Go)
	if _, isStruct := t.Underlying().(*types.Struct); !isStruct {
		return nil
	}
	showsItself := shape.Has(t, "LogValue", "Error", "Redacted", "Value") || shape.Name(t) == "net/url.URL"
	encodesItself := shape.Has(t, "MarshalJSON", "MarshalText") && !secrets.IsMessage(t)
	if showsItself || encodesItself || w.Hides(t) {
		return nil
	}
	owner := ownerWithin(value.Owner, value.Name, t)
	return w.within(p, depth, func(field *model.Part, f secrets.Member) *model.Part {
		return w.visit(field, ownerOfField(owner, f), depth-1)
	})
}

// mayShow reports whether value may be logged for the given use. Whether it is secret has been
// settled before, since the user has the last word on that.
func mayShow(value privacy.Value, use privacy.Use) bool {
	value.Use = use
	return !privacy.Judge(value).Private
}

// showsMeasure reports whether value, of type t, is a duration or a count that may be logged.
func (w idWalk) showsMeasure(value privacy.Value, t types.Type) bool {
	if shape.Name(t) == "time.Duration" || shape.Has(t, "AsDuration") {
		return mayShow(value, privacy.Duration)
	}
	if !shape.IsBasic(t, types.IsInteger) {
		return false
	}
	name := names.Snake(value.Name)
	isTotal := name == "total" && types.Identical(t, types.Typ[types.Int]) // an int64 is more often an amount
	return (w.isCount || isTotal || counts.MatchString(name)) && mayShow(value, privacy.Count)
}

// showsID reports whether value, of type t, is an ID that may be logged, by its name or its
// type's. A UUID may be a secret link, so the name of that type counts only for a value
// that is not named.
func showsID(value privacy.Value, t types.Type) bool {
	ofType := shape.Short(t)
	byType := privacy.IsID(ofType) && (len(privacy.Words(ofType)) > 1 || value.Name == "")
	isID := privacy.IsID(value.Name) || byType
	return isID && !shape.IsBasic(t, types.IsFloat) && mayShow(value, privacy.ID)
}

// showsKey is showsID for the words of --keys, which count for a string or an integer.
func (w idWalk) showsKey(value privacy.Value, t types.Type) bool {
	own := privacy.Words(value.Name)
	return shape.IsBasic(t, types.IsString|types.IsInteger) && slices.ContainsFunc(w.keys, func(key string) bool {
		ending := privacy.Words(key)
		endsInKey := len(ending) > 0 && slices.Equal(own[max(len(own)-len(ending), 0):], ending)
		value.Keyword = key
		return endsInKey && mayShow(value, privacy.Key)
	})
}

// showsEnum reports whether value, of type t, is an enum that may be logged.
func (w idWalk) showsEnum(value privacy.Value, t types.Type) bool {
	if !w.isEnum(t) {
		return false
	}
	for _, c := range w.constants(t) {
		value.Choices = append(value.Choices, c.Name)
	}
	return mayShow(value, privacy.Enum)
}
