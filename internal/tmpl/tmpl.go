// Package tmpl traces errors and output back to the lines of a text template.
package tmpl

import (
	"bytes"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"strconv"
	"strings"
	"text/template"
	"text/template/parse"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/names"
)

// Name is what a template must be parsed under.
const Name = "TEMPLATE"

// A File is a template's file.
type File struct{ Path, Text string }

// Read decodes src, the content of the template at path.
func Read(path string, src []byte) (File, error) {
	text, ok := emit.Decode(src)
	if !ok {
		return File{}, diag.At(token.Position{Filename: path}, "the template is not UTF-8 text; save it as UTF-8")
	}
	return File{path, text}, nil
}

// At returns the position of a line.
func (f File) At(line int) token.Position { return token.Position{Filename: f.Path, Line: line} }

var templateError = regexp.MustCompile(`(?s)^template: ` + Name + `:(\d+)(?::\d+)?: (?:executing "[^"]*" )?(.*)`)

// Fault gives an error of text/template the usual form. The names of the data's types
// lose their prefix.
func (f File) Fault(err error, prefix string) error {
	match := templateError.FindStringSubmatch(err.Error())
	if match == nil {
		return diag.At(f.At(0), "%w", err)
	}
	line, _ := strconv.Atoi(match[1]) // it is all digits
	return diag.At(f.At(line), "%s", names.Plain(strings.NewReplacer(Name+":", "line ", "*"+prefix, "", prefix, "").Replace(match[2])))
}

// lineMark is how output carries the number of the template line that it is from.
var lineMark = regexp.MustCompile("\x00(\\d+)\x00")

// Mark makes parsed, which is f, put a lineMark on each line of its output.
func (f File) Mark(parsed *template.Template) {
	for _, block := range parsed.Templates() {
		markLines(block.Root, f.Text)
	}
}

// markLines puts a lineMark on each line of each piece of text below node.
func markLines(node parse.Node, text string) {
	branch := func(b *parse.BranchNode) {
		markLines(b.List, text)
		markLines(b.ElseList, text)
	}
	switch n := node.(type) {
	case *parse.ListNode:
		if n != nil {
			for _, child := range n.Nodes {
				markLines(child, text)
			}
		}
	case *parse.IfNode:
		branch(&n.BranchNode)
	case *parse.RangeNode:
		branch(&n.BranchNode)
	case *parse.WithNode:
		branch(&n.BranchNode)
	case *parse.TextNode:
		first := 1 + strings.Count(text[:n.Pos], "\n")
		lines := bytes.Split(n.Text, []byte("\n"))
		for i, line := range lines {
			lines[i] = append([]byte("\x00"+strconv.Itoa(first+i)+"\x00"), line...)
		}
		n.Text = bytes.Join(lines, []byte("\n"))
	}
}

// An Output is what a marked template wrote.
type Output struct {
	Lines []string
	From  []token.Position // of each line
}

// Unmark takes the marks out of what f wrote.
func (f File) Unmark(marked string) Output {
	out, current := Output{Lines: strings.Split(marked, "\n")}, 1
	for i, line := range out.Lines {
		// Marks part the line into numbers and text. The first text decides.
		parts := strings.Split(line, "\x00")
		for n := 1; n < len(parts) && strings.TrimSpace(parts[n-1]) == ""; n += 2 {
			current, _ = strconv.Atoi(parts[n]) // it is all digits
		}
		out.From, out.Lines[i] = append(out.From, f.At(current)), lineMark.ReplaceAllString(line, "")
	}
	return out
}

func (o Output) String() string { return strings.Join(o.Lines, "\n") }

// Parse parses the output, which must be Go once it is put between before and after.
// The lines of the file are those of the output. advise may reword what is wrong.
func (o Output) Parse(fset *token.FileSet, before, after string, advise func(string) string) (*ast.File, error) {
	file, err := parser.ParseFile(fset, "", "package p;"+before+o.String()+"\n"+after, parser.SkipObjectResolution)
	var faults scanner.ErrorList
	if !errors.As(err, &faults) {
		return file, err
	}
	i := min(faults[0].Pos.Line, len(o.Lines)) - 1
	for i > 0 && strings.TrimSpace(o.Lines[i]) == "" {
		i--
	}
	return nil, diag.At(o.From[i], "the output is not Go: %s\n\t%s", names.Plain(advise(faults[0].Msg)), names.Plain(strings.TrimSpace(o.Lines[i])))
}
