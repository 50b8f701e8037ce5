package scaffold

import (
	"go/token"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// A Draft is a generated file whose names are not yet settled. It is the
// generator's business, and not part of the supported API.
type Draft struct {
	Source string
	Notes  []string
	// Questions are the notes that ask for a decision.
	Questions []string
	// Verdicts holds what each kind does with each method, in the order of the kinds.
	Verdicts map[*model.Method][]Verdict
	// Stacks are the types such as StoreWithStack, which the generator adds to Source if it can.
	Stacks []Extra
	// UsesSupport is set if Source needs the support package even without those.
	UsesSupport bool

	origins map[string]token.Position // of the lines that templates wrote
}

// An Extra is a declaration that a file can do without. Like a Draft, it is not part of the supported API.
type Extra struct{ Name, Source string }

// A Verdict is what a kind does with a method.
type Verdict struct {
	Kind    string
	Applies bool
	Remark  string // why not, or how
}

// Origin returns where a template wrote a line of the finished file, if one did.
func (d *Draft) Origin(line string) token.Position { return d.origins[squeeze(line)] }

func squeeze(line string) string { return strings.Join(strings.Fields(names.Plain(line)), "") }

// file is a generated file in the making.
type file struct {
	Draft
	code    *File
	private names.Scope // its unexported top-level names
	errs    diag.List

	supportPackages map[string]bool   // the marks of those that have been asked for
	partFuncs       map[string]string // the names of the functions that read parts of values, by their text
}

// Render drafts a file with a decorator of each kind for each target. It is
// the generator's business, and not part of the supported API.
func Render(targets []*model.Target, kinds []Kind) (*Draft, error) {
	// A package may still hold helper files from before there was a support package.
	f := &file{code: NewFile("draft"), private: names.Scope{"decogenNewCache": true, "decogenNewPool": true, "decogenNewTree": true}}
	f.code.NoFormat, f.origins, f.Verdicts = true, map[string]token.Position{}, map[*model.Method][]Verdict{}
	f.supportPackages, f.partFuncs = map[string]bool{}, map[string]string{}
	for _, t := range targets {
		s := newStack(f, t)
		s.declareTarget()
		s.declareChain()
		s.declareTable()
		s.declareDescriptors()
		var decorators []*Decorator
		for _, kind := range kinds {
			d := newDecorator(s, kind)
			kind.Build(d)
			d.write()
			decorators = append(decorators, d)
		}
		s.draftStack()
		s.askAll(kinds)
		s.reportTransactions(decorators)
		s.declareDecoratedTypes()
		s.declareMasks()
	}
	var source strings.Builder
	f.errs.Add(f.code.Render(&source))
	f.Source = code.Join(source.String())
	for pkg := range f.supportPackages {
		f.UsesSupport = f.UsesSupport || strings.Contains(f.Source, pkg+".")
	}
	return &f.Draft, f.errs.Err()
}

// declare adds a top-level declaration.
func (f *file) declare(declaration ...Code) {
	f.code.Line()
	f.code.Add(declaration...)
}

func (f *file) note(pos token.Position, format string, args ...any) {
	f.Notes = append(f.Notes, diag.At(pos, format, args...).Error())
}

func (f *file) ask(pos token.Position, format string, args ...any) {
	f.Questions = append(f.Questions, diag.At(pos, format, args...).Error())
}
