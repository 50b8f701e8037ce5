package describe

import (
	"cmp"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/support"
)

// secrets decides which of m's values are masked: by their names and types,
// and then by rules.
func (d *Describer) secrets(m *model.Method, src declared, rules []*maskRule) {
	// Later rules win: one for this method over a general one, then masking.
	rank := func(r *maskRule) int { return map[bool]int{true: 2}[r.method != ""] + map[bool]int{true: 1}[r.redact] }
	slices.SortStableFunc(rules, func(a, b *maskRule) int { return cmp.Compare(rank(a), rank(b)) })

	var candidates []string
	for i, v := range slices.Concat(m.Params, m.Results) {
		if v.IsContext || v == m.Error {
			continue
		}
		own := otherNames(src, i, v.Name)
		unnamedText := !v.Named && isText(v.Go) && support.SecretName(src.objects[0].Name())
		v.Secret = unnamedText || secretType(v.Go) || slices.ContainsFunc(own, support.SecretName)
		if len(rules) == 0 {
			continue
		}
		in := contents{fields: map[string]bool{}, seen: map[types.Type]bool{}}
		in.add(v.Go)
		fields := slices.Collect(maps.Keys(in.fields))
		candidates = slices.Concat(candidates, own, fields)
		v.Mask = map[string]bool{}
		for _, rule := range rules {
			rule.apply(v, own, fields, in.open)
		}
	}
	d.Rules.values = append(d.Rules.values, candidates...)
	for _, rule := range rules {
		if rule.comment.IsValid() && !rule.matched {
			d.errs.At(rule.comment, "//decogen:%s %s", rule.verb(), rule.miss(candidates))
		}
	}
}

// apply applies the rule to v, which goes by the names own and holds fields.
// If v is open, it may hold other names at run time.
func (rule *maskRule) apply(v *model.Var, own, fields []string, open bool) {
	named := func(name string) bool { return name == rule.name || rule.redact && strings.EqualFold(name, rule.name) }
	whole, within := slices.ContainsFunc(own, named), slices.ContainsFunc(fields, named)
	rule.matched = rule.matched || whole || within
	if whole {
		v.Secret = rule.redact
		if !rule.redact && (open || secretType(v.Go)) {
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

// elem returns what a pointer, slice or array holds, or nil.
func elem(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Pointer:
		return t.Elem()
	case *types.Slice:
		return t.Elem()
	case *types.Array:
		return t.Elem()
	}
	return nil
}

func secretType(t types.Type) bool {
	switch t := t.(type) {
	case nil:
		return false
	case *types.Alias:
		return support.SecretName(t.Obj().Name()) || secretType(t.Rhs())
	case interface{ Obj() *types.TypeName }:
		return support.SecretName(t.Obj().Name())
	}
	return secretType(elem(t))
}

func isText(t types.Type) bool {
	for range 3 {
		if basic, ok := t.Underlying().(*types.Basic); ok {
			return basic.Info()&types.IsString != 0
		}
		if t = elem(t.Underlying()); t == nil {
			return false
		}
		if types.Identical(t, types.Typ[types.Byte]) {
			return true
		}
	}
	return false
}

// contents are the names that rendering a value can come across.
type contents struct {
	fields map[string]bool // Go names and JSON keys
	open   bool            // and more, known only at run time
	seen   map[types.Type]bool
}

func (c *contents) add(t types.Type) {
	if t == nil || c.seen[t] {
		return
	}
	c.seen[t] = true
	if method, _, _ := types.LookupFieldOrMethod(t, true, nil, "LogValue"); method != nil {
		c.open = true
	}
	switch under := t.Underlying().(type) {
	case *types.Interface:
		c.open = true
	case *types.Map:
		c.open = true
		c.add(under.Elem())
	case *types.Struct:
		for i := range under.NumFields() {
			field := under.Field(i)
			if field.Exported() {
				c.fields[field.Name()] = true
				if key, _, _ := strings.Cut(reflect.StructTag(under.Tag(i)).Get("json"), ","); key != "" && key != "-" {
					c.fields[key] = true
				}
			}
			if field.Exported() || field.Embedded() {
				c.add(field.Type())
			}
		}
	default:
		c.add(elem(under))
	}
}
