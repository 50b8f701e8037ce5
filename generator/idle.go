package generator

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/templates/scaffold"
)

// This file tells the user of a kind that applies to no method of a target. Its decorator
// compiles and does nothing, so nothing else would.

// An idleKind is a kind, and the targets of one job to which it does not apply.
type idleKind struct {
	name    string
	targets []*model.Target
	reasons []string // of all their methods
	advice  string   // the kind's own, if it has any

	appliesToSome bool // of the job's other targets
}

// byDeclaration starts a reason that only repeats what the user has declared.
const byDeclaration = "it is declared "

// idleNotes returns one note for each such kind, however many targets the job has. A user's own
// kind gets none, since it may be meant to write only declarations.
func (j *job) idleNotes(outputs []*output) (notes []string) {
	for _, kind := range j.kinds {
		if slices.Contains(j.ownKinds, kind.Name) {
			continue
		}
		idle := idleKind{name: kind.Name}
		for _, out := range outputs {
			for _, t := range out.targets {
				idle.consider(t, out.draft)
			}
		}
		if idle.appliesToSome {
			// A glob gives the kind to all that it matches, so that one stack serves them. As with a
			// rule, it is enough that it applies to one of them.
			idle.targets = slices.DeleteFunc(idle.targets, func(t *model.Target) bool { return !slices.Contains(j.names, t.Declared) })
		}
		if len(idle.targets) > 0 {
			notes = append(notes, idle.note())
		}
	}
	return notes
}

// consider adds t if the kind applies to none of its methods, nor to any that it follows,
// unless that is what the user has asked for.
func (k *idleKind) consider(t *model.Target, draft *scaffold.Draft) {
	var reasons []string
	for _, target := range append([]*model.Target{t}, t.Followed...) {
		for _, m := range target.Methods {
			for _, verdict := range draft.Verdicts[m] {
				switch {
				case verdict.Kind != k.name:
				case verdict.Applies:
					k.appliesToSome = true
					return
				case !m.Skipped[k.name]:
					reasons = append(reasons, verdict.Remark)
				}
			}
		}
	}
	advice := k.takeOwnNote(t, draft)
	isAccepted := !slices.ContainsFunc(t.Methods, func(m *model.Method) bool { return !m.Skipped[k.name] })
	isDeclared := !slices.ContainsFunc(reasons, func(reason string) bool { return !strings.HasPrefix(reason, byDeclaration) })
	if !isAccepted && (!isDeclared || advice != "") {
		k.targets, k.reasons, k.advice = append(k.targets, t), append(k.reasons, reasons...), cmp.Or(k.advice, advice)
	}
}

func (k *idleKind) opening(names ...string) string {
	return fmt.Sprintf("%s applies to no method of %s; ", k.name, strings.Join(names, ", "))
}

// takeOwnNote removes from draft the note in which the kind says the same of t, as retry does,
// and returns the advice in it.
func (k *idleKind) takeOwnNote(t *model.Target, draft *scaffold.Draft) string {
	for i, note := range draft.Notes {
		if _, advice, ok := strings.Cut(note, ": "+k.opening(t.Declared)); ok {
			draft.Notes = slices.Delete(draft.Notes, i, i+1)
			return advice
		}
	}
	return ""
}

func (k *idleKind) note() string {
	var names, skips []string
	for _, t := range k.targets {
		names, skips = append(names, t.Declared), append(skips, k.name+":"+t.Declared+".*")
	}
	advice := `"decogen explain" says why`
	if reasons := slices.Compact(k.reasons); len(reasons) == 1 {
		advice = "each passes straight through: " + reasons[0]
	}
	first := k.targets[0]
	return diag.At(cmp.Or(first.Directive, first.Pos), "%s%s; to accept that, add --skip %s",
		k.opening(names...), cmp.Or(k.advice, advice), strings.Join(skips, ",")).Error()
}
