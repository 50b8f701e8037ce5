package describe

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// A directive is a "//decogen:verb arguments" comment.
type directive struct {
	pos       token.Position
	verb      string
	arguments []string
}

var (
	verbs = []string{"skip", "redact", "reveal", "cache", "invalidate"}
	// A space after the slashes is accepted: ignoring the line could leak a secret.
	directiveLine = regexp.MustCompile(`^(?://|/\*)\s*decogen:(\S*)(.*)`)
)

func (d *Describer) directives(groups []*ast.CommentGroup) (found []directive) {
	for _, group := range groups {
		for _, comment := range group.List {
			if match := directiveLine.FindStringSubmatch(strings.TrimSuffix(comment.Text, "*/")); match != nil {
				text, _, _ := strings.Cut(match[2], " //") // a remark may follow
				arguments := strings.Fields(strings.ReplaceAll(text, ",", " "))
				if match[1] == "" && (len(arguments) == 0 || !slices.Contains(verbs, arguments[0])) {
					continue // prose
				}
				if match[1] == "" {
					match[1], arguments = arguments[0], arguments[1:]
				}
				found = append(found, directive{d.Program.Position(comment.Pos()), match[1], arguments})
			}
		}
	}
	return found
}

// doc returns the method's comment, without directives.
func (d *Describer) doc(src declared) string {
	for _, obj := range src.objects {
		for _, group := range d.Program.Comments(obj) {
			kept := slices.DeleteFunc(slices.Clone(group.List), func(c *ast.Comment) bool {
				return directiveLine.MatchString(c.Text) || strings.Contains(c.Text, "+build")
			})
			if text := strings.TrimSpace((&ast.CommentGroup{List: kept}).Text()); text != "" {
				return text
			}
		}
	}
	return ""
}

// apply carries out the flags and the comments that concern m.
func (d *Describer) apply(m *model.Method, src declared) {
	masks := d.Rules.apply(m)
	for _, obj := range src.objects {
		for _, c := range d.directives(d.Program.Comments(obj)) {
			switch c.verb {
			case "skip":
				d.skip(m, c)
			case "redact", "reveal":
				if len(c.arguments) == 0 {
					d.errs.At(c.pos, "//decogen:%s needs the names of parameters, results or fields", c.verb)
				}
				for _, name := range c.arguments {
					masks = append(masks, &maskRule{method: m.Name, name: name, redact: c.verb == "redact", comment: c.pos})
				}
			case "cache", "invalidate":
				if len(c.arguments) > 0 {
					d.errs.At(c.pos, "//decogen:%s takes no arguments", c.verb)
				}
				m.Cached, m.Invalidates = m.Cached || c.verb == "cache", m.Invalidates || c.verb == "invalidate"
			default:
				d.errs.At(c.pos, "unknown directive //decogen:%s%s", c.verb, diag.Hint(c.verb, verbs))
			}
		}
	}
	d.secrets(m, src, masks)
}

func (d *Describer) skip(m *model.Method, c directive) {
	kinds := c.arguments
	if len(kinds) == 0 {
		kinds = d.Rules.Kinds
	}
	for _, kind := range kinds {
		if !slices.Contains(d.Rules.Known, kind) {
			d.errs.At(c.pos, "//decogen:skip: unknown kind %s%s", kind, diag.Hint(kind, d.Rules.Known))
		}
		m.Skipped[kind] = true
	}
}

// strayDirectives reports directives in obj's declaration that are on no method.
func (d *Describer) strayDirectives(obj types.Object, methods []declared) {
	if d.errs.Err() != nil && len(methods) == 0 {
		return
	}
	attached := map[*ast.CommentGroup]bool{}
	for _, m := range methods {
		for _, fn := range m.objects {
			for _, group := range d.Program.Comments(fn) {
				attached[group] = true
			}
		}
	}
	stray := slices.DeleteFunc(d.Program.CommentsWithin(obj), func(g *ast.CommentGroup) bool { return attached[g] })
	for _, c := range d.directives(stray) {
		d.errs.At(c.pos, "//decogen:%s is not on a method; put it directly above one, or use the flag", c.verb)
	}
}
