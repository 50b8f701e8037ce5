package scaffold

import (
	"cmp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
)

// A question is a note that is asked once for a target, about several of its methods.
type question struct {
	text    string
	methods []*model.Method
}

// Ask adds m to the methods that a note asks for a decision on. The note is printed
// once for the target, whichever kinds ask. In text, METHODS stands for their names,
// and METHOD for the first. It must give the declaration that settles it.
func (m *Method) Ask(text string) { m.d.s.askAbout(m.Method, text) }

func (s *stack) askAbout(m *model.Method, text string) {
	i := slices.IndexFunc(s.questions, func(q *question) bool { return q.text == text })
	if i < 0 {
		i, s.questions = len(s.questions), append(s.questions, &question{text: text})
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
		s.ask(cmp.Or(t.Directive, t.Pos), "%s: %s", t.Declared, strings.NewReplacer("METHODS", strings.Join(keys, ", "), "METHOD", keys[0]).Replace(q.text))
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
