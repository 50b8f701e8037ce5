package describe

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// A directive is a "//decogen:verb arguments" comment.
type directive struct {
	pos       token.Position
	verb      string
	arguments []string
	text      string // the arguments as written
}

var (
	// These count after "decogen: " too. The rest may well start a sentence there.
	spacedVerbs = []string{"skip", "redact", "reveal", "cache", "invalidate"}
	verbs       = append(slices.Clip(spacedVerbs), "role", "force", "stream", "attr", "show", "meta", "entity")
	// A space after the slashes is accepted: ignoring the line could leak a secret.
	directiveLine = regexp.MustCompile(`^(?://|/\*)\s*decogen:(\S*)(.*)`)
)

func (d *Describer) directives(groups []*ast.CommentGroup) (found []directive) {
	for _, group := range groups {
		for _, comment := range group.List {
			if match := directiveLine.FindStringSubmatch(strings.TrimSuffix(comment.Text, "*/")); match != nil {
				text, _, _ := strings.Cut(match[2], " //") // a remark may follow
				arguments := strings.Fields(strings.ReplaceAll(text, ",", " "))
				if match[1] == "" && (len(arguments) == 0 || !slices.Contains(spacedVerbs, arguments[0])) {
					continue // prose
				}
				if match[1] == "" {
					match[1], arguments = arguments[0], arguments[1:]
				}
				found = append(found, directive{d.Program.Position(comment.Pos()), match[1], arguments, text})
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
func (d *Describer) apply(m *model.Method, src declared, comments []directive) {
	wish := streamWish{rules: d.Rules.apply(m)}
	var masks []*maskRule
	var paths []directive
	for _, c := range comments {
		switch c.verb {
		case "role": // declare has read it
		case "skip":
			d.markKinds(m.Skipped, c)
		case "force":
			d.markKinds(m.Forced, c)
		case "redact", "reveal":
			if len(c.arguments) == 0 {
				d.fault(c.pos, "//decogen:%s needs the names of parameters, results or fields", c.verb)
			}
			for _, entry := range c.arguments {
				name, runTime := strings.CutPrefix(entry, runTimeMark)
				masks = append(masks, &maskRule{Entry: &Entry{Flag: c.verb, Pos: c.pos, From: FromFlag}, method: m.Name, name: name, runTime: runTime && name != "", comment: true})
			}
		case "cache", "invalidate", "stream":
			if len(c.arguments) > 0 {
				d.fault(c.pos, "//decogen:%s takes no arguments", c.verb)
			}
			m.Cached, m.Invalidates = m.Cached || c.verb == "cache", m.Invalidates || c.verb == "invalidate"
			if c.verb == "stream" {
				wish.comment = c.pos
			}
		case "attr", "show":
			paths = append(paths, c)
		case "entity":
			d.readEntityComment(m, c)
		case "meta":
			d.meta(m, c)
		default:
			d.fault(c.pos, "unknown directive //decogen:%s%s", c.verb, diag.Hint(c.verb, verbs))
		}
	}
	d.root.evictsNothing[m] = m.Skipped["cache"] // --only does not say that a write is harmless
	d.Rules.applyOnly(m)
	if len(wish.rules) > 0 || wish.comment.IsValid() {
		d.root.streams[m] = wish
	}
	d.secrets(m, src, masks)
	d.paths(m, paths)
}

// fault reports a mistake in a flag or comment.
func (d *Describer) fault(pos token.Position, format string, args ...any) {
	d.misdirected = true
	d.errs.At(pos, format, args...)
}

// markKinds marks the kinds that c names, or all of them.
func (d *Describer) markKinds(marked map[string]bool, c directive) {
	kinds := c.arguments
	if len(kinds) == 0 {
		kinds = d.Rules.Kinds
	}
	for _, kind := range kinds {
		if !slices.Contains(d.Rules.Known, kind) && (c.verb != "force" || !slices.Contains(d.Rules.Known, strings.TrimSuffix(kind, model.StreamSuffix))) {
			d.fault(c.pos, "//decogen:%s: unknown kind %s%s", c.verb, kind, diag.Hint(kind, d.Rules.Known))
		}
		marked[kind] = true
	}
}

var metaPair = regexp.MustCompile(`^\s*([^\s="]+)=("(?:[^"\\]|\\.)*"|[^\s"]*)(?:\s+|$)`)

// meta reads key=value pairs, whose values may be Go strings.
func (d *Describer) meta(m *model.Method, c directive) {
	for rest := c.text; ; {
		match := metaPair.FindStringSubmatch(rest)
		if match == nil {
			d.fault(c.pos, `//decogen:meta: write key=value, or key="a value with spaces"`)
			return
		}
		if m.Meta[match[1]], rest = match[2], rest[len(match[0]):]; strings.HasPrefix(match[2], `"`) {
			var err error
			if m.Meta[match[1]], err = strconv.Unquote(match[2]); err != nil {
				d.fault(c.pos, "//decogen:meta: the value of %s is not a Go string", match[1])
			}
		}
		if rest == "" {
			return
		}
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
