package scaffold

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
)

// A question is a note that is asked once for a target, about several of its methods.
type question struct {
	text      string
	isWarning bool
	methods   []*model.Method
}

// Ask adds m to the methods that a note asks for a decision on. The note is printed
// once for the target, whichever kinds ask. In text, METHODS stands for their names,
// and METHOD for the first. It must give the declaration that settles it.
func (m *Method) Ask(text string) { m.d.s.collect(m.Method, question{text: text}) }

// Warn is [Method.Ask] for a hazard that editions 1 and 2 let pass under --strict, because they always have.
func (m *Method) Warn(text string) { m.d.s.collect(m.Method, question{text: text, isWarning: true}) }

// warn gives every warning. A warning asks for a decision, and is a question if the edition says so.
// Otherwise it is a plain note, since a directive that passes --strict must go on passing.
func (s *stack) warn(pos token.Position, format string, args ...any) {
	tell := s.note
	if s.root.target.Edition.AsksAboutAllHazards {
		tell = s.ask
	}
	tell(pos, format, args...)
}

func (s *stack) collect(m *model.Method, asked question) {
	i := slices.IndexFunc(s.questions, func(q *question) bool { return q.text == asked.text })
	if i < 0 {
		i, s.questions = len(s.questions), append(s.questions, &asked)
	}
	if q := s.questions[i]; !slices.Contains(q.methods, m) {
		q.methods = append(q.methods, m)
	}
}

// askAll passes on the questions, once the kinds have been built.
func (s *stack) askAll(kinds []Kind) {
	s.askEscapes(kinds)
	t := s.root.target
	for _, q := range s.questions {
		keys := make([]string, len(q.methods))
		for i, m := range q.methods {
			keys[i] = m.Key
		}
		tell := s.ask
		if q.isWarning {
			tell = s.warn
		}
		text := strings.NewReplacer("METHODS", strings.Join(keys, ", "), "METHOD", keys[0]).Replace(q.text)
		tell(cmp.Or(t.Directive, t.Pos), "%s: %s", t.Declared, text)
	}
}

// askEscapes tells the user where the target's own type gets past a guard.
func (s *stack) askEscapes(kinds []Kind) {
	var guards, methods []string
	t, pos := s.root.target, s.root.target.Directive
	s.eachMethod(func(_ *model.Target, m *model.Method) {
		for _, kind := range kinds {
			if kind.Guards && len(m.Escapes) > 0 && !m.Forced[kind.Name] {
				guards, methods, pos = append(guards, kind.Name), append(methods, m.Label), cmp.Or(pos, m.Pos)
			}
		}
	})
	if len(methods) > 0 {
		s.ask(pos, "the %s that %s hands out escapes %s; add --follow %s to decorate it too",
			t.Declared, strings.Join(slices.Compact(methods), ", "), strings.Join(slices.Compact(slices.Sorted(slices.Values(guards))), ", "), t.Declared)
	}
}
