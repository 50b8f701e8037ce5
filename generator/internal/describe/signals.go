package describe

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// An outcomeRule is an entry of --signal, with the declaration that it names.
//
// One in the module's settings is for every package, and many have no use for it. So what
// is wrong with it here is reported only once it matches a method.
type outcomeRule struct {
	*Entry
	glob   string // the methods that it is for, or "" for all
	object types.Object

	unusable  error // object is not of the sort that the flag takes, or was not found
	unnamable error // the output cannot refer to object
}

// findSignals checks what --signal names.
func (d *Describer) findSignals() {
	for _, f := range d.found {
		if f.Flag != "signal" {
			continue
		}
		rule := d.newOutcomeRule(f)
		if _, isType := f.Object.(*types.TypeName); f.Err == nil && (isType || !isError(f.Object.Type())) {
			rule.unusable = rule.fault(f.Object.Name() + " is no error value; name a variable such as io.EOF")
		}
		if d.keeps(rule) {
			d.signals = append(d.signals, rule)
		}
	}
}

func (d *Describer) newOutcomeRule(f load.Found) *outcomeRule {
	rule := &outcomeRule{Entry: d.Rules.entry(f.Wanted), glob: f.For(), object: f.Object, unusable: f.Err}
	if f.Err == nil {
		rule.unnamable = d.nameable(f.Object)
	}
	return rule
}

func (rule *outcomeRule) fault(problem string) error {
	return diag.At(rule.Pos, "--%s %s: %s", rule.Flag, rule.Text, problem)
}

// problem returns what keeps the output from using the rule, or nil.
func (rule *outcomeRule) problem() error {
	if rule.unusable == nil && rule.unnamable != nil {
		return rule.fault(rule.unnamable.Error())
	}
	return rule.unusable
}

// keeps reports whether rule is to be tried on the methods. It reports a fault that does
// not depend on them.
func (d *Describer) keeps(rule *outcomeRule) bool {
	switch {
	case rule.problem() == nil:
		return true
	case rule.From == FromModule && rule.glob != "":
		return true
	case rule.From == FromModule && rule.unusable == nil:
		return true
	case rule.From == FromModule && !rule.hasImportPath(): // this package has something else of that name
		return false
	}
	rule.Matched = true // so that it is not reported twice
	d.errs.Add(rule.problem())
	return false
}

func (rule *outcomeRule) hasImportPath() bool { return rule.Text != rule.object.Name() }

// applies reports whether rule is for m, and can be used on it.
func (d *Describer) applies(rule *outcomeRule, m *model.Method) bool {
	if rule.glob != "" && !matchesMethod(rule.glob, m) {
		return false
	}
	rule.Matched = true
	switch problem := rule.problem(); {
	case problem == nil:
		return true
	case m.Error == nil: // the method has no use for it
	case rule.glob != "":
		d.errs.Add(problem)
	default: // the rule says nothing of this package in particular, so it is no reason to fail
		note := diag.At(rule.Pos, "%s: %s does not apply in package %s: %v", rule.Flag, rule.Text, d.Out.Path, rule.unnamable).Error()
		if !slices.Contains(d.notes, note) {
			d.notes = append(d.notes, note)
		}
	}
	return false
}

// addSignals gives m the signals that are declared for it.
func (d *Describer) addSignals(m *model.Method) {
	for _, rule := range d.signals {
		if d.applies(rule, m) {
			m.Signals = append(m.Signals, model.Code(d.speller.name(rule.object)))
		}
	}
}
