package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/model"
)

// This file tells the user of "decogen init" what the new settings change, by explaining the
// module's directives with the old ones and with the new.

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
	Filled          []string
	Remarks, Keys   map[string]string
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
	s.explain(ctx)
	return s
}

// explain fills in the methods of s from its requests.
func (s *survey) explain(ctx context.Context) {
	var text string
	if text, s.err = generator.ExplainJSON(ctx, s.requests...); s.err == nil {
		s.err = json.Unmarshal([]byte(text), &s.methods)
	}
}

// movedTo returns what s would be if the module's settings selected the given edition. A directive
// that selects its own keeps that.
func (s survey) movedTo(ctx context.Context, edition int) survey {
	if s.err != nil {
		return s
	}
	isModules := func(setting generator.Setting) bool { return setting.Flag == "edition" && setting.Shared }
	s.requests, s.methods = slices.Clone(s.requests), nil
	for i, request := range s.requests {
		if request.Edition == 0 || slices.ContainsFunc(request.Settings, isModules) {
			s.requests[i].Edition = edition
		}
	}
	s.explain(ctx)
	return s
}

// A change is one way in which new settings can treat a method differently.
type change struct {
	heading string
	of      func(was, now explainedMethod) []string // what changes for one method
}

var changes = []change{
	{"These methods lose a retry. Declare each that is safe to repeat, with --role read:METHOD or --role idempotent:METHOD:", lostRepeats},
	{"These methods are now taken for reads, and repeated. Declare any that writes, with --role write:METHOD:", gainedRepeats},
	{"These methods may write, and now empty the cache. Add --skip cache:METHOD for each that changes no cached result:", gainedEvictions},
	{
		"Logs and hooks will show less of these. To keep a value, add a word to keys, or name the value with --show:",
		func(was, now explainedMethod) []string { return missingFrom(now.paths(), was.pathsIn(now)) },
	},
	{
		"These logs show more:",
		func(was, now explainedMethod) []string { return missingFrom(was.pathsIn(now), now.paths()) },
	},
	{"These results get a new key. Change the queries and hooks that use the old one:", renamedResults},
}

// printChanges prints how after differs from before. Both have the same methods, in the same order.
func printChanges(ctx context.Context, w io.Writer, before, after survey) {
	if before.err != nil {
		printSection(w, "What changes is not known, since the module's directives do not generate as they are:", errorLines(before.err))
		return
	}
	anyChanges := false
	for _, c := range changes {
		var lines []string
		for i, now := range after.methods {
			if found := c.of(before.methods[i], now); len(found) > 0 {
				lines = append(lines, now.name()+": "+strings.Join(found, ", "))
			}
		}
		printSection(w, c.heading, lines)
		anyChanges = anyChanges || len(lines) > 0
	}
	if after.err == nil && !anyChanges {
		fmt.Fprint(w, "No method loses a retry, and no log shows other values.\n\n")
	}
	printSection(w, "These defaults change too:", changedDefaults(before, after))
	if _, err := generator.Generate(ctx, after.requests...); err != nil {
		printSection(w, "With these settings, generation fails until you deal with the following:", errorLines(err))
	}
}

// changedDefaults describes the differences that hold for all the methods of a kind.
func changedDefaults(before, after survey) (lines []string) {
	for i, request := range after.requests {
		was, _ := model.LookupEdition(cmp.Or(before.requests[i].Edition, 1))
		now, _ := model.LookupEdition(cmp.Or(request.Edition, 1))
		add := func(differs bool, line string, kinds ...string) {
			if differs && after.applies(kinds) && !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
		}
		showing := []string{"log", "hooks", "tree"}
		add(now.LabelsLengths != was.LabelsLengths, "The length of a slice is shown as users.len=2.", showing...)
		add(now.OmitsNilFields != was.OmitsNilFields, "A field that is nil is left out.", showing...)
		add(now.OmitsZeroResults != was.OmitsZeroResults, "The zero results beside an error or a signal are left out.", showing...)
		add(now.ExpectsCancellation != was.ExpectsCancellation, "A call that its caller has cancelled is not logged at Error.", "log")
		firstWait := fmt.Sprintf("The first wait of retry is %v, and not %v.", now.FirstWait, was.FirstWait)
		add(now.FirstWait != was.FirstWait, firstWait, "retry")
	}
	return lines
}

// applies reports whether one of the kinds applies to any method.
func (s survey) applies(kinds []string) bool {
	return slices.ContainsFunc(s.methods, func(m explainedMethod) bool {
		return slices.ContainsFunc(kinds, func(kind string) bool { return slices.Contains(m.Applies, kind) })
	})
}

// paths returns all that is shown of m.
func (m explainedMethod) paths() []string {
	paths := slices.Clone(m.Shown)
	for _, path := range m.Filled {
		paths = append(paths, path+" once the call has filled it in")
	}
	return paths
}

// pathsIn is paths, with the keys that the results have in other. A new key alone shows nothing new.
func (m explainedMethod) pathsIn(other explainedMethod) []string {
	paths := m.paths()
	for name, key := range other.Keys {
		root := startingAt(name)
		for i := range paths {
			paths[i] = root.ReplaceAllString(paths[i], "${1}"+key)
		}
	}
	return paths
}

// startingAt matches the start of a path, or of its length, that is in the result called name.
func startingAt(name string) *regexp.Regexp { return regexp.MustCompile(`^(len\()?` + name + `\b`) }

// renamedResults describes the results of which something is shown under another key.
func renamedResults(was, now explainedMethod) (lines []string) {
	for _, name := range slices.Sorted(maps.Keys(now.Keys)) {
		if slices.ContainsFunc(was.Shown, startingAt(name).MatchString) {
			lines = append(lines, name+" becomes "+now.Keys[name])
		}
	}
	return lines
}

// repeatingKinds are those that make a failed call again.
var repeatingKinds = []string{"retry", "fallback"}

// gainedRepeats returns the kinds that repeat a failed call of now, and none of was.
func gainedRepeats(was, now explainedMethod) []string {
	return slices.DeleteFunc(slices.Clone(repeatingKinds), func(kind string) bool { return !gains(was, now, kind) })
}

// gainedEvictions says so if the cache has left was alone, and evicts at a call of now.
func gainedEvictions(was, now explainedMethod) []string {
	if !gains(was, now, "cache") {
		return nil
	}
	return []string{"evicts everything"}
}

func gains(was, now explainedMethod, kind string) bool {
	return slices.Contains(now.Applies, kind) && !slices.Contains(was.Applies, kind)
}

// lostRepeats describes the kinds that repeat a failed call of was, and less often one of now.
func lostRepeats(was, now explainedMethod) (lines []string) {
	for _, kind := range repeatingKinds {
		switch {
		case !slices.Contains(was.Applies, kind):
		case !slices.Contains(now.Applies, kind):
			lines = append(lines, "no "+kind)
		case conditionIn(now.Remarks[kind]) != conditionIn(was.Remarks[kind]):
			lines = append(lines, kind+" only "+conditionIn(now.Remarks[kind]))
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
