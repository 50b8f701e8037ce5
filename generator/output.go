package generator

import (
	"cmp"
	"go/build/constraint"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/parts"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates"
	"github.com/decogen/decogen/templates/scaffold"
)

// An output is a file of decorators.
type output struct {
	job         *job
	folder      *folder
	path        string
	pkg         string
	importPath  string
	test        bool
	taken       names.Scope
	constraints []constraint.Expr
	support     *supportDir

	program *load.Program
	targets []*model.Target
	kinds   []templates.Kind
	broken  bool // a target could not be described
	draft   *scaffold.Draft

	code    *names.Settled
	content []byte
	parts   parts.Set // of the support package
	err     error
}

func (o *output) pos() token.Position {
	if o.job.From != "" && o.job.Origin.Filename != "" {
		return o.job.Origin
	}
	return o.targets[0].Pos
}

// described returns the output as the description of a target needs it.
func (o *output) described() describe.Output {
	return describe.Output{Path: o.importPath, Test: o.test, Support: o.support.entry(), Adapters: o.support.ImportPath}
}

// outIsFile reports whether --out names one file for all the targets.
func (j *job) outIsFile() bool { return j.Out != "" && j.Out != "-" && !j.outIsFolder() }

// outDir returns the folder that the job writes to.
func (j *job) outDir() string {
	switch {
	case j.Out == "" || j.Out == "-":
		return j.Dir
	case j.outIsFile():
		return filepath.Dir(j.abs(j.Out))
	}
	return j.abs(j.Out)
}

// writesHome reports whether the job writes to the folder of its targets.
func (j *job) writesHome(answer *load.Answer) bool {
	return load.Real(answer.Dir) == load.Real(j.outDir())
}

// outPackage returns the name of the package that the decorators of obj go into, and that of
// the package which its folder holds, if it holds one.
func (j *job) outPackage(answer *load.Answer, obj types.Object) (name, own string) {
	if j.writesHome(answer) {
		return cmp.Or(j.Package, obj.Pkg().Name()), strings.TrimSuffix(obj.Pkg().Name(), "_test")
	}
	f := j.folder(j.outDir())
	own = load.PackageName(f.files)
	if j.outDir() == j.Dir && j.OriginPackage == own+"_test" {
		return cmp.Or(j.Package, j.OriginPackage), own
	}
	return cmp.Or(j.Package, own, strings.ToLower(names.PackageName(j.run.loader.Module(f.dir).ImportPath(f.dir)))), own
}

// place decides which file and package the decorators of obj go into.
func (j *job) place(answer *load.Answer, obj types.Object) (*output, error) {
	source, pos := answer.Program.File(obj.Pos()), answer.Program.Position(obj.Pos())
	dir, home := j.outDir(), j.writesHome(answer)
	f := j.folder(dir)
	pkg, own := j.outPackage(answer, obj)
	out := &output{job: j, program: answer.Program, folder: f, pkg: pkg, importPath: j.run.loader.Module(f.dir).ImportPath(f.dir)}
	if home {
		out.importPath = strings.TrimSuffix(obj.Pkg().Path(), "_test")
	}
	external := strings.HasSuffix(out.pkg, "_test")
	if j.Out != "-" && f.handWritten() && strings.TrimSuffix(out.pkg, "_test") != own {
		return nil, diag.At(pos, "--package %s: %s holds package %s; use that or %s_test, or another folder with --out", out.pkg, diag.Short(dir), own, own)
	}
	if external {
		out.importPath += "_test"
	} else if j.Out == "-" && own != "" && out.pkg != own { // printed for use elsewhere
		out.importPath += "/" + out.pkg
	}

	out.test, out.taken = external || home && source.Test(), f.taken(out.pkg)
	switch {
	case j.Out == "-":
		out.path = "-"
	case j.outIsFile():
		out.path = filepath.Join(f.dir, filepath.Base(j.Out))
		if out.test = strings.HasSuffix(j.Out, "_test.go"); external && !out.test {
			return nil, diag.At(pos, "package %s is an external test package; end the name in --out with _test.go", out.pkg)
		}
	default:
		out.path = filepath.Join(f.dir, j.fileName(f, obj, source, out.test))
	}
	out.require(constraints(source)...)
	if out.pkg == "main" && !out.test && len(out.constraints) == 0 && !home {
		out.require(f.command()...)
	}
	if tag := oldGoLine(j.run.loader.Module(f.dir)); tag != "" {
		out.require(&constraint.TagExpr{Tag: tag})
	}
	out.support = j.supportFor(f.dir)
	return out, nil
}

// require adds to the output's build constraint.
func (o *output) require(exprs ...constraint.Expr) {
	for _, expr := range exprs {
		if !slices.ContainsFunc(o.constraints, func(e constraint.Expr) bool { return e.String() == expr.String() }) {
			o.constraints = append(o.constraints, expr)
		}
	}
}

// finish settles the draft's names and formats it. Outputs finish in parallel.
func (o *output) finish() {
	preamble := emit.Preamble{Header: o.job.header, Package: o.pkg}
	if len(o.constraints) > 0 {
		preamble.Constraint = allOf(o.constraints).String()
	}
	var err error
	if o.code, err = names.Settle(o.draft.Source, o.taken); err == nil {
		o.content, err = emit.File(preamble, o.code)
	}
	if err != nil {
		o.err = diag.At(o.job.kindPosition(o.pos()), "the output is not Go: %s", offendingLine(err, o.draft.Source))
		return
	}
	skimmed := skim.Read(o.path, o.content)
	o.parts = parts.Set{}
	o.parts.AddUsed(skimmed, o.support.ImportPath)
	o.err = o.checkSupportNames(skimmed)
}

// checkSupportNames returns an error if a kind has written a name that the support package
// lacks. Nothing else would tell, since the output of the built-in kinds is not type-checked.
func (o *output) checkSupportNames(f *skim.File) error {
	undeclared := parts.Undeclared(f, o.support.entry())
	if o.support.Adapters {
		undeclared = append(undeclared, parts.Undeclared(f, o.support.ImportPath)...)
	}
	if len(undeclared) == 0 {
		return nil
	}
	return diag.At(o.job.kindPosition(o.pos()), "a kind uses %s, which the support package does not declare; generated code can use only the names of %s and its adapters",
		strings.Join(undeclared, ", "), parts.Import)
}
