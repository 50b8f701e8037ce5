// Package code writes the small pieces of Go that kinds and their scaffold share.
package code

import (
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

// Of writes a piece of the model.
func Of(code model.Code) *Statement { return Id(string(code)) }

// Pkg is Qual for code that may be rendered apart from its file.
func Pkg(path, name string) *Statement { return Id(names.Package(path, "") + "." + name) }

// Doc writes a comment, wrapping each of the paragraphs. Declarations follow
// it in the same statement.
func Doc(paragraphs ...string) *Statement {
	var lines []string
	for _, paragraph := range paragraphs {
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, Wrap(paragraph)...)
	}
	return CommentLines(lines)
}

// Wrap breaks a paragraph into the lines of a comment.
func Wrap(paragraph string) (lines []string) {
	for word := range strings.FieldsSeq(paragraph) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < 77 {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// CommentLines is Doc for lines that are broken already.
func CommentLines(lines []string) *Statement {
	if len(lines) == 0 {
		return Null()
	}
	var text strings.Builder
	for _, line := range lines {
		if line != "" && line[0] != '\t' {
			line = " " + line
		}
		text.WriteString("//" + line + "\n")
	}
	return Id(text.String() + joint)
}

// joint takes away the space that jennifer puts after it. gofmt treats a comment
// as documentation only if the declaration starts its line.
const joint = "\x01"

// Join finishes what jennifer has rendered.
func Join(rendered string) string { return strings.ReplaceAll(rendered, joint+" ", "") }

// Column writes a composite literal's elements, one a line.
func Column(elements ...Code) *Statement {
	return Custom(Options{Open: "{", Close: "}", Separator: ",", Multi: true}, elements...)
}

// Literal writes the braces of a composite literal, with one element a line if there are several.
func Literal(elements ...Code) *Statement {
	if len(elements) > 2 {
		return Column(elements...)
	}
	return Values(elements...)
}

// CallWithList writes a call of function with first and then list, one a line if they are several.
func CallWithList(function, first Code, list []Code) *Statement {
	if len(list) <= 2 {
		return Add(function).Call(append([]Code{first}, list...)...)
	}
	return Src("$($,\n$,\n)", function, first, Custom(Options{Separator: ",\n"}, list...))
}

// Lines writes statements as one.
func Lines(statements ...Code) *Statement { return Custom(Options{Separator: "\n"}, statements...) }

// Keyed writes an element of a struct literal.
func Keyed(field string, value Code) *Statement { return Id(field).Op(":").Add(value) }

// NotNil writes the condition that value is not nil.
func NotNil(value Code) *Statement { return Add(value).Op("!=").Nil() }

// IsNil writes the condition that value is nil.
func IsNil(value Code) *Statement { return Add(value).Op("==").Nil() }

// All writes the condition that each of conditions holds.
func All(conditions ...Code) *Statement { return Custom(Options{Separator: " && "}, conditions...) }

// Not writes the opposite of condition.
func Not(condition Code) *Statement {
	text := Text(condition)
	switch value, isNilCheck := strings.CutSuffix(text, " != nil"); {
	case strings.Contains(text, " || ") || strings.Contains(text, " && ") || strings.Contains(text, " > "):
		return Op("!").Parens(condition)
	case isNilCheck:
		return IsNil(Id(value))
	}
	return Op("!").Add(condition)
}

// Either writes the condition that one of conditions holds.
func Either(conditions ...Code) *Statement { return Custom(Options{Separator: " || "}, conditions...) }

// Context writes the type context.Context.
func Context() *Statement { return Pkg("context", "Context") }

// Duration writes the type time.Duration.
func Duration() *Statement { return Pkg("time", "Duration") }

// Attrs writes the type []slog.Attr.
func Attrs() *Statement { return Index().Add(Pkg("log/slog", "Attr")) }

// Predicate writes the type func(error) bool.
func Predicate() *Statement { return Func().Params(Error()).Bool() }

// Hook writes the type of a function of a call's context and method, and params.
func Hook(params ...Code) *Statement {
	return Func().Params(append([]Code{Id("ctx").Add(Context()), Id("method").String()}, params...)...)
}

// Text renders a piece of code by itself.
func Text(piece Code) string {
	f := NewFile("p")
	f.NoFormat = true
	const start = "/*start*/"
	f.Id(start).Add(piece)
	_, rendered, _ := strings.Cut(Join(f.GoString()), start)
	return strings.TrimSpace(rendered)
}

// FromOptions writes the braces of a struct literal that has the named options.
func FromOptions(names ...string) Code {
	fields := make([]Code, len(names))
	for i, name := range names {
		fields[i] = Keyed(name, Id("o").Dot(name))
	}
	if len(fields) > 3 {
		return Column(fields...)
	}
	return Values(fields...)
}
