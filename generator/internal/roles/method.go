package roles

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

// A method is one being judged. Rules ask it about its name (name.go) and about what it
// takes and gives (signature.go).
type method struct {
	*model.Method
	// receiver has the method's siblings. It is nil once the roles are assigned.
	receiver *receiver
	// name is without words such as Try and Context. A function goes by its own name.
	name string
	// words are those of name, in lower case, from the verb on. There is at least one.
	words []string
	// inputs are the parameters, without contexts.
	inputs []*model.Var
}

func newMethod(source *model.Method, t *model.Target) *method {
	name := source.Name
	if t.Form == model.Func || t.Form == model.FuncType {
		name = functionName(t)
	}
	name = withoutModifiers(name)
	return &method{
		Method: source,
		name:   name,
		words:  fromVerb(splitWords(name)),
		inputs: slices.DeleteFunc(slices.Clone(source.Params), func(v *model.Var) bool { return v.IsContext }),
	}
}

// functionName returns the name that the function t would have as a method: a ReaderFunc
// is a Read.
func functionName(t *model.Target) string {
	name := strings.TrimSuffix(names.Upper(t.Declared), "Func")
	name = strings.ReplaceAll(name, "Reader", "Read")
	name = strings.ReplaceAll(name, "Writer", "Write")
	return strings.ReplaceAll(name, "Closer", "Close")
}

// withoutModifiers drops the words that say only how a method does its job: ReadContext is
// a Read, and CloseNow a Close. It does so only for steps and ends, whose names are few.
// Elsewhere such a word may be the point, as in GetContext.
func withoutModifiers(name string) string {
	core := name
	for _, prefix := range []string{"Try", "Must", "Force", "Graceful"} {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			core = rest
			break
		}
	}
	for _, suffix := range []string{"WithContext", "WithCtx", "Context", "Ctx", "WithTimeout", "WithError", "Now", "Gracefully", "AndWait"} {
		if rest, ok := strings.CutSuffix(core, suffix); ok {
			core = rest
			break
		}
	}
	isStep := namesNextItem(core) || slices.Contains([]string{"NextResultSet", "Write", "Send", "Seek", "Flush", "Sync", "Encode", "Truncate"}, core)
	isEnd := endNamed(core) != none
	if isStep || isEnd {
		return core
	}
	return name
}

// fromVerb drops a word that stands before the verb, as in BatchGet and HGet.
func fromVerb(words []string) []string {
	if len(words) > 1 && (len(words[0]) == 1 || beforeVerbs.has(words[0])) {
		return words[1:]
	}
	return words
}
