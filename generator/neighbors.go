package generator

import (
	"cmp"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/glob"
)

// This file decides which directive gets an interface that several ask for. Each directive
// decides that for itself, since go generate runs them one at a time, so the answer must not
// depend on their order or on what has been generated.

// neighbors returns the other directives of the job's package. A job that only prints has none,
// since it cannot clash with any.
func (j *job) neighbors() (others []*job) {
	if j.Out == "-" {
		return nil
	}
	all := slices.Clone(j.run.jobs)
	for _, request := range j.Neighbors {
		all = append(all, j.run.locate(request))
	}
	return slices.DeleteFunc(all, func(other *job) bool {
		isSelf := other == j || j.isIn(other.Origin.Filename) && other.Origin.Line == j.Origin.Line
		return isSelf || other.Dir != j.Dir || other.Out == "-"
	})
}

// directive names the job in a message.
func (j *job) directive() string {
	if j.Origin.Filename == "" {
		return "another request"
	}
	return "the directive at " + diag.Where(j.Origin)
}

// isIn reports whether the job's directive is in the file at path, which is in the job's folder.
// Only the names are compared, since a symbolic link may give that folder two paths.
func (j *job) isIn(path string) bool {
	return j.Origin.Filename != "" && filepath.Base(j.Origin.Filename) == filepath.Base(path)
}

func (j *job) isInTest() bool { return strings.HasSuffix(j.Origin.Filename, "_test.go") }

// overruler returns the one of neighbors that decorates obj in place of the job, whose glob
// matches it, or nil. A name is above every glob.
func (j *job) overruler(answer *load.Answer, obj types.Object, neighbors []*job) *job {
	var equal *job
	source := answer.Program.File(obj.Pos())
	for _, other := range neighbors {
		switch {
		case !j.wouldClashWith(other, answer, obj):
		case other.asksByName(source, obj.Name()):
			return other
		case other.longestGlob(obj) < 0 || !j.isBuiltWith(other):
		case source.Test() && !other.isInTest(): // its glob does not look there
		case j.compareGlobs(other, obj) < 0:
			return other
		case j.compareGlobs(other, obj) == 0:
			equal = other
		}
	}
	if equal != nil {
		j.errs.At(j.Origin, "%s is matched as closely by the glob of %s; give it a directive of its own, or change one of the globs",
			obj.Name(), equal.directive())
	}
	return nil
}

// wouldClashWith reports whether other, if it asked for a target of the name of obj, would get
// obj, and decorate it into the same package as the job, under the same names.
func (j *job) wouldClashWith(other *job, answer *load.Answer, obj types.Object) bool {
	source, isExternal := strings.CutSuffix(obj.Pkg().Path(), "_test")
	switch {
	case other.Name != "" && other.Name != obj.Name():
		return false
	case other.From != j.From && j.run.loader.ImportPath(other.query()) != source:
		return false
	case isExternal && len(other.names) == 0 && other.OriginPackage != obj.Pkg().Name():
		return false
	case load.Real(other.outDir()) != load.Real(j.outDir()):
		return false
	}
	ours, _ := j.outPackage(answer, obj)
	theirs, _ := other.outPackage(answer, obj)
	return ours == theirs
}

// asksByName reports whether the job names the type that source declares, or stands above it.
// That counts in every build, so that the output is the same in each.
func (j *job) asksByName(source *skim.File, name string) bool {
	switch {
	case len(j.Types) == 0:
		next, _ := j.run.loader.Following(j.Origin) // that directive will report its own fault
		return next.Name == name && j.isIn(source.Path)
	case !slices.Contains(j.names, name):
		return false
	case j.From != "" || j.isIn(source.Path):
		return true
	}
	// If its own file declares a type of that name, as one for another system may, it means that one.
	hasTwin := func(f *skim.File) bool { return j.isIn(f.Path) && load.Declaration(f, name) != nil }
	return !slices.ContainsFunc(j.run.loader.Folder(j.Dir), hasTwin)
}

// isBuiltWith reports whether go generate, when it runs the job, would run other too.
func (j *job) isBuiltWith(other *job) bool {
	if other.Origin.Filename == "" || j.isIn(other.Origin.Filename) {
		return true
	}
	context := load.Build(append(slices.Clip(j.Tags), "generate"))
	isBuilt, _ := context.MatchFile(filepath.Split(other.Origin.Filename)) // a file that cannot be read is not run
	return isBuilt
}

// compareGlobs is positive if the job's glob has the better claim to obj, and negative if that
// of other has. A command that was typed is above a directive, and a directive above one in a
// test file. Among equals, the longer glob wins.
func (j *job) compareGlobs(other *job, obj types.Object) int {
	standing := func(j *job) int {
		switch {
		case j.Origin.Filename == "":
			return 2
		case j.isInTest():
			return 0
		}
		return 1
	}
	return cmp.Or(cmp.Compare(standing(j), standing(other)), cmp.Compare(j.longestGlob(obj), other.longestGlob(obj)))
}

// longestGlob returns the length of the longest of the job's globs that match obj, or -1.
func (j *job) longestGlob(obj types.Object) int {
	longest := -1
	for _, pattern := range j.globs {
		if glob.Match(pattern, obj.Name()) {
			longest = max(longest, glob.Length(pattern))
		}
	}
	return longest
}
