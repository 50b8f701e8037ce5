package generator

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/glob"
)

// This file chooses a job's targets: those that --type names, and those that its globs match.

// A choice is a target, and where its decorators go.
type choice struct {
	obj types.Object
	out *output
}

// checkGlobs refuses what is wrong with the job's globs before anything is loaded.
func (j *job) checkGlobs() {
	for _, pattern := range j.globs {
		if glob.Malformed(pattern) {
			j.refuse("type", pattern, "--type %s: the pattern is malformed; it may use *, ? and [a-z]", pattern)
		} else if j.Name != "" {
			j.refuse("type", pattern,
				"--name can rename only one target, and --type %s is a glob; give that target a directive of its own", pattern)
		}
	}
}

// chooseTargets returns the targets that the job names, and then those that its globs match.
func (j *job) chooseTargets(answer *load.Answer) (chosen []choice) {
	for _, obj := range answer.Targets {
		if out, err := j.place(answer, obj); err != nil {
			j.errs.Add(err)
		} else {
			chosen = append(chosen, choice{obj, out})
		}
	}
	if len(j.globs) == 0 || answer.Program == nil {
		return chosen
	}
	if j.Name != "" { // it has been refused, and would make every generated name clash
		return nil
	}
	matched, leftOut := j.matchTargets(answer)
	for _, pattern := range j.globs {
		matches := func(obj types.Object) bool { return glob.Match(pattern, obj.Name()) }
		isIdle := !slices.ContainsFunc(answer.Matches, func(obj types.Object) bool { return matches(obj) && leftOut[obj] == "" })
		if isIdle && !glob.Malformed(pattern) {
			j.refuse("type", pattern, "--type %s: %s", pattern, j.whyNoMatch(answer, pattern, leftOut))
		}
	}
	return append(chosen, matched...)
}

// matchTargets returns the interfaces that the job decorates because its globs match them, and
// the reason for each that it leaves out.
func (j *job) matchTargets(answer *load.Answer) (matched []choice, leftOut map[types.Object]string) {
	leftOut = map[types.Object]string{}
	tell := func(obj types.Object, reason error) {
		leftOut[obj], _, _ = strings.Cut(reason.Error(), "\n")
		j.run.notes = append(j.run.notes, leftOut[obj]+"; the glob of --type leaves "+obj.Name()+" out")
	}
	neighbors := j.neighbors()
	for _, obj := range answer.Matches {
		if slices.Contains(answer.Targets, obj) {
			continue
		}
		if owner := j.overruler(answer, obj, neighbors); owner != nil {
			leftOut[obj] = obj.Name() + " is decorated by " + owner.directive()
			continue
		}
		out, err := j.place(answer, obj)
		if err != nil {
			j.errs.Add(err)
			continue
		}
		if !obj.Exported() && out.importPath != obj.Pkg().Path() { // no variable there can have it as its type
			leftOut[obj] = obj.Name() + " is unexported"
		} else if reason := describe.OutOfReach(answer.Program, out.described(), obj); reason != nil {
			tell(obj, reason)
		} else {
			matched = append(matched, choice{obj, out})
		}
	}

	// One file has one build constraint, so a target for some systems would take the rest with it.
	isConstrained := func(c choice) bool { return len(constraints(answer.Program.File(c.obj.Pos()))) > 0 }
	if !j.outIsFile() || !slices.ContainsFunc(matched, func(c choice) bool { return !isConstrained(c) }) {
		return matched, leftOut
	}
	for _, c := range matched {
		if isConstrained(c) {
			tell(c.obj, diag.At(answer.Program.Position(c.obj.Pos()),
				"%s has a build constraint that the rest of %s must not have; give it a directive of its own", c.obj.Name(), j.Out))
		}
	}
	return slices.DeleteFunc(matched, isConstrained), leftOut
}

// whyNoMatch says why pattern gives the job no target, and what to do about it.
func (j *job) whyNoMatch(answer *load.Answer, pattern string, leftOut map[types.Object]string) string {
	var reasons []string
	for _, obj := range answer.Matches {
		if glob.Match(pattern, obj.Name()) {
			reasons = append(reasons, leftOut[obj])
		}
	}
	if len(reasons) > 0 {
		return "the glob is left with no interface; change or remove it\n\t" + strings.Join(reasons, "\n\t")
	}
	return fmt.Sprintf("package %s has no interface that matches; %s", j.run.loader.ImportPath(j.query()), j.remedyForGlob(answer, pattern))
}

// remedyForGlob says what the user may have meant by a pattern that matches no interface.
func (j *job) remedyForGlob(answer *load.Answer, pattern string) string {
	if strings.Contains(pattern, "'") {
		return "go generate passes single quotes on, so leave them out"
	}
	if dot := strings.LastIndexByte(pattern, '.'); dot > 0 {
		return "for another package's, write --from " + strings.TrimLeft(pattern[:dot], "*") + " --type " + pattern[dot+1:]
	}
	generic, _, _ := strings.Cut(pattern, "[")
	f := j.folder(answer.Dir)
	var interfaces []string
	remedy := ""
	for _, file := range f.files {
		for _, d := range file.Decls {
			if d.Kind != token.TYPE || file.Generated {
				continue
			}
			for _, name := range d.Names {
				switch matches := glob.Match(pattern, name.Text); {
				case name.Text == generic:
					return "write " + generic + " alone, and its decorators will be generic too"
				case matches && !f.built(file):
					return name.Text + " is declared in a file that build constraints exclude; " +
						"pass its tags with --tags, or set GOOS, GOARCH or CGO_ENABLED"
				case matches && file.Test() && d.Interface:
					return name.Text + " is declared in a test file, where a glob looks only if its directive is in a test file too"
				case matches && d.Struct():
					remedy = "a glob matches only interfaces, so name another type in full, as in --type " + name.Text
				case d.Interface && !matches && !file.Test():
					interfaces = append(interfaces, name.Text)
				}
			}
		}
	}
	if remedy != "" {
		return remedy
	}
	remedy = "change the glob to fit one that has a method and is no constraint, or name the package with --from"
	if len(interfaces) > 0 && len(interfaces) <= maxListed {
		remedy += "; it has " + strings.Join(slices.Sorted(slices.Values(interfaces)), ", ")
	}
	return remedy
}

// maxListed is how many names a message may list.
const maxListed = 20
