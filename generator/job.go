package generator

import (
	"errors"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/fspath"
	"github.com/decogen/decogen/internal/glob"
	"github.com/decogen/decogen/templates"
	"github.com/decogen/decogen/templates/scaffold"
)

// A job is a request being carried out.
type job struct {
	Request
	run      *run
	kinds    []templates.Kind
	ownKinds []string // the names of those that are the user's own
	rules    *describe.Rules

	names, globs []string // the entries of Types

	header, supportHeader string

	errs diag.List
}

func (r *run) newJob(request Request) *job {
	j := r.locate(request)
	j.chooseKinds()
	j.checkGlobs()
	for flag, name := range map[string]string{"--name": j.Name, "--package": j.Package} {
		if name != "" && (!token.IsIdentifier(name) || name == "_") {
			j.refuse(flag[2:], name, "%s %s: it must be a Go identifier", flag, name)
		}
	}
	if j.Name != "" && len(j.names) > 1 {
		j.errs.At(j.Origin, "--name can rename only one target; use a directive for each")
	}
	if j.Out != "" && j.Out != "-" && !strings.HasSuffix(j.Out, ".go") && !j.outIsFolder() {
		j.refuse("out", j.Out, "--out %s: name a .go file, or a folder with a slash at its end", j.Out)
	}
	j.header, j.supportHeader = j.readHeader(j.Header), j.readHeader(j.SupportHeader)
	return j
}

// locate returns a job that knows where request was given and which targets it asks for, and no more.
func (r *run) locate(request Request) *job {
	j := &job{Request: request, run: r}
	dir, err := filepath.Abs(j.Dir)
	j.errs.Add(err)
	j.Dir = r.loader.Locate(dir)
	if j.Origin.Filename != "" {
		j.Origin.Filename = j.abs(j.Origin.Filename)
	}
	for _, entry := range j.Types {
		if glob.Is(entry) {
			j.globs = append(j.globs, entry)
		} else {
			j.names = append(j.names, entry)
		}
	}
	return j
}

func (j *job) readHeader(path string) string {
	if path == "" {
		return ""
	}
	data, err := os.ReadFile(j.abs(path))
	switch text, ok := emit.Decode(data); {
	case err != nil:
		j.refuse("header", path, "--header: %w", err)
	case !ok || strings.Contains(text, "\ufeff"):
		j.errs.At(token.Position{Filename: j.abs(path)}, "the header is not UTF-8 text; save it as UTF-8")
	default:
		return strings.ReplaceAll(text, "\r", "\n") // gofmt would drop a lone CR
	}
	return ""
}

// abs resolves a path that the request gives.
func (j *job) abs(path string) string { return fspath.Resolve(j.Dir, path) }

func (j *job) outIsFolder() bool {
	info, err := os.Stat(j.abs(j.Out))
	return os.IsPathSeparator(j.Out[len(j.Out)-1]) || err == nil && info.IsDir() && !strings.HasSuffix(j.Out, ".go")
}

// wanted returns the declarations that the entries of a flag name.
func (j *job) wanted(flag string, entries []string) (wanted []load.Wanted) {
	for _, text := range entries {
		e := j.entry(flag, text)
		wanted = append(wanted, load.Wanted{Flag: flag, Spec: text, Pos: e.Pos, Shared: e.From == describe.FromModule})
	}
	return wanted
}

func (j *job) query() load.Query {
	wanted := slices.Concat(j.wanted("optional", j.Optional), j.wanted("signal", j.Signal), j.wanted("fails", j.Fails))
	return load.Query{Dir: j.Dir, From: j.From, Names: j.names, Globs: j.globs, Wanted: wanted, Tags: j.Tags, Env: j.Env,
		Origin: j.Origin, External: strings.HasSuffix(j.OriginPackage, "_test")}
}

// kindPosition returns the job's template, if it has just one, or else pos.
func (j *job) kindPosition(pos token.Position) token.Position {
	if len(j.Templates) == 1 && len(j.Custom) == 0 {
		return token.Position{Filename: j.abs(j.Templates[0])}
	}
	return pos
}

// draft describes the targets and renders their files. It returns none if
// anything is wrong.
func (j *job) draft(answer *load.Answer) []*output {
	j.errs.Add(answer.Err)
	if answer.Doubt != "" {
		j.run.notes = append(j.run.notes, answer.Doubt)
	}
	var outputs []*output
	targets := j.chooseTargets(answer)
	for _, chosen := range targets {
		j.rules.NoteNames(chosen.obj)
	}
	for _, chosen := range targets {
		out := chosen.out
		if i := slices.IndexFunc(outputs, func(o *output) bool { return o.path == out.path }); i >= 0 && j.Out != "" {
			outputs[i].require(out.constraints...)
			out = outputs[i]
		} else {
			outputs = append(outputs, out)
		}
		j.describe(answer, chosen.obj, out)
	}
	complete := answer.Err == nil && !slices.ContainsFunc(outputs, func(o *output) bool { return o.broken })
	if complete && len(outputs) > 0 {
		pos := j.Origin
		if pos.Filename == "" {
			pos = outputs[0].pos()
		}
		j.errs.Add(j.rules.Unmatched(pos))
	}
	// Carry on past a wrong flag, so that a clash of names is reported with it.
	outputs = j.assignKinds(slices.DeleteFunc(outputs, func(o *output) bool { return o.broken }))
	for _, out := range outputs {
		var err error
		out.draft, err = templates.Render(out.targets, out.kinds)
		j.errs.Add(err)
		out.addStacks()
	}
	idle := j.idleNotes(outputs)
	for _, out := range outputs {
		j.note(out.draft)
	}
	j.run.notes = append(j.run.notes, idle...)
	return outputs
}

// note passes on what the kinds have to say. Under --strict, a question is an error.
func (j *job) note(draft *scaffold.Draft) {
	j.run.notes = append(j.run.notes, draft.Notes...)
	for _, question := range draft.Questions {
		if j.Strict {
			j.errs.Add(errors.New(question))
		} else {
			j.run.notes = append(j.run.notes, question)
		}
	}
}

func (j *job) describe(answer *load.Answer, obj types.Object, out *output) {
	d := describe.Describer{Program: answer.Program, Rules: j.rules, Out: out.described()}
	target, notes, err := d.Target(obj, answer.Found)
	j.errs.Add(err)
	j.run.notes = append(j.run.notes, notes...)
	if out.broken = out.broken || err != nil; target == nil {
		return
	}
	if j.Name != "" && token.IsIdentifier(j.Name) {
		target.Name = j.Name
	}
	if target.JoinsTx, target.Table = j.JoinsTx, j.Table; j.From != "" {
		target.Directive = j.Origin
	}
	out.targets = append(out.targets, target)
}
