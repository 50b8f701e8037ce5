package shown

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/support/masking"
)

// This file finds out what a bare ID is the ID of. A name such as userID says that itself.
// One that is just id may be a session's, and is then as good as a password.

var (
	// Whoever has the ID of one of these can use it. So can whoever has that of a thing
	// with a secret name, such as an AuthCode.
	credentialWords = strings.Fields(`session sessions sess jsession nonce csrf magic`)
	// These are ordinary words, but name credentials among the authWords: a Code in package oauth.
	authCredentialWords = strings.Fields(`code codes grant grants refresh state`)
	authWords           = strings.Fields(`auth oauth oauth2 oidc openid sso saml`)
	// An ID with one of these in its name is a person's own.
	personalWords = strings.Fields(`national tax taxpayer vat passport social citizen resident voter
		government gov personal identity license licence insurance email phone`)

	// A type whose name ends in one of these only wraps the arguments or results of a call.
	envelopeWords = strings.Fields(`request req params input args options opts query filter command cmd response resp reply output result`)
	// A type that is called just one of these is the record of whatever its package stores.
	recordWords = strings.Fields(`record data info entry item state row model entity document key`)
	// These say which ID is meant, or where it is kept, but not whose it is: oldID is as bare as id.
	neutralWords = strings.Fields(`old new prev previous current next from to source src target dest dst parent other raw store storage cache`)
	// An ID whose type starts with one of these, as UserID does, is not that of its surroundings.
	ownerWords = strings.Fields(`user account customer member owner tenant org organization organisation team group project workspace client device`)
)

// A subject is what a bare ID may be of.
type subject struct {
	things   []string // the names of methods, types and fields
	packages []string // the names of their packages
	setting  []string // the names further out, which only tell what a word such as Code means
}

func (s subject) with(other subject) subject {
	return subject{slices.Concat(s.things, other.things), slices.Concat(s.packages, other.packages), slices.Concat(s.setting, other.setting)}
}

// isPrivate reports whether an ID of s must stay out of a log. A package named email or tax
// holds ordinary records, so of a package only a credential's name counts.
func (s subject) isPrivate() bool {
	isCredential := func(name string) bool {
		return hasWord(words(name), credentialWords) || masking.MasksName(name, masking.FormOther)
	}
	isPersonal := func(name string) bool { return hasWord(words(name), personalWords) }
	return slices.ContainsFunc(slices.Concat(s.things, s.packages), isCredential) || slices.ContainsFunc(s.things, isPersonal) ||
		slices.ContainsFunc(s.things, s.isAuthCredential)
}

// isAuthCredential reports whether name, such as Code, means a credential because s is about logging in.
func (s subject) isAuthCredential(name string) bool {
	isAboutAuth := slices.ContainsFunc(slices.Concat(s.things, s.packages, s.setting), func(name string) bool { return hasWord(words(name), authWords) })
	return isAboutAuth && hasWord(words(name), authCredentialWords)
}

// saysWhose reports whether the words before the ID in a name say what it is the ID of.
func saysWhose(before []string) bool {
	return slices.ContainsFunc(before, func(word string) bool { return !slices.Contains(neutralWords, word) })
}

// typeNames returns the name of t and, if that is an alias, of the type that it stands for.
func typeNames(t types.Type) []string {
	return []string{shape.Short(t), shape.Short(types.Unalias(shape.Pointee(types.Unalias(t))))}
}

// subjectOf returns what m, a method of t, is about: what its name, its interface and its
// package say, and the type that it or the methods like it give.
func subjectOf(t *model.Target, m *model.Method) subject {
	s := subject{things: []string{t.Declared, m.Name}, packages: []string{packageName(t.Go)}}
	if own := thingsIn(m); len(own) > 0 {
		return s.with(subject{things: own})
	}
	// Delete(id) is about what Get(id) gives, and DeleteRefresh(id) about what GetRefresh(id)
	// does. Where no such method takes a bare ID, any of them may tell.
	var byID, others []string
	for _, other := range t.Methods {
		switch {
		case noun(other) != noun(m):
		case takesBareID(other):
			byID = append(byID, thingsIn(other)...)
		default:
			others = append(others, thingsIn(other)...)
		}
	}
	if len(byID) > 0 {
		return s.with(subject{things: byID})
	}
	return s.with(subject{things: others})
}

// noun returns the words of m's name between its verb and any "By", in the singular.
func noun(m *model.Method) string {
	rest := words(m.Name)
	if by := slices.Index(rest, "by"); by >= 0 {
		rest = rest[:by]
	}
	return strings.TrimSuffix(strings.Join(rest[min(1, len(rest)):], " "), "s")
}

func takesBareID(m *model.Method) bool {
	return slices.ContainsFunc(m.Params, func(v *model.Var) bool { return slices.Contains(idWords, strings.ToLower(v.Name)) })
}

// thingsIn returns the name of the struct that m gives. For a method such as Put, which
// gives none and names none, it returns those of the structs that it takes.
func thingsIn(m *model.Method) (things []string) {
	vars := m.Values()
	if len(vars) == 0 && noun(m) == "" {
		vars = m.Params
	} else if len(vars) > 1 {
		vars = vars[:1]
	}
	for _, v := range vars {
		t := v.Go
		if elem := shape.Elem(t); elem != nil {
			t = elem
		}
		_, isStruct := shape.Pointee(t).Underlying().(*types.Struct)
		if (isStruct || shape.IsInterface(t)) && !v.IsContext && shape.Short(t) != "" {
			things = append(things, typeNames(t)...)
		}
	}
	return things
}

// subjectWithin returns what a bare ID among the fields of a value is of. The value is called
// name, has the type t, and stands where outer is the subject.
func subjectWithin(outer subject, name string, t types.Type) subject {
	s := subject{things: append(typeNames(t), name), setting: slices.Concat(outer.things, outer.packages, outer.setting, []string{packageName(t)})}
	typeWords := words(shape.Short(t))
	isRecord := len(typeWords) == 1 && endsInWord(typeWords, recordWords)
	if len(typeWords) == 0 || isRecord || endsInWord(typeWords, envelopeWords) { // its name does not say
		return s.with(outer).with(subject{packages: []string{packageName(t)}})
	}
	return s
}

// subjectOfField adds to s the embedded structs that f is promoted from.
func subjectOfField(s subject, f secrets.Member) subject {
	for _, embedded := range f.Within {
		s = s.with(subjectWithin(subject{}, embedded.Name, embedded.Type))
	}
	return s
}

func packageName(t types.Type) string {
	if named, ok := shape.Pointee(t).(interface{ Obj() *types.TypeName }); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Name()
	}
	return ""
}
