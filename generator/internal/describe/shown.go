package describe

import (
	"go/types"
	"regexp"
	"slices"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/internal/shown"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// named is a part of v that --show names.
type named struct {
	v   *model.Var
	way []*model.Part
}

// addresses matches the names of text that is likely to have a secret within it.
var addresses = regexp.MustCompile(`(?i)(dsn|url|uri|conn(ection)?str(ing)?|datasource(name)?)$`)

// show decides what is shown of the methods of the target, and of all that it follows.
func (d *Describer) show() {
	root := d.target
	root.Values = d.mode()
	var vars []*model.Var
	for _, t := range append([]*model.Target{root}, root.Followed...) {
		for _, m := range t.Methods {
			d.confide(m)
			if root.Values == model.ShowIDs {
				d.finder.AddIDs(t, m, d.Rules.Keys)
			}
			vars = append(append(vars, m.Params...), m.Values()...)
		}
	}
	for _, n := range d.named {
		if root.Values != model.ShowAll {
			d.finder.Add(n.v, n.way)
		}
	}
	root.Renders = root.Values == model.ShowAll || slices.ContainsFunc(vars, func(v *model.Var) bool { return shown.Renders(v.Shown) })
}

// mode returns the mode of --values, or the edition's default.
func (d *Describer) mode() model.Mode {
	switch {
	case d.Rules.Values != "":
		return d.Rules.Values
	case len(d.named) > 0 || d.Rules.has("show"):
		return d.Rules.Edition.ValuesWithShow
	}
	return d.Rules.Edition.Values
}

// confide finds the secrets among m's arguments, and what may quote them later.
func (d *Describer) confide(m *model.Method) {
	later := false
	for _, v := range m.Values() {
		v.MayQuote = v.Follows == nil && shown.MayQuote(v.Go, map[types.Type]bool{}) || shape.Has(v.Go, "Err")
		later = later || v.MayQuote || v.Follows != nil
	}
	for _, v := range m.Params {
		switch {
		case v.IsContext:
		case d.target.Values != model.ShowAll:
			v.Hidden = d.finder.Secrets(v)
			v.Confides = v.Hidden != nil
		case later || slices.ContainsFunc(m.Params, func(v *model.Var) bool { return v.Item().Func != nil }):
			_, open := secrets.Names(v.Go)
			v.Confides = v.Secret || v.SecretText || len(v.Beside) > 0 || open && !v.TakesBack && v.Tx < model.LikelyTx && !secrets.Untouched(v.Go) ||
				addresses.MatchString(v.Name) || d.finder.Holds(v)
		}
	}
}
