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
			maskByOwner(m)
			d.confide(m)
			vars = append(append(vars, m.Params...), m.Values()...)
		}
		if root.Values == model.ShowIDs {
			d.finder.AddIDs(t, d.Rules.Keys)
		}
	}
	for _, n := range d.named {
		if root.Values != model.ShowAll {
			d.finder.Add(n.v, n.way)
		}
	}
	if root.Edition.ShowsFilledIDs {
		for _, t := range append([]*model.Target{root}, root.Followed...) {
			d.finder.AddFilled(t, root.Values)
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

// maskByOwner masks the values that the name of m makes secret, as AddCard does its number. It
// comes after the paths of --show, --attr and --entity, since those may name such a value.
func maskByOwner(m *model.Method) {
	for _, v := range slices.Concat(m.Params, m.Values()) {
		if _, revealed := v.Mask[v.Name]; !revealed && secrets.ByOwner(m.Name, v.Name, v.Go) {
			v.Secret, v.HoldsSecret = true, true
		}
	}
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
			v.Confides = d.mayHoldSecret(m, v)
		}
	}
}

// mayHoldSecret reports whether anything in v, an argument of m, may be masked when all of it is rendered.
func (d *Describer) mayHoldSecret(m *model.Method, v *model.Var) bool {
	isKnownTo := shown.MayBeMasked(v) || d.finder.Holds(v)
	return isKnownTo || addresses.MatchString(v.Name) || hasUnknownContents(m, v)
}

// hasUnknownContents reports whether v is data with names that only a running program can see,
// as a map is. A transaction or a followed value is no data.
func hasUnknownContents(m *model.Method, v *model.Var) bool {
	isHandle := v.TakesBack || m.TxnessOf(v) >= model.LikelyTx || secrets.Untouched(v.Go)
	_, open := secrets.Names(v.Go)
	return open && !isHandle
}
