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

	// A whole number counts if its name, in snake case, is one of these.
	counts = regexp.MustCompile(`^(n|page|offset|index|attempts?|retries|size|len|length|limit|skip|(num|count|number_of)_.+|` +
		`(.+_)?(count|offset|attempts|retries)|(page|batch|chunk|max|row|result|query)_(size|limit|number|index|len|length|results|items|rows)|per_page|rows_affected)$`)
)

// AddIDs sets what is shown of each parameter and result of m, a method of t, to what
// identifies or counts in it. In an argument, a name that ends in one of keys identifies too.
func (x Finder) AddIDs(t *model.Target, m *model.Method, keys []string) {
	about := subjectOf(t, m)
	for _, v := range m.Params {
		if !v.IsContext {
			v.Shown = x.ids(v, about, keys)
		}
	}
	for _, v := range m.Values() {
		if isResultOfCount(m, v) {
			v.Shown = x.leaf(root(v))
		} else if !v.IsContext {
			v.Shown = x.ids(v, about, nil)
		}
	}
}

// isResultOfCount reports whether v is the plain integer that a method such as CountUsers returns.
func isResultOfCount(m *model.Method, v *model.Var) bool {
	_, predeclared := types.Unalias(v.Go).(*types.Basic)
	isPlainInteger := predeclared && shape.IsBasic(v.Go, types.IsInteger)
	return isPlainInteger && !v.Secret && slices.Index(words(m.Name), "count") == 0
}

// ids returns what identifies or counts in v, or nil. If that is too much, the shallowest parts are kept.
func (x Finder) ids(v *model.Var, about subject, keys []string) (part *model.Part) {
	for depth := maxDepth; depth > 0; depth-- {
		w := idWalk{x.newWalk(v), keys}
		if part = w.visit(root(v), about, depth); w.parts <= maxParts {
			break
		}
	}
	return part
}

// An idWalk looks for what identifies or counts.
type idWalk struct {
	*walk
	keys []string
}

// visit returns what is shown of p, or nil. about is what a bare ID would be of.
func (w idWalk) visit(p *model.Part, about subject, depth int) *model.Part {
	v, t := p.Value, shape.Pointee(p.Value.Go)
	name := p.Path[strings.LastIndexByte(p.Path, '.')+1:]
	named := v.Named || p.Path != name
	_, slice := v.Go.Underlying().(*types.Slice)
	switch {
	case v.Secret || types.IsInterface(t):
		return nil
	case slice && !shape.Has(t, "String", "LogValue", "Error", "Redacted"):
		p.As = model.AsLength
		w.parts++
		return p
	case shape.IsBasic(t, types.IsBoolean) && !isSensitive(name):
		v.Beside = nil // no name makes a secret of one
	case isDuration(t), isCount(name, t), isID(name, named, t, about), named && isKey(name, t, w.keys, about):
	case w.isEnum(t) && !isPersonalOrAmount(name):
		p.OneOf = w.enumValues(t)
	default:
		return w.fields(p, name, about, depth)
	}
	if whole := *p; w.leaf(p).As == model.AsRendered {
		*p = whole
		p.OneOf = nil
		return w.fields(p, name, about, depth)
	}
	w.parts++
	return p
}

// fields returns what identifies in the fields of p, unless its author has said how it is shown.
func (w idWalk) fields(p *model.Part, name string, outer subject, depth int) *model.Part {
	t := shape.Pointee(p.Value.Go)
	showsItself := shape.Has(t, "LogValue", "Error", "Redacted", "Value") || shape.Name(t) == "net/url.URL"
	encodesItself := shape.Has(t, "MarshalJSON", "MarshalText") && !secrets.IsMessage(t)
	if showsItself || encodesItself || w.Hides(t) {
		return nil
	}
	about := subjectWithin(outer, name, t)
	return w.within(p, depth, func(field *model.Part, f secrets.Member) *model.Part {
		return w.visit(field, subjectOfField(about, f), depth-1)
	})
}

// isID reports whether a value of type t is an ID that may be logged, by its name or its
// type's. A UUID may be a secret link, so the name of that type counts only for a value
// that is not named.
func isID(name string, named bool, t types.Type, about subject) bool {
	own, ofType := words(name), words(shape.Short(t))
	byType := endsInWord(ofType, idWords) && (len(ofType) > 1 || !named)
	if !endsInWord(own, idWords) && !byType || shape.IsBasic(t, types.IsFloat) {
		return false
	}
	nameSaysWhose := named && len(own) > 1 && saysWhose(own[:len(own)-1])
	return !isPrivate(name, nameSaysWhose, t, about)
}

// isKey is isID for the words of --keys, which count for a string or an integer.
func isKey(name string, t types.Type, keys []string, about subject) bool {
	own := words(name)
	return shape.IsBasic(t, types.IsString|types.IsInteger) && slices.ContainsFunc(keys, func(key string) bool {
		ending := words(key)
		before := len(own) - len(ending)
		return len(ending) > 0 && before >= 0 && slices.Equal(own[before:], ending) && !isPrivate(name, saysWhose(own[:before]), t, about)
	})
}

// isPrivate reports whether an identifying value must stay out of a log. If neither its
// name nor its type says what it identifies, its surroundings decide.
func isPrivate(name string, nameSaysWhose bool, t types.Type, about subject) bool {
	ofType := words(shape.Short(t))
	for _, own := range append(typeNames(t), name) {
		if hasWord(words(own), slices.Concat(credentialWords, personalWords)) || about.isAuthCredential(own) {
			return true
		}
	}
	typeSaysWhose := len(ofType) > 1 && slices.Contains(ownerWords, ofType[0])
	return !nameSaysWhose && !typeSaysWhose && about.isPrivate()
}

func isDuration(t types.Type) bool {
	return shape.Name(t) == "time.Duration" || shape.Has(t, "AsDuration")
}

// isCount reports whether a value counts something. A Limit of type Cents does not.
func isCount(name string, t types.Type) bool {
	if !shape.IsBasic(t, types.IsInteger) || isPersonalOrAmount(shape.Short(t)) {
		return false
	}
	name = names.Snake(name)
	return counts.MatchString(name) || name == "total" && types.Identical(t, types.Typ[types.Int])
}

// words splits a name into its words, in lower case.
func words(name string) []string {
	return strings.FieldsFunc(names.Snake(name), func(r rune) bool { return strings.ContainsRune("_.-", r) })
}

func hasWord(name, set []string) bool {
	return slices.ContainsFunc(name, func(word string) bool { return slices.Contains(set, word) })
}

func endsInWord(name, set []string) bool {
	return len(name) > 0 && slices.Contains(set, name[len(name)-1])
}
