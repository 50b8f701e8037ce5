// Package text makes kinds of text templates.
package text

import (
	"bytes"
	"errors"
	"go/parser"
	"go/scanner"
	"go/token"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"text/template"
	"text/template/parse"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/scaffold"
)

// A textTemplate is a kind that is written with text/template.
type textTemplate struct {
	path   string
	parsed *template.Template
	vars   map[string]string
}

// Parse makes a kind of the template at path, whose content is src.
func Parse(path string, src []byte, vars map[string]string) (scaffold.Kind, error) {
	t := &textTemplate{path: path, vars: vars}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	text, ok := emit.Decode(src)
	if !ok {
		return scaffold.Kind{}, diag.At(t.at(0), "the template is not UTF-8 text; save it as UTF-8")
	}
	parsed, err := template.New(templateName).Option("missingkey=error").Funcs(library()).Funcs((&run{}).helpers()).Parse(text)
	if err != nil {
		return scaffold.Kind{}, t.fault(err)
	}
	for _, block := range parsed.Templates() {
		markLines(block.Root, text)
	}
	t.parsed = parsed
	kind := scaffold.Kind{Name: name, Build: t.build}
	if parsed.Lookup("follow") != nil {
		kind.Follows = scaffold.FollowAll
	}
	return kind, nil
}

const templateName = "TEMPLATE"

func (t *textTemplate) at(line int) token.Position {
	return token.Position{Filename: t.path, Line: line}
}

var templateError = regexp.MustCompile(`(?s)^template: ` + templateName + `:(\d+)(?::\d+)?: (?:executing "[^"]*" )?(.*)`)

// fault gives an error of text/template the usual form.
func (t *textTemplate) fault(err error) error {
	match := templateError.FindStringSubmatch(err.Error())
	if match == nil {
		return diag.At(t.at(0), "%w", err)
	}
	line, _ := strconv.Atoi(match[1]) // it is all digits
	message := strings.NewReplacer(templateName+":", "line ", "*text.template", "", "text.template", "").Replace(match[2])
	return diag.At(t.at(line), "%s", names.Plain(message))
}

// lineMark is how output carries the number of the template line that it is from.
var lineMark = regexp.MustCompile("\x00(\\d+)\x00")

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

func (t *textTemplate) build(d *scaffold.Decorator) {
	run := &run{d: d, data: newTemplateTarget(d, t.vars)}
	fail := func(err error) { d.Errorf(token.Position{}, "%w", err) }
	parsed, err := t.parsed.Clone()
	if err != nil {
		fail(t.fault(err))
		return
	}
	parsed.Funcs(run.helpers())

	// expand runs a block, whose output must be Go once put between before and after.
	expand := func(block, before, after string) string {
		var out strings.Builder
		if parsed.Lookup(block) == nil {
			return ""
		}
		run.inWrap = block == "wrap"
		if err := parsed.ExecuteTemplate(&out, block, run.data); err != nil {
			fail(t.fault(err))
			return ""
		}
		output := lineMark.ReplaceAllString(out.String(), "")
		if err := t.check(out.String(), before, after, d); err != nil {
			fail(err)
			return ""
		}
		return strings.TrimSpace(output)
	}
	if summary := expand("doc", "/*", "*/"); summary != "" {
		d.Summarize(strings.TrimSuffix(summary, "."))
	}
	if fields := expand("options", "type _ struct {", "}"); fields != "" {
		d.Options(Id(fields))
	}
	if fields := expand("state", "type _ struct {", "}"); fields != "" {
		d.Field("state", Struct(Id(fields)), nil)
	}
	if statements := expand("wrap", "func _() {", "}"); statements != "" {
		d.Setup(Id(statements))
	}
	// The "var" makes an import declaration an error: imports go through the helper.
	d.Declare(Id(expand(templateName, "var _ int;", "")))
}

// check parses marked output, and notes where each line of it came from.
func (t *textTemplate) check(marked, before, after string, d *scaffold.Decorator) error {
	lines := strings.Split(marked, "\n")
	from, current := make([]int, len(lines)), 1
	for i, line := range lines {
		// Marks part the line into numbers and text. The first text decides.
		parts := strings.Split(line, "\x00")
		for n := 1; n < len(parts) && strings.TrimSpace(parts[n-1]) == ""; n += 2 {
			current, _ = strconv.Atoi(parts[n]) // it is all digits
		}
		from[i], lines[i] = current, lineMark.ReplaceAllString(line, "")
		d.Origin(lines[i], t.at(current))
	}
	_, err := parser.ParseFile(token.NewFileSet(), "", "package p;"+before+strings.Join(lines, "\n")+"\n"+after, parser.SkipObjectResolution)
	var faults scanner.ErrorList
	if !errors.As(err, &faults) {
		return err
	}
	i := min(faults[0].Pos.Line, len(lines)) - 1
	for i > 0 && strings.TrimSpace(lines[i]) == "" {
		i--
	}
	message := faults[0].Msg
	if strings.Contains(message, "imports must appear") {
		message = `write {{import "path"}} where the package is used, in place of an import declaration`
	}
	return diag.At(t.at(from[i]), "the output is not Go: %s\n\t%s", names.Plain(message), names.Plain(strings.TrimSpace(lines[i])))
}
