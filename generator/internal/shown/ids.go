package shown

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds the rules of --values ids. A name is split into words.
var (
	// A name that ends in one of these identifies.
	idWords = strings.Fields(`id uid uuid guid ulid`)
	// An ID with one of these in its name is a credential, or a person's own. So is a
	// bare ID of something that has one in its name.
	privateWords = strings.Fields(`session sessions sess jsession national tax taxpayer vat passport social citizen resident voter
		government gov personal identity license licence insurance email phone`)

	// A whole number counts if its name, in snake case, is one of these.
	counts = regexp.MustCompile(`^(n|page|offset|index|attempts?|retries|size|len|length|limit|skip|(num|count|number_of)_.+|` +
		`(.+_)?(count|offset|attempts|retries)|(page|batch|chunk|max|row|result|query)_(size|limit|number|index|len|length|results|items|rows)|per_page|rows_affected)$`)
)

// The limits on what is read of one argument or result.
const (
	maxDepth = 5
	maxParts = 64
)

// IDs returns what identifies or counts in v, or nil. about names what a bare ID
// would be of: the method, and its interface.
func (x Finder) IDs(v *model.Var, about string) (part *model.Part) {
	for depth := maxDepth; depth >= 0; depth-- { // the shallowest parts are kept
		w := walk{Finder: x, v: v, seen: map[types.Type]bool{}}
		if part = w.ids(root(v), about, depth); w.parts <= maxParts || depth == 1 {
			break
		}
	}
	return part
}

// A walk goes through the fields of one value.
type walk struct {
	Finder
	v     *model.Var
	seen  map[types.Type]bool // the structs that are being walked
	parts int
}

// within makes a group of p, if it is plain data, with what visit keeps of its fields.
func (w *walk) within(p *model.Part, depth int, visit func(*model.Part) *model.Part) *model.Part {
	t := shape.Pointee(p.Value.Go)
	if _, ok := t.Underlying().(*types.Struct); !ok || depth == 0 || w.seen[t] || secrets.Untouched(t) || w.parts > maxParts && depth < maxDepth {
		return nil
	}
	w.seen[t] = true
	defer delete(w.seen, t)
	enter(p)
	for _, f := range w.Members(p.Value.Go) {
		if part := visit(w.member(w.v, p, f)); part != nil {
			p.Fields = append(p.Fields, part)
		}
	}
	if len(p.Fields) == 0 {
		return nil
	}
	return p
}

func (w *walk) ids(p *model.Part, about string, depth int) *model.Part {
	v, t := p.Value, shape.Pointee(p.Value.Go)
	name := p.Path[strings.LastIndexByte(p.Path, '.')+1:]
	_, slice := v.Go.Underlying().(*types.Slice)
	switch {
	case v.Secret || types.IsInterface(t):
		return nil
	case slice && !shape.Has(t, "String", "LogValue", "Error", "Redacted"):
		p.As = model.AsLength
	case shape.IsBasic(t, types.IsBoolean) || shape.Name(t) == "time.Duration" || shape.Has(t, "AsDuration") || w.isEnum(t),
		isID(name, t, about, v.Named || p.Path != name), isCount(name, t):
		if shape.IsBasic(t, types.IsBoolean) {
			v.Beside = nil // no name makes a secret of one
		}
		if whole := *p; w.leaf(p).As == model.AsRendered {
			*p = whole
			return w.fields(p, name, depth)
		}
	default:
		return w.fields(p, name, depth)
	}
	w.parts++
	return p
}

// fields returns what identifies in the fields of p, unless its author has said how it is shown.
func (w *walk) fields(p *model.Part, name string, depth int) *model.Part {
	t := shape.Pointee(p.Value.Go)
	if shape.Has(t, "LogValue", "Error", "Redacted", "Value") || !secrets.IsMessage(t) && shape.Has(t, "MarshalJSON", "MarshalText") || w.Hides(t) || shape.Name(t) == "net/url.URL" {
		return nil
	}
	return w.within(p, depth, func(field *model.Part) *model.Part { return w.ids(field, name+"_"+shape.Short(t), depth-1) })
}

func words(name string) []string {
	return strings.FieldsFunc(names.Snake(name), func(r rune) bool { return r == '_' || r == '.' })
}

// isID reports whether a value of type t identifies, by its name or its type's. A UUID
// may be a secret link, so the name of that type counts only for a value without its own.
func isID(name string, t types.Type, about string, named bool) bool {
	own, ofType := words(name), words(shape.Short(t))
	identifies := func(words []string) bool { return len(words) > 0 && slices.Contains(idWords, words[len(words)-1]) }
	if !identifies(own) && (!identifies(ofType) || len(ofType) == 1 && named) || shape.IsBasic(t, types.IsFloat) {
		return false
	}
	all := slices.Concat(own, ofType)
	if (len(own) == 1 || !named) && (len(ofType) <= 1 || !identifies(ofType)) {
		all = append(all, words(about)...)
	}
	return !slices.ContainsFunc(all, func(word string) bool { return slices.Contains(privateWords, word) })
}

func isCount(name string, t types.Type) bool {
	name = names.Snake(name)
	return shape.IsBasic(t, types.IsInteger) && (counts.MatchString(name) || name == "total" && types.Identical(t, types.Typ[types.Int]))
}

// isEnum reports whether t has a set of constants, or is a small number with a name for each value.
func (x Finder) isEnum(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || !shape.IsBasic(t, types.IsInteger|types.IsString) {
		return false
	}
	kind := t.Underlying().(*types.Basic).Kind()
	return Prints(t) && kind != types.String && kind != types.Int64 && kind != types.Uint64 || x.Program.Constants(named.Obj()) >= 2
}
