package explain

import (
	"fmt"
	"go/types"
	"io"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

// Write writes t for people.
func (t Target) Write(w io.Writer) {
	fmt.Fprintf(w, "%s: %s, with %s\n", diag.Where(t.Pos), t.Declared, strings.Join(t.Kinds, ", "))
	line := func(key string, items ...string) {
		if len(items) > 0 && items[0] != "" {
			fmt.Fprintf(w, "    %-10s %s\n", key, strings.Join(items, ", "))
		}
	}
	for _, e := range t.Methods() {
		m := e.of
		fmt.Fprintf(w, "\n  %s\n", m.Label+standsFor(m))
		line("role", fmt.Sprintf("%s (%s)", m.Role, m.Source))
		line("rule", rule(m))
		line("context", context(m))
		line("facts", facts(m)...)
		line("begins", e.Transaction.String())
		e.actions(line, t.Kinds)
		line("shown", e.Shown...)
		line("filled in", e.Filled...)
		line("masked", e.Masked...)
		line("omitted", e.Omitted...)
		line("type only", e.survey.ByType...)
		line("unknown", e.survey.Unknown...)
		line("reads maps", e.survey.Maps...)
		line("follows", followed(slices.Concat(m.Params, m.Results))...)
		for _, v := range m.Escapes {
			line("escapes", fmt.Sprintf("the %s in %s is not decorated; see --follow", t.Declared, v.Name))
		}
	}
}

// rule names the rule that guessed m's role, or returns "".
func rule(m *model.Method) string {
	switch {
	case m.Rule == "":
		return ""
	case m.Sure:
		return m.Rule + " (sure)"
	}
	return m.Rule + " (not sure)"
}

func facts(m *model.Method) (words []string) {
	add := func(holds bool, fact string) {
		if holds {
			words = append(words, fact)
		}
	}
	add(m.TakesCallback(), "calls back")
	add(m.Stream != nil, "returns a stream that is watched")
	add(m.EOF, "io.EOF is a signal")
	for _, signal := range m.Signals {
		add(m.CanFail(), names.Plain(string(signal))+" is a signal")
	}
	for _, errorType := range m.SignalTypes {
		add(m.CanFail(), "an error of type "+names.Plain(string(errorType))+" is a signal")
	}
	for _, picks := range m.SignalFuncs {
		add(m.CanFail(), "an error that "+names.Plain(string(picks))+" accepts is a signal")
	}
	for _, fails := range m.Fails {
		add(true, names.Plain(string(fails))+" says whether its result is a failure")
	}
	for _, place := range m.TxArguments {
		path := strings.Join(append([]string{place.Var.Name}, place.Fields...), ".")
		add(place.Hidden, path+" may hold a transaction")
		add(!place.Hidden && (place.Is >= model.LikelyTx || len(place.From) > 0), path+" may be a transaction")
	}
	return words
}

// actions writes the kinds that apply, and then the others by their reason.
func (e Method) actions(line func(string, ...string), kinds []string) {
	var applied, reasons []string
	byReason := map[string][]string{}
	for _, kind := range kinds {
		switch reason, skips := e.Skips[kind]; {
		case skips:
			if byReason[reason] == nil {
				reasons = append(reasons, reason)
			}
			byReason[reason] = append(byReason[reason], kind)
		case e.Remarks[kind] != "":
			applied = append(applied, kind+" ("+e.Remarks[kind]+")")
		default:
			applied = append(applied, kind)
		}
	}
	line("applies", applied...)
	for _, reason := range reasons {
		line("skips", strings.Join(byReason[reason], ", ")+": "+reason)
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
