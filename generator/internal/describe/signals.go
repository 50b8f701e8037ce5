package describe

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/shape"
)

// This file applies the two flags that say what counts as a failure: --signal, for errors
// that are none, and --fails, for results that are.

// An outcomeRule is an entry of --signal or --fails, with the declaration that it names.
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

// findOutcomeRules checks what --signal and --fails name.
func (d *Describer) findOutcomeRules() {
	for _, f := range d.found {
		var rules *[]*outcomeRule
		var check func(types.Object) string
		switch f.Flag {
		case "signal":
			rules, check = &d.signals, whyNoSignal
		case "fails":
			rules, check = &d.fails, whyNoFailsFunc
		default:
			continue
		}
		rule := d.newOutcomeRule(f)
		if f.Err == nil {
			if problem := check(f.Object); problem != "" {
				rule.unusable = rule.fault(problem)
			}
		}
		if d.keeps(rule) {
			*rules = append(*rules, rule)
		}
	}
}

// whyNoSignal says why --signal cannot take obj, or returns "".
func whyNoSignal(obj types.Object) string {
	t := obj.Type()
	if _, isType := obj.(*types.TypeName); !isType {
		if isError(t) || picksErrors(t) {
			return ""
		}
		return obj.Name() + " is no error value and no func(error) bool; name a variable such as io.EOF, a type of error, or a function such as os.IsNotExist"
	}
	generic, _ := t.(interface{ TypeParams() *types.TypeParamList })
	iface, _ := t.Underlying().(*types.Interface)
	switch {
	case generic != nil && generic.TypeParams().Len() > 0:
		return obj.Name() + " is generic; name an alias of one instance, or a func(error) bool"
	case iface != nil && !iface.IsMethodSet():
		return obj.Name() + " is a constraint, which no value can have as its type"
	case !isError(t) && !isError(types.NewPointer(t)):
		return "neither " + obj.Name() + " nor a pointer to it is an error"
	}
	return ""
}

// whyNoFailsFunc says why --fails cannot take obj, or returns "".
func whyNoFailsFunc(obj types.Object) string {
	_, isType := obj.(*types.TypeName)
	if _, result := unaryFunc(obj.Type()); isType || result == nil || !shape.IsError(result) {
		return obj.Name() + " is no func(R) error; name a function without type parameters that takes a method's first result, and returns its failure or nil"
	}
	return ""
}

// picksErrors reports whether t is a func(error) bool.
func picksErrors(t types.Type) bool {
	param, result := unaryFunc(t)
	return param != nil && shape.IsError(param) && types.Identical(result, types.Typ[types.Bool])
}

// unaryFunc returns the types of the one parameter and the one result of t, or nil if t is
// not such a function.
func unaryFunc(t types.Type) (param, result types.Type) {
	sig, ok := t.Underlying().(*types.Signature)
	if !ok || sig.Params().Len() != 1 || sig.Results().Len() != 1 || sig.Variadic() || sig.TypeParams().Len() > 0 {
		return nil, nil
	}
	return sig.Params().At(0).Type(), sig.Results().At(0).Type()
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
	case rule.Flag == "signal" && !m.CanFail(): // the method has no use for it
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
		if !d.applies(rule, m) {
			continue
		}
		name, t := model.Code(d.speller.name(rule.object)), rule.object.Type()
		switch _, isType := rule.object.(*types.TypeName); {
		case isType:
			// If Error has a value receiver, a program may return either.
			if isError(t) {
				m.SignalTypes = append(m.SignalTypes, name)
			}
			if isError(types.NewPointer(t)) {
				m.SignalTypes = append(m.SignalTypes, "*"+name)
			}
		case isError(t):
			m.Signals = append(m.Signals, name)
		default:
			m.SignalFuncs = append(m.SignalFuncs, name)
		}
	}
}

// addFails gives m the functions of --fails that take its first result.
func (d *Describer) addFails(m *model.Method) {
	values := m.Values()
	for _, rule := range d.fails {
		if rule.unusable == nil {
			param, _ := unaryFunc(rule.object.Type())
			if len(values) == 0 || !types.AssignableTo(values[0].Go, param) {
				rule.missesResult(m, param)
				continue
			}
		}
		if d.applies(rule, m) {
			m.Fails = append(m.Fails, model.Code(d.speller.name(rule.object)))
		}
	}
}

// missesResult notes that m has no first result of type param. If the rule is for m, that
// is what to say should it match no other method either.
func (rule *outcomeRule) missesResult(m *model.Method, param types.Type) {
	methods := "no method"
	if rule.glob != "" {
		if !matchesMethod(rule.glob, m) {
			return
		}
		methods += " that matches " + rule.glob
	}
	rule.miss = func() string {
		return fmt.Sprintf("--fails %s: %s has a first result of type %s", rule.Text, methods, types.TypeString(param, (*types.Package).Name))
	}
}
