package generator

import (
	"go/build/constraint"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
)

// The names that constrain a file when they end its name. The go command keeps
// these lists to itself; they include systems that it only reserves.
var (
	systems = strings.Fields(`aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd
		openbsd plan9 solaris wasip1 windows zos`)
	architectures = strings.Fields(`386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le
		mips64p32 mips64p32le ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm`)
)

// constraints returns the conditions under which f is built: its //go:build
// line, the system and architecture in its name, and cgo if it imports "C".
func constraints(f *skim.File) (exprs []constraint.Expr) {
	if expr := f.Constraint(); expr != nil {
		exprs = append(exprs, expr)
	}
	name, _, _ := strings.Cut(filepath.Base(f.Path), ".")
	words := strings.Split(strings.TrimSuffix(name, "_test"), "_")[1:]
	var tags []string
	for _, known := range [][]string{architectures, systems} {
		if last := len(words) - 1; last >= 0 && slices.Contains(known, words[last]) {
			tags, words = slices.Insert(tags, 0, words[last]), words[:last]
		}
	}
	if f.Cgo() {
		tags = append(tags, "cgo")
	}
	for _, tag := range tags {
		exprs = append(exprs, &constraint.TagExpr{Tag: tag})
	}
	return exprs
}

func allOf(exprs []constraint.Expr) constraint.Expr {
	all := exprs[0]
	for _, expr := range exprs[1:] {
		all = &constraint.AndExpr{X: all, Y: expr}
	}
	return all
}

// command returns the condition under which the folder has a main function, if
// it has one only for some systems or tags. A file that was built without it
// would make a main package that cannot link.
func (f *folder) command() []constraint.Expr {
	var either constraint.Expr
	for _, file := range f.files {
		if file.Package != "main" || file.Test() || load.Declaration(file, "main") == nil {
			continue
		}
		exprs := constraints(file)
		switch {
		case len(exprs) == 0:
			return nil
		case exprs[0].String() == "ignore": // a script
		case either == nil:
			either = allOf(exprs)
		default:
			either = &constraint.OrExpr{X: either, Y: allOf(exprs)}
		}
	}
	if either == nil {
		return nil
	}
	return []constraint.Expr{either}
}
