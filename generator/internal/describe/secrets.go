package describe

import (
	"cmp"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/support/decogen"
)

// secrets decides which of m's values are masked: by their names and types,
// and then by rules.
func (d *Describer) secrets(m *model.Method, src declared, rules []*maskRule) {
	// Later rules win: one for this method over a general one, then masking.
	rank := func(r *maskRule) int { return map[bool]int{true: 2}[r.method != ""] + map[bool]int{true: 1}[r.redact] }
	slices.SortStableFunc(rules, func(a, b *maskRule) int { return cmp.Compare(rank(a), rank(b)) })

	secrets.Pair(m)
	var candidates []string
	for i, v := range slices.Concat(m.Params, m.Results) {
		if v.IsContext || v == m.Error {
			continue
		}
		own := otherNames(src, i, v.Name)
		secrets.Judge(v, own, src.objects[0].Name())
		if len(rules) > 0 {
			fields, open := secrets.Names(v.Go)
			candidates = slices.Concat(candidates, own, fields)
			v.Mask = map[string]bool{}
			for _, rule := range rules {
				rule.apply(v, own, fields, open)
			}
		}
		v.HoldsSecret = v.Secret || slices.Contains(d.Rules.Kinds, "record") && secrets.Holds(v)
	}
	d.Rules.values = append(d.Rules.values, candidates...)
	for _, rule := range rules {
		if rule.comment.IsValid() && !rule.matched {
			d.fault(rule.comment, "//decogen:%s %s", rule.verb(), rule.miss(candidates))
		}
	}
}

// apply applies the rule to v, which goes by the names own and holds fields.
// If v is open, it may hold other names at run time.
func (rule *maskRule) apply(v *model.Var, own, fields []string, open bool) {
	named := func(name string) bool { return name == rule.name || rule.redact && strings.EqualFold(name, rule.name) }
	whole, within := slices.ContainsFunc(own, named), slices.ContainsFunc(fields, named)
	if rule.runTime {
		whole, within = false, secrets.Form(v.Go) > decogen.FormNumber
	}
	rule.matched = rule.matched || whole || within
	if whole {
		v.Secret, v.SecretText, v.Beside = rule.redact, false, nil
		if !rule.redact && (open || secrets.Type(v.Go)) {
			v.Mask[v.Name] = false
		}
	}
	if within || open && rule.redact {
		maps.DeleteFunc(v.Mask, func(name string, _ bool) bool { return strings.EqualFold(name, rule.name) })
		v.Mask[rule.name] = rule.redact
	}
}

// otherNames returns name, and what other declarations of the method call its
// i-th parameter or result.
func otherNames(src declared, i int, name string) []string {
	own := []string{name}
	for _, obj := range src.objects[1:] {
		signature := obj.Type().(*types.Signature)
		vars := slices.AppendSeq(slices.Collect(signature.Params().Variables()), signature.Results().Variables())
		if i < len(vars) && vars[i].Name() != "" {
			own = append(own, vars[i].Name())
		}
	}
	return own
}
