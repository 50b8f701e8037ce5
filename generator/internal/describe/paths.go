package describe

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/shown"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/shape"
)

// A pathRule is an entry of --attr or --show, or of their comments: a path from a
// parameter or result, perhaps after a method.
type pathRule struct {
	*Entry
	key, path string // key is what --attr calls it, if not its path
	near      string // why it came close to matching
	aliasOf   string // a method whose result it would match, if it named that method
}

func newPathRule(e *Entry) *pathRule {
	rule := &pathRule{Entry: e, path: e.Text}
	if key, path, renamed := strings.Cut(e.Text, "="); renamed && e.Flag == "attr" {
		rule.key, rule.path = key, path
	}
	what := map[string]string{"attr": "parameter", "show": "parameter, result"}[e.Flag]
	e.miss = func() string {
		return "--" + e.Flag + " " + e.Text + ": no method has such a " + what + " or field" + rule.near + aliasHint(rule.aliasOf, rule.path)
	}
	return rule
}

// paths applies to m the entries of --attr and --show, and its comments of those names.
func (d *Describer) paths(m *model.Method, comments []directive) {
	for _, rule := range d.Rules.paths {
		parts := strings.Split(rule.path, ".")
		for n := range min(len(parts), 3) { // how many of the parts name the method
			if n > 0 && !matchesMethod(strings.Join(parts[:n], "."), m) {
				continue
			}
			switch err := d.path(m, rule, parts[n:], n > 0); {
			case errors.Is(err, shown.ErrMissing):
				rule.near = ": " + err.Error()
			case errors.Is(err, errNoValue):
			case err != nil:
				d.fault(cmpPos(rule.Pos, m.Pos), "--%s %s: %w", rule.Flag, rule.Text, err)
				fallthrough
			default:
				rule.Matched = true
			}
		}
	}
	for _, c := range comments {
		if len(c.arguments) == 0 {
			d.fault(c.pos, "//decogen:%s needs the names of parameters, or of their fields", c.verb)
		}
		for _, text := range c.arguments {
			rule := newPathRule(&Entry{Flag: c.verb, Text: text})
			if err := d.path(m, rule, strings.Split(rule.path, "."), true); err != nil {
				d.fault(c.pos, "//decogen:%s %s: %w", c.verb, text, err)
			}
		}
	}
}

var errNoValue = errors.New("has no such parameter")

// path carries out rule, for the value of m at path. namesMethod is set if the rule is not for all methods.
func (d *Describer) path(m *model.Method, rule *pathRule, path []string, namesMethod bool) (err error) {
	vars := m.Params
	if rule.Flag != "attr" {
		vars = slices.DeleteFunc(slices.Concat(m.Params, m.Values()), func(v *model.Var) bool { return v.IsContext })
	}
	called := valuesCalled(vars, path[0], namesMethod || d.Rules.mayMeanAlias(rule.Entry, path[0]))
	if len(called) == 0 {
		if slices.Contains(keysOf(vars), path[0]) {
			rule.aliasOf = m.Key
		}
		return fmt.Errorf("%s %w%s", m.Label, errNoValue, diag.Hint(path[0], keysOf(vars)))
	}
	for _, v := range called { // in Get(user string) *User, only the result has user.Email
		if err = d.pathFrom(m, v, rule, path); !errors.Is(err, shown.ErrMissing) {
			break
		}
	}
	return err
}

// pathFrom is path for the value v, at which path starts.
func (d *Describer) pathFrom(m *model.Method, v *model.Var, rule *pathRule, path []string) error {
	span := rule.Flag == "attr"
	way, err := d.root.finder.Follow(v, path[1:], span)
	switch {
	case err != nil:
		return err
	case way[len(way)-1].Value.Secret:
		return fmt.Errorf("%s of %s is a secret, which must not be %s; if it is none, add --reveal",
			strings.Join(path, "."), m.Label, map[bool]string{true: "on a span", false: "shown"}[span])
	case span:
		return spanAttr(m, cmp.Or(rule.key, strings.Join(path, ".")), way)
	}
	d.root.finder.Reveal(v, way, m.Name)
	d.root.named = append(d.root.named, named{v, way})
	return nil
}

// spanAttr adds to m the attribute at the end of way.
func spanAttr(m *model.Method, name string, way []*model.Part) error {
	attr := model.SpanAttr{Name: name, Value: way[len(way)-1].Value}
	for _, part := range way {
		attr.Needs = append(attr.Needs, part.Needs...)
	}
	v := attr.Value
	if shape.IsPointer(v.Go) || shape.IsInterface(v.Go) {
		attr.Needs = append(attr.Needs, v.Ident)
	}
	switch elem := shape.Elem(v.Go); {
	case shape.IsPointer(v.Go) && fitsSpan(shape.Pointee(v.Go)) && !shape.Has(v.Go, "String"):
		v.Ident, v.Go = "*"+v.Ident, shape.Pointee(v.Go)
	case !fitsSpan(v.Go) && (elem == nil || !types.Identical(v.Go.Underlying(), types.NewSlice(elem)) || !fitsSpanList(elem)):
		return fmt.Errorf("%s of %s is a %s; name a string, number or bool, a slice of those, or a field that is one",
			way[len(way)-1].Path, m.Label, types.TypeString(v.Go, (*types.Package).Name))
	}
	if !slices.ContainsFunc(m.SpanAttrs, func(a model.SpanAttr) bool { return a.Name == attr.Name }) {
		m.SpanAttrs = append(m.SpanAttrs, attr)
	}
	return nil
}

func fitsSpan(t types.Type) bool { return shown.IsScalar(t) || shown.Prints(t) }

func fitsSpanList(elem types.Type) bool {
	return slices.ContainsFunc([]types.BasicKind{types.String, types.Bool, types.Int, types.Int64, types.Float64},
		func(kind types.BasicKind) bool { return types.Identical(elem, types.Typ[kind]) })
}
