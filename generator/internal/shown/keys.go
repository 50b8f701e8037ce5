package shown

import (
	"go/types"
	"strings"

	"github.com/decogen/decogen/generator/internal/privacy"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// This file names an unnamed result after its type. Such a name says nothing that the type does
// not, so it plays no part in judging what is secret or private.

// NameResults gives each unnamed result of m its Alias, unless another result would share that.
func NameResults(m *model.Method) {
	uses := map[string]int{}
	for _, v := range m.Values() {
		if !v.Named && !v.IsContext {
			v.Alias = nameAfter(v.Go)
		}
		uses[v.Name]++
		uses[v.Alias]++
	}
	for _, v := range m.Values() {
		if uses[v.Alias] > 1 {
			v.Alias = ""
		}
	}
}

// nameAfter returns user for a User or a *User, and users for a list of either. It returns "" for
// any other type that has no name of its own.
func nameAfter(t types.Type) string {
	if name := declaredName(t); name != "" {
		return names.LowerFirstWord(name)
	}
	if elem := shape.Elem(shape.Pointee(t)); elem != nil && declaredName(elem) != "" {
		return names.LowerFirstWord(plural(declaredName(elem)))
	}
	return ""
}

// declaredName returns the name of t, or of what it points to, if a package declares that.
// A type parameter has none, since T would say no more than result0 does.
func declaredName(t types.Type) string {
	switch t := t.(type) {
	case *types.Pointer:
		return declaredName(t.Elem())
	case *types.TypeParam:
		return ""
	case interface{ Obj() *types.TypeName }:
		if t.Obj().Pkg() != nil {
			return t.Obj().Name()
		}
	}
	return ""
}

// irregularPlurals has the nouns that plural would get wrong. Some have no plural.
var irregularPlurals = map[string]string{
	"person": "people", "child": "children", "leaf": "leaves", "shelf": "shelves", "quiz": "quizzes",
	"alias": "aliases", "canvas": "canvases", "analysis": "analyses", "diagnosis": "diagnoses", "epoch": "epochs",
	"data": "data", "metadata": "metadata", "media": "media", "criteria": "criteria", "people": "people",
	"feedback": "feedback", "staff": "staff", "equipment": "equipment", "information": "information",
}

// plural returns name with its last word in the plural.
func plural(name string) string {
	endsIn := func(endings ...string) bool {
		for _, ending := range endings {
			if strings.HasSuffix(name, ending) {
				return true
			}
		}
		return false
	}
	if words := privacy.Words(name); len(words) > 0 {
		last := words[len(words)-1]
		if irregular, ok := irregularPlurals[last]; ok && endsIn(last[1:]) {
			return strings.TrimSuffix(name, last[1:]) + irregular[1:] // the first letter keeps its case
		}
	}
	switch {
	case endsIn("ss", "us", "x", "z", "ch", "sh"):
		return name + "es"
	case endsIn("s", "S"): // as Settings and DNS do
		return name
	case endsIn("y") && !endsIn("ay", "ey", "oy", "uy"):
		return strings.TrimSuffix(name, "y") + "ies"
	}
	return name + "s"
}
