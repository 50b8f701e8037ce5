package describe

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/support/masking"
)

// A maskRule is an entry of --redact or --reveal, or of their comments.
type maskRule struct {
	*Entry
	method, name string
	runTime      bool // the name was written after runTimeMark
	comment      bool
	named        bool   // its method was found
	aliasOf      string // a method whose result it would reveal, if it named that method
}

// runTimeMark goes before a name that no type has, such as a map's key. Without
// it such a name is taken for a typo.
const runTimeMark = "key:"

func (rule *maskRule) redacts() bool { return rule.Flag == "redact" }

// addMask reads "[Method.]name" or "[Method.]key:name", whose name may have dots.
func (r *Rules) addMask(e *Entry) {
	dot := strings.LastIndexByte(e.Text, '.')
	rule := &maskRule{Entry: e, method: e.Text[:max(dot, 0)], name: e.Text[dot+1:]}
	if i := strings.Index("."+e.Text, "."+runTimeMark); i >= 0 && len(e.Text) > i+len(runTimeMark) {
		rule.method, rule.name, rule.runTime = e.Text[:max(i-1, 0)], e.Text[i+len(runTimeMark):], true
	}
	e.miss = func() string {
		if !rule.named && rule.method != "" {
			if method, _, isPath := strings.Cut(rule.method, "."); isPath && slices.Contains(r.methods, method) {
				return fmt.Sprintf("--%s %s: this flag takes a name and not a path; write %s.%s", e.Flag, e.Text, method, rule.name)
			}
			return r.noMethod("--"+e.Flag+" "+rule.method+"."+rule.name, rule.method)
		}
		if rule.aliasOf != "" {
			return "--reveal " + e.Text + ": no logged parameter or field has that name" + aliasHint(rule.aliasOf, rule.name)
		}
		return "--" + e.Flag + " " + rule.lacking(r.values)
	}
	r.masks = append(r.masks, rule)
}

func (rule *maskRule) lacking(candidates []string) string {
	where := ""
	if rule.method != "" {
		where = " of " + rule.method
	}
	if rule.runTime {
		return runTimeMark + rule.name + ": no logged value" + where + " can hold a name"
	}
	return rule.name + ": no logged parameter, result or field" + where + " has that name (for a map key, a query parameter or a field behind any, write " +
		runTimeMark + rule.name + ")" + diag.Hint(rule.name, candidates)
}

// secrets decides which of m's values are masked: by their names and types,
// and then by the flags and the rules in its comments.
func (d *Describer) secrets(m *model.Method, src declared, rules []*maskRule) {
	for _, rule := range d.Rules.masks {
		if rule.method == "" || matchesMethod(rule.method, m) {
			rules, rule.named = append(rules, rule), true
		}
	}
	// Later rules win: a directive's own over the module's, one for this method over a general one, then masking.
	rank := func(r *maskRule) int {
		return 4*int(r.From) + map[bool]int{true: 2}[r.method != ""] + map[bool]int{true: 1}[r.redacts()]
	}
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
			candidates = slices.Concat(candidates, own, fields, []string{v.Key()})
			v.Mask = map[string]bool{}
			for _, rule := range rules {
				rule.apply(m, v, own, fields, open)
			}
		}
		v.HoldsSecret = v.Secret || slices.Contains(d.Rules.Kinds, "record") && d.root.finder.Holds(v)
	}
	d.Rules.values = append(d.Rules.values, candidates...)
	for _, rule := range rules {
		if rule.comment && !rule.Matched {
			d.fault(rule.Pos, "//decogen:%s %s", rule.Flag, rule.lacking(candidates))
		}
	}
}

// apply applies the rule to v, a value of m, which goes by the names own and holds fields.
// If v is open, it may hold other names at run time.
func (rule *maskRule) apply(m *model.Method, v *model.Var, own, fields []string, open bool) {
	named := func(name string) bool {
		return name == rule.name || rule.redacts() && strings.EqualFold(name, rule.name)
	}
	whole, within := slices.ContainsFunc(own, named), slices.ContainsFunc(fields, named)
	if !whole && v.Alias != "" && named(v.Alias) {
		whole = rule.redacts() || rule.revealsAlias(m)
	}
	if rule.runTime {
		whole, within = false, secrets.Form(v.Go) > masking.FormNumber
	}
	rule.Matched = rule.Matched || whole || within
	if whole {
		v.Secret, v.SecretText, v.Beside = rule.redacts(), false, nil
		isMaskedLater := open || secrets.Type(v.Go) || secrets.ByOwner(m.Name, v.Name, v.Go)
		if !rule.redacts() && isMaskedLater {
			v.Mask[v.Name] = false
		}
	}
	if within || open && rule.redacts() {
		maps.DeleteFunc(v.Mask, func(name string, _ bool) bool { return strings.EqualFold(name, rule.name) })
		v.Mask[rule.name] = rule.redacts()
	}
}

// revealsAlias reports whether a rule of --reveal, whose name is the Alias of a result of m, means
// that result. It must name m itself, and nothing else there may have the name. Otherwise a rule
// for a harmless parameter called token would unmask each result of the type Token.
func (rule *maskRule) revealsAlias(m *model.Method) bool {
	hasName := func(v *model.Var) bool {
		fields, _ := secrets.Names(v.Go)
		return v.Name == rule.name || slices.Contains(fields, rule.name)
	}
	namesMethod := rule.comment || rule.method != "" && !isGlob(rule.method)
	if !namesMethod {
		rule.aliasOf = m.Key
	}
	return namesMethod && !slices.ContainsFunc(slices.Concat(m.Params, m.Values()), hasName)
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
