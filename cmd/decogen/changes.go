package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator"
)

// This file tells the user of "decogen init" what the new settings change, by explaining the
// module's directives before and after the file is written.

// A survey is what the directives of a module do with each method.
type survey struct {
	project
	methods []explainedMethod
	err     error
}

// An explainedMethod is the part of an object of "explain --json" that settings can change.
type explainedMethod struct {
	Package, Method string
	Applies, Shown  []string
	Remarks         map[string]string
}

// name returns the method's label after its package, unless --qualify has put that there.
func (m explainedMethod) name() string {
	if strings.Count(m.Method, ".") > 1 {
		return m.Method
	}
	return path.Base(m.Package) + "." + m.Method
}

func surveyModule(ctx context.Context, root string) (s survey) {
	if s.project, s.err = readProject(ctx, root, nil, []string{"./..."}); s.Project == nil || len(s.Directives) == 0 {
		return survey{} // an empty module has no package, which is no fault here
	}
	if s.err != nil {
		return s
	}
	var text string
	if text, s.err = generator.ExplainJSON(ctx, s.requests...); s.err == nil {
		s.err = json.Unmarshal([]byte(text), &s.methods)
	}
	return s
}

// printChanges prints how after differs from before. Both have the same methods, in the same order.
func printChanges(ctx context.Context, w io.Writer, before, after survey) {
	if before.err != nil {
		printSection(w, "What changes is not known, since the module's directives do not generate as they are:", errorLines(before.err))
		return
	}
	var repeats, less, more []string
	for i, now := range after.methods {
		was := before.methods[i]
		repeats = append(repeats, lostRepeats(was, now)...)
		if lost := missingFrom(now.Shown, was.Shown); len(lost) > 0 {
			less = append(less, now.name()+": "+strings.Join(lost, ", "))
		}
		if gained := missingFrom(was.Shown, now.Shown); len(gained) > 0 {
			more = append(more, now.name()+": "+strings.Join(gained, ", "))
		}
	}
	printSection(w, "These methods lose a retry. Declare each that is safe to repeat, with --role read:METHOD or --role idempotent:METHOD:", repeats)
	printSection(w, "Logs and hooks will show less of these than they did under edition 1. To keep a value, add a word to keys, or name the value with --show:", less)
	printSection(w, "These logs show more:", more)
	if after.err == nil && len(repeats)+len(less)+len(more) == 0 {
		fmt.Fprint(w, "No method loses a retry, and no log changes.\n\n")
	}
	if _, err := generator.Generate(ctx, after.requests...); err != nil {
		printSection(w, "With these settings, generation fails until you deal with the following:", errorLines(err))
	}
}

// lostRepeats describes the kinds that repeat a failed call of was, and less often one of now.
func lostRepeats(was, now explainedMethod) (lines []string) {
	for _, kind := range []string{"retry", "fallback"} {
		switch {
		case !slices.Contains(was.Applies, kind):
		case !slices.Contains(now.Applies, kind):
			lines = append(lines, now.name()+": no "+kind)
		case conditionIn(now.Remarks[kind]) != conditionIn(was.Remarks[kind]):
			lines = append(lines, now.name()+": "+kind+" only "+conditionIn(now.Remarks[kind]))
		}
	}
	return lines
}

// conditionIn returns the part of a kind's remark that says when a call is repeated, such as
// "until fn has been called", or "". The other parts cost the method no retry.
func conditionIn(remark string) string {
	for part := range strings.SplitSeq(remark, "; ") {
		if strings.HasPrefix(part, "until ") || strings.HasPrefix(part, "if ") {
			return part
		}
	}
	return ""
}

// missingFrom returns the paths in others that are not in paths. Whoever saw all of a list
// knew its length.
func missingFrom(paths, others []string) []string {
	return slices.DeleteFunc(slices.Clone(others), func(other string) bool {
		list, isLength := strings.CutPrefix(strings.TrimSuffix(other, ")"), "len(")
		return slices.ContainsFunc(paths, func(p string) bool {
			return p == other || isLength && (p == list || strings.HasPrefix(p, list+"."))
		})
	})
}

func errorLines(err error) []string { return strings.Split(err.Error(), "\n") }

func printSection(w io.Writer, heading string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(w, "%s\n\t%s\n\n", heading, strings.Join(lines, "\n\t"))
	}
}
