package templates

import (
	"go/token"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/names"
)

// A Draft is a generated file whose names are not yet settled. It is the
// generator's business, and not part of the supported API.
type Draft struct {
	Source string
	Notes  []string

	origins map[string]token.Position // of the lines that templates wrote
}

// Origin returns where a template wrote a line of the finished file, if one did.
func (d *Draft) Origin(line string) token.Position { return d.origins[squeeze(line)] }

func squeeze(line string) string { return strings.Join(strings.Fields(names.Plain(line)), "") }

// file is a generated file in the making.
type file struct {
	Draft
	code    *File
	private names.Scope // its unexported top-level names, and the helpers'
	errs    diag.List
}

// Render drafts a file with a decorator of each kind for each target. It is
// the generator's business, and not part of the supported API.
func Render(targets []*model.Target, kinds []Kind) (*Draft, error) {
	f := &file{code: NewFile("draft"), private: emit.HelperNames()}
	f.code.NoFormat, f.origins = true, map[string]token.Position{}
	for _, t := range targets {
		s := newStack(f, t)
		s.declareTarget()
		s.declareChain()
		for _, kind := range kinds {
			d := newDecorator(s, kind)
			kind.Build(d)
			d.write()
		}
		s.declareOptional()
	}
	var source strings.Builder
	f.errs.Add(f.code.Render(&source))
	f.Source = join(source.String())
	return &f.Draft, f.errs.Err()
}

// declare adds a top-level declaration.
func (f *file) declare(code ...Code) {
	f.code.Line()
	f.code.Add(code...)
}

// id writes a piece of the model.
func id(code model.Code) *Statement { return Id(string(code)) }

// doc writes a comment, wrapping each of the paragraphs. Declarations follow
// it in the same statement.
func doc(paragraphs ...string) *Statement {
	var lines []string
	for _, paragraph := range paragraphs {
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, wrap(paragraph)...)
	}
	return commentLines(lines)
}

func wrap(paragraph string) (lines []string) {
	for word := range strings.FieldsSeq(paragraph) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < 77 {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func commentLines(lines []string) *Statement {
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

func join(rendered string) string { return strings.ReplaceAll(rendered, joint+" ", "") }

// column writes a composite literal's elements, one a line.
func column(elements ...Code) *Statement {
	return Custom(Options{Open: "{", Close: "}", Separator: ",", Multi: true}, elements...)
}

func contextType() *Statement  { return Qual("context", "Context") }
func durationType() *Statement { return Qual("time", "Duration") }
func predicateType() *Statement {
	return Func().Params(Error()).Bool()
}
