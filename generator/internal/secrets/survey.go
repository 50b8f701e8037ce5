package secrets

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/support/masking"
)

// A Survey says what is logged of the parts of values, by their paths.
type Survey struct {
	Source *Source

	Shown, Masked []string
	ByType        []string // shown by their type alone
	Unknown       []string // shown, but what they hold is known only at run time
	Maps          []string // read entry by entry

	once   bool // it looks into each type once, and not wherever it stands
	visits int
}

// maxVisits bounds a survey of types that lead to each other in many ways.
const maxVisits = 2000

// Holds reports whether any field within v is masked.
func (s *Source) Holds(v *model.Var) bool {
	survey := Survey{Source: s, once: true}
	survey.walk(v, v.Go, v.Name, map[types.Type]bool{}, false)
	return len(survey.Masked) > 0
}

// Add surveys v, of which all is shown that is not masked.
func (s *Survey) Add(v *model.Var) { s.add(v, v.Key()) }

func (s *Survey) add(v *model.Var, path string) {
	switch {
	case v.Secret:
		s.Masked = append(s.Masked, path)
	case len(v.Beside) > 0:
		s.Masked = append(s.Masked, path+" if "+v.Beside[len(v.Beside)-1].Name+" is a secret name")
		fallthrough
	default:
		s.walk(v, v.Go, path, map[types.Type]bool{}, false)
	}
}

// AddPart surveys what is shown by declaration. part may be nil.
func (s *Survey) AddPart(part *model.Part) {
	switch {
	case part == nil:
	case part.As == model.AsGroup:
		for _, field := range part.Fields {
			s.AddPart(field)
		}
	case part.As == model.AsRendered:
		s.add(part.Value, part.Path)
	case part.As == model.AsLength:
		s.Shown = append(s.Shown, "len("+part.Path+")")
	default:
		s.Shown = append(s.Shown, part.Path)
	}
}

// AddSecrets lists the secrets that are kept out of an error. part may be nil.
func (s *Survey) AddSecrets(part *model.Part) {
	switch {
	case part == nil:
	case part.Value.Secret && !slices.Contains(s.Masked, part.Path):
		s.Masked = append(s.Masked, part.Path)
	default:
		for _, field := range part.Fields {
			s.AddSecrets(field)
		}
	}
}

func (s *Survey) unknown(path string) {
	s.Shown, s.Unknown = append(s.Shown, path), append(s.Unknown, path)
}

func (s *Survey) walk(v *model.Var, t types.Type, path string, seen map[types.Type]bool, guarded bool) {
	_, isMap := t.Underlying().(*types.Map)
	_, isStruct := t.Underlying().(*types.Struct)
	switch s.visits++; {
	case shape.Has(t, "LogValue"), seen[t], !s.once && (strings.Count(path, ".") >= 6 || s.visits > maxVisits):
		s.unknown(path)
		return
	case speaks(t) || shape.IsBytes(t):
		s.Shown = append(s.Shown, path)
		return
	case Untouched(t) || isMap && guarded:
		s.ByType = append(s.ByType, path)
		return
	}
	if seen[t] = true; !s.once {
		defer delete(seen, t)
	}
	var members []Member
	if isStruct {
		members = s.Source.Members(t)
	}
	switch held := elem(t.Underlying()); {
	case isMap:
		s.Maps = append(s.Maps, path)
		s.unknown(path)
		if held := t.Underlying().(*types.Map).Elem(); Form(held) == masking.FormOther {
			s.walk(v, held, path+"[]", seen, guarded)
		}
	case types.IsInterface(t):
		s.unknown(path)
	case len(members) > 0:
		for _, f := range members {
			if f.Secret(v) {
				s.Masked = append(s.Masked, path+"."+f.Name)
			} else {
				s.walk(v, f.Type, path+"."+f.Name, seen, guarded || !IsMessage(t) && locks(t, 2))
			}
		}
	case held != nil:
		s.walk(v, held, path, seen, guarded)
	default:
		s.Shown = append(s.Shown, path)
	}
}
