// Package explain says what decorators will do, to people and to programs.
package explain

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/scaffold"
)

// A Target is what some kinds do with a target, and with what it follows.
type Target struct {
	*model.Target
	Kinds    []string
	Verdicts map[*model.Method][]scaffold.Verdict
	Source   *secrets.Source
	Shows    bool // one of the kinds shows values
}

// A Method is an object of "explain --json".
type Method struct {
	Target  string            `json:"target"`
	Method  string            `json:"method"`
	Role    model.Role        `json:"role"`
	Source  model.Source      `json:"source"`
	Applies []string          `json:"applies"`
	Skips   map[string]string `json:"skips"`
	Shown   []string          `json:"shown"`
	Masked  []string          `json:"masked"`
	Unknown []string          `json:"unknown,omitempty"` // of those shown
	Omitted []string          `json:"omitted"`           // the arguments of which nothing is shown
	Rule    string            `json:"rule,omitempty"`    // that guessed the role
	Sure    bool              `json:"sure"`
	Remarks map[string]string `json:"remarks,omitempty"` // on how a kind applies
	Package string            `json:"package"`           // of the target

	Keys   map[string]string `json:"keys,omitempty"`   // of the results that are named after their types, by names such as result0
	Filled []string          `json:"filled,omitempty"` // the IDs of arguments that are shown as results if the call fills them in

	Transaction *Transaction `json:"transaction,omitempty"` // that it begins

	of     *model.Method
	survey secrets.Survey
}

// Methods returns the methods of t, and of what it follows.
func (t Target) Methods() (methods []Method) {
	for _, target := range append([]*model.Target{t.Target}, t.Followed...) {
		for _, m := range target.Methods {
			methods = append(methods, t.method(m))
		}
	}
	return methods
}

func (t Target) method(m *model.Method) Method {
	e := Method{
		Package: t.Package, Target: t.Declared, Method: m.Label,
		Role: m.Role, Source: m.Source, Rule: m.Rule, Sure: m.Sure,
		Applies: []string{}, Skips: map[string]string{}, Remarks: map[string]string{}, Omitted: []string{},
		Keys: map[string]string{},
		of:   m, survey: secrets.Survey{Source: t.Source},
	}
	e.Transaction = transactionOf(m)
	for _, kind := range t.Kinds {
		v := scaffold.Verdict{Remark: "it does not follow here"}
		if i := slices.IndexFunc(t.Verdicts[m], func(v scaffold.Verdict) bool { return v.Kind == kind }); i >= 0 {
			v = t.Verdicts[m][i]
		}
		if !v.Applies {
			e.Skips[kind] = strings.TrimSuffix(v.Remark, " from "+kind)
			continue
		}
		if e.Applies = append(e.Applies, kind); v.Remark != "" {
			e.Remarks[kind] = v.Remark
		}
	}
	for _, v := range slices.Concat(m.Params, m.Values()) {
		if t.Shows && !v.IsContext {
			e.addValue(v, t.Values)
		}
	}
	e.Shown, e.Masked = append([]string{}, e.survey.Shown...), append([]string{}, e.survey.Masked...)
	e.Unknown = e.survey.Unknown
	return e
}

// addValue notes what is shown of v, a parameter or result.
func (e *Method) addValue(v *model.Var, mode model.Mode) {
	if v.Alias != "" {
		e.Keys[v.Name] = v.Alias
	}
	if v.Filled != nil {
		e.Filled = append(e.Filled, v.Filled.Fields[0].Path)
	}
	if mode == model.ShowAll {
		e.survey.Add(v)
		return
	}
	e.survey.AddPart(v.Shown)
	e.survey.AddSecrets(v.Hidden)
	isMasked := slices.Contains(e.survey.Masked, v.Name)
	if v.Shown == nil && !isMasked && slices.Contains(e.of.Params, v) {
		e.Omitted = append(e.Omitted, v.Name)
	}
}
