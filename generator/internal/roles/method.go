package roles

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// A method is one being judged.
type method struct {
	*model.Method
	name   string       // without words of manner; a function goes by its own
	inputs []*model.Var // the parameters, without contexts
	// form is what the tables of guesses match: "ctx Get(text int) ptr!" takes a
	// context, a string and an integer, and gives a pointer and an error.
	form string
}

func newMethod(source *model.Method, t *model.Target) *method {
	m := &method{Method: source, name: source.Name, inputs: slices.DeleteFunc(slices.Clone(source.Params), func(v *model.Var) bool { return v.IsContext })}
	if t.Form == model.Func || t.Form == model.FuncType {
		m.name = agents.Replace(strings.TrimSuffix(names.Upper(t.Declared), "Func"))
	}
	if match := manner.FindStringSubmatch(m.name); match != nil && mannered.MatchString(match[1]) {
		m.name = match[1]
	}
	m.form = m.name + "(" + strings.TrimPrefix(classes(m.inputs), " ") + ")" + classes(m.Values())
	if m.Context != nil {
		m.form = "ctx " + m.form
	}
	if m.Error != nil {
		m.form += "!"
	}
	return m
}

var agents = strings.NewReplacer("Reader", "Read", "Writer", "Write", "Closer", "Close")

func classes(vars []*model.Var) (text string) {
	for _, v := range vars {
		text += " " + class(v)
	}
	return text
}

func class(v *model.Var) string {
	switch t := v.Go; {
	case v.Variadic:
		return "more"
	case shape.Name(t) == "time.Duration":
		return "span"
	case shape.IsBasic(t, types.IsString):
		return "text"
	case shape.IsBasic(t, types.IsInteger):
		return "int"
	case shape.IsBasic(t, types.IsBoolean):
		return "bool"
	case shape.IsBytes(t):
		return "bytes"
	case shape.IsAny(t):
		return "any"
	case shape.IsInterface(t):
		return "iface"
	}
	switch v.Go.Underlying().(type) {
	case *types.Slice:
		return "list"
	case *types.Pointer:
		return "ptr"
	case *types.Signature:
		return "func"
	}
	return "value"
}

// A rule gives a trait to the methods of a form.
type rule struct {
	form *regexp.Regexp
	is   trait
}

// form compiles the pattern of a whole form. In it, "ctx? " is a context that may be
// missing, and "~" any further words of a name.
func form(pattern string) *regexp.Regexp {
	return regexp.MustCompile("^(?:" + shorthand.Replace(pattern) + ")$")
}

var shorthand = strings.NewReplacer("ctx? ", "(?:ctx )?", "~", `(?:[A-Z_\d]\w*)?`)

// called matches the methods of the given names, whatever they take and give.
func called(names string) *regexp.Regexp { return form(`ctx? (?:` + names + `)\(.*`) }

// first returns the trait of the first of rules that matches m, or none.
func first(rules []rule, m *method) trait {
	for _, rule := range rules {
		if rule.form.MatchString(m.form) {
			return rule.is
		}
	}
	return none
}

// identifies reports whether m has a parameter that says what it is about.
func (m *method) identifies() bool {
	return slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		how := v.Variadic || shape.IsError(v.Go) || class(v) == "span" || class(v) == "bool"
		return !how && !strings.HasSuffix(shape.Short(v.Go), "Options") && v.Name != "code" && v.Name != "reason"
	})
}
