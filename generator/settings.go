package generator

import (
	"cmp"
	"go/token"
	"slices"
	"strconv"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/generator/model"
)

// A Setting says that a value of a [Request] comes from a settings file, so that an
// error in it can name the line.
type Setting struct {
	Flag  string // without its dashes
	Value string // one entry, for a list
	Pos   token.Position
	// Shared is set if the file is a whole module's. Such a rule need not match here.
	Shared bool
}

// entry returns a flag's value with where it was written.
func (j *job) entry(flag, value string) describe.Entry {
	e := describe.Entry{Flag: flag, Text: value, Pos: j.Origin, From: describe.FromFlag}
	if i := slices.IndexFunc(j.Settings, func(s Setting) bool { return s.Flag == flag && s.Value == value }); i >= 0 {
		if e.Pos, e.From = j.Settings[i].Pos, describe.FromConfig; j.Settings[i].Shared {
			e.From = describe.FromModule
		}
	}
	return e
}

// refuse reports a wrong value of a flag.
func (j *job) refuse(flag, value, format string, args ...any) {
	j.errs.At(j.entry(flag, value).Pos, format, args...)
}

// edition returns the edition that the job selects. If there is none of that number, it
// reports that and returns the latest, so that the job's other faults can be found too.
func (j *job) edition() model.Edition {
	edition, ok := model.LookupEdition(cmp.Or(j.Edition, 1))
	if ok {
		return edition
	}
	latest, given := model.LatestEdition(), strconv.Itoa(j.Edition)
	if j.Edition > latest.Number {
		j.refuse("edition", given, "edition %s needs a newer decogen: this one knows editions up to %d; upgrade it", given, latest.Number)
	} else {
		j.refuse("edition", given, "there is no edition %s; the first is 1, and the latest is %d", given, latest.Number)
	}
	return latest
}

// unused returns the shared rules that match in none of jobs.
func unused(jobs []*job) (settings []Setting) {
	matched := map[Setting]bool{}
	for _, j := range jobs {
		for _, e := range j.rules.Shared() {
			s := Setting{e.Flag, e.Text, e.Pos, true}
			if _, seen := matched[s]; !seen {
				settings = append(settings, s)
			}
			matched[s] = matched[s] || e.Matched
		}
	}
	return slices.DeleteFunc(settings, func(s Setting) bool { return matched[s] })
}

// adviseEdition tells someone who has selected no edition what that means, when a package gets
// its first decorators or the module its support package. Later runs stay silent, since a
// module may keep edition 1 for good. isSupportNew is set if the last note announces that
// package, and the advice then joins it, so that a first run has one note.
func (r *run) adviseEdition(isSupportNew bool) {
	const advice = `edition 1 applies, which logs whole values and repeats writes, since no edition is selected; ` +
		`run "decogen init" for safer defaults, or set edition in decogen.yaml`
	isFirst := func(out *output) bool {
		isNewPackage := !slices.ContainsFunc(out.folder.files, func(f *skim.File) bool { return f.Generated })
		return out.job.Edition == 0 && out.path != "-" && (isNewPackage || isSupportNew)
	}
	switch {
	case !slices.ContainsFunc(r.outputs, isFirst):
	case isSupportNew:
		r.notes[len(r.notes)-1] += ". Also, " + advice
	default:
		r.notes = append(r.notes, advice)
	}
}
