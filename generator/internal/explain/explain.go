// Package explain says in words what decorators will do.
package explain

import (
	"fmt"
	"go/types"
	"io"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/templates/scaffold"
)

// Target writes what kinds do with each method of t, and of what it follows.
// shows is set if one of them renders values.
func Target(w io.Writer, t *model.Target, kinds []string, verdicts map[*model.Method][]scaffold.Verdict, shows bool) {
	fmt.Fprintf(w, "%s: %s, with %s\n", diag.Where(t.Pos), t.Declared, strings.Join(kinds, ", "))
	for _, target := range append([]*model.Target{t}, t.Followed...) {
		for _, m := range target.Methods {
			if target != t && len(verdicts[m]) == 0 {
				continue
			}
			fmt.Fprintf(w, "\n  %s\n", m.Label+standsFor(m))
			line := func(key string, items ...string) {
				if len(items) > 0 && items[0] != "" {
					fmt.Fprintf(w, "    %-10s %s\n", key, strings.Join(items, ", "))
				}
			}
			line("context", context(m))
			line("judged", judgements(m)...)
			actions(line, kinds, verdicts[m])
			if shows {
				values(line, m)
			}
			line("follows", followed(slices.Concat(m.Params, m.Results))...)
			for _, v := range m.Escapes {
				line("escapes", fmt.Sprintf("the %s in %s is not decorated; see --follow", t.Declared, v.Name))
			}
		}
	}
}

func standsFor(m *model.Method) string {
	if m.StandsFor != nil {
		return ", as " + m.Name
	}
	return ""
}

func context(m *model.Method) string {
	switch {
	case m.Context != nil:
		return m.Context.Name
	case m.Carrier == nil:
		return "none"
	case m.CarrierIsContext && !m.CarrierDerives:
		return m.Carrier.Name + " (it cannot be replaced)"
	case m.CarrierIsContext:
		return m.Carrier.Name
	case !m.CarrierDerives:
		return m.Carrier.Name + ".Context() (it cannot be replaced)"
	}
	return m.Carrier.Name + ".Context()"
}

func judgements(m *model.Method) (words []string) {
	for _, j := range []struct {
		holds bool
		words string
	}{
		{m.Advances, "advances"}, {m.Ends, "ends"}, {m.CallsBack, "calls back"}, {m.ReadsStream, "io.EOF is a signal"},
		{m.Stream != nil, "returns a stream that is watched"},
	} {
		if j.holds {
			words = append(words, j.words)
		}
	}
	return words
}

// actions writes the kinds that apply, and then the others by their reason.
func actions(line func(string, ...string), kinds []string, verdicts []scaffold.Verdict) {
	var applied, reasons []string
	byReason := map[string][]string{}
	for _, kind := range kinds {
		v := scaffold.Verdict{Remark: "it does not follow here"}
		if i := slices.IndexFunc(verdicts, func(v scaffold.Verdict) bool { return v.Kind == kind }); i >= 0 {
			v = verdicts[i]
		}
		switch {
		case v.Applies && v.Remark != "":
			applied = append(applied, kind+" ("+v.Remark+")")
		case v.Applies:
			applied = append(applied, kind)
		default:
			if v.Remark == "it is excluded from "+kind {
				v.Remark = "it is excluded"
			}
			if byReason[v.Remark] == nil {
				reasons = append(reasons, v.Remark)
			}
			byReason[v.Remark] = append(byReason[v.Remark], kind)
		}
	}
	line("applies", applied...)
	for _, reason := range reasons {
		line("skips", strings.Join(byReason[reason], ", ")+": "+reason)
	}
}

func values(line func(string, ...string), m *model.Method) {
	var survey secrets.Survey
	for _, v := range slices.Concat(m.Params, m.Values()) {
		if !v.IsContext {
			survey.Add(v)
		}
	}
	line("masked", survey.Masked...)
	line("type only", survey.ByType...)
	line("reads maps", survey.Maps...)
}

func followed(vars []*model.Var) (found []string) {
	for _, v := range vars {
		switch f := v.Item().Func; {
		case v.Follows != nil:
			found = append(found, types.TypeString(v.Follows.Go, func(*types.Package) string { return "" })+" in "+v.Name)
		case f != nil:
			for _, inner := range followed(slices.Concat(f.Params, f.Results)) {
				name, _, _ := strings.Cut(inner, " in ")
				found = append(found, name+" in "+v.Name)
			}
		}
	}
	return found
}
