package gowrap

import (
	"slices"
	"strings"
)

// The types here are what a template sees. Templates compare their text, so each space counts.

// Inputs is the top of the data.
type Inputs struct {
	Interface Interface
	Vars      map[string]any
	Imports   []string
}

// Import writes an import declaration of Imports and paths.
func (in *Inputs) Import(paths ...string) string {
	var entries []string
	for _, entry := range slices.Concat(in.Imports, paths) {
		alias, path := "", strings.TrimSpace(entry)
		if before, after, aliased := strings.Cut(path, " "); aliased {
			alias, path = strings.Trim(before, `"`)+" ", strings.TrimSpace(after)
		}
		if path != "" {
			entries = append(entries, alias+`"`+strings.Trim(path, `"`)+`"`)
		}
	}
	slices.Sort(entries)
	return "import (\n" + strings.Join(slices.Compact(entries), "\n") + ")\n"
}

// Interface is the interface to wrap.
type Interface struct {
	Name, Type string
	Generics   struct{ Types, Params string }
	Methods    map[string]Method
}

// A Method is one of its methods.
type Method struct {
	Name                         string
	Doc, Comment                 []string
	Params, Results              List
	AcceptsContext, ReturnsError bool
}

func (m Method) HasParams() bool         { return len(m.Params) > 0 }
func (m Method) HasResults() bool        { return len(m.Results) > 0 }
func (m Method) Signature() string       { return "(" + m.Params.String() + ") (" + m.Results.String() + ")" }
func (m Method) Declaration() string     { return m.Name + m.Signature() }
func (m Method) Call() string            { return m.Name + "(" + m.Params.Pass() + ")" }
func (m Method) ParamsNames() string     { return m.Params.names("") }
func (m Method) ResultsNames() string    { return m.Results.names("") }
func (m Method) ParamsStruct() string    { return m.Params.structure("") }
func (m Method) ParamPtrsStruct() string { return m.Params.structure("*") }
func (m Method) ResultsStruct() string   { return m.Results.structure("") }
func (m Method) ParamsMap() string       { return m.Params.byName() }
func (m Method) ResultsMap() string      { return m.Results.byName() }

// Pass makes the call on what prefix writes, and returns.
func (m Method) Pass(prefix string) string {
	if m.HasResults() {
		return "return " + prefix + m.Call()
	}
	return prefix + m.Call() + "\nreturn"
}

// ReturnStruct returns the results from the fields of the struct called name.
func (m Method) ReturnStruct(name string) string {
	return strings.TrimSpace("return " + m.Results.names(name+"."))
}

// A List is parameters or results.
type List []Item

func (l List) String() string {
	return l.join(", ", func(item Item) string { return item.Name + " " + item.Type })
}
func (l List) Pass() string { return l.join(", ", Item.Pass) }

func (l List) names(prefix string) string {
	return l.join(", ", func(item Item) string { return prefix + item.Name })
}

func (l List) structure(prefix string) string {
	return "struct{\n" + l.join("\n ", func(item Item) string {
		if item.Variadic {
			item.Type = "[]" + strings.TrimPrefix(item.Type, "...")
		}
		return item.Name + " " + prefix + item.Type
	}) + "}"
}

func (l List) byName() string {
	return "map[string]interface{}{\n" + l.join(",\n ", func(item Item) string { return `"` + item.Name + `": ` + item.Name }) + "}"
}

func (l List) join(separator string, write func(Item) string) string {
	texts := make([]string, len(l))
	for i, item := range l {
		texts[i] = write(item)
	}
	return strings.Join(texts, separator)
}

// An Item is a parameter or result. Doc and Comment are always empty.
type Item struct {
	Doc, Comment []string
	Name, Type   string
	Variadic     bool
}

// Pass writes the item as an argument.
func (item Item) Pass() string {
	if item.Variadic {
		return item.Name + "..."
	}
	return item.Name
}
