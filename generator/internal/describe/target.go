// Package describe builds the model of a target from its types and comments,
// and refuses what the output package could not compile.
package describe

import (
	"errors"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/roles"
	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/internal/shown"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

// maxOptional limits --optional, which needs a type for every combination.
const maxOptional = 10

// A Describer describes one target.
type Describer struct {
	Program *load.Program
	Out     Output
	Rules   *Rules

	errs    diag.List
	notes   []string
	cleared map[string]bool
	speller speller
	target  *model.Target
	owner   types.Object // that declares the target

	// An interface that the target leads to has a Describer of its own.
	root        *Describer
	passive     bool // it is only a stream, to which no flag or comment applies
	misdirected bool // a flag or comment is wrong
	unsound     bool // a declaration does not compile

	// Of the root:
	found   []load.Found
	signals []*outcomeRule
	fails   []*outcomeRule
	finder  shown.Finder
	named   []named
	reached []*reached
	streams map[*model.Method]streamWish

	evictsNothing  map[*model.Method]bool // the user has told the cache to skip it
	entityComments map[*model.Method][]*entityRule
	firstPaths     map[*model.Entity]string // where each entity got its type
}

// Target describes obj, with what its flags name. Notes are for the user.
func (d *Describer) Target(obj types.Object, found []load.Found) (_ *model.Target, notes []string, _ error) {
	t := d.start(obj, found)
	if err := d.nameable(obj); err != nil {
		return nil, nil, diag.At(t.Pos, "%w", err)
	}
	d.finder = shown.Finder{Source: secrets.NewSource(d.Program)}
	d.typeParams(obj)
	d.findOutcomeRules()

	var methods []declared
	_, isType := obj.(*types.TypeName)
	_, isFunc := obj.(*types.Func)
	switch under := t.Go.Underlying().(type) {
	case *types.Signature:
		t.Form = map[bool]model.Form{true: model.FuncType, false: model.Func}[isType]
		if d.sound(obj) {
			methods = []declared{{name: "Call", signature: under, objects: []types.Object{obj}}}
		}
	case *types.Interface:
		methods = d.interfaceMethods(obj, t.Go)
	default:
		t.Form = model.Concrete
		methods = d.concreteMethods(obj)
	}
	if !isType && !isFunc {
		return nil, nil, diag.At(t.Pos, "%s is a variable or constant; name a type or a function", obj.Name())
	}
	for _, m := range methods {
		d.method(m, nil)
	}
	d.optional(d.optionalOf(t.Go, true))
	if t.Form == model.Concrete && len(t.Methods) == 0 && d.errs.Err() == nil {
		d.errs.At(t.Pos, "%s has no exported method to decorate", obj.Name())
	}
	d.strayDirectives(obj, methods)
	if d.errs.Err() == nil {
		d.follow()
		d.judge()
		d.findEntities()
		d.presumeInvalidations()
		d.show()
		d.spellParts()
	}
	return t, d.notes, d.errs.Err()
}

// start makes obj the target of d, as yet without methods.
func (d *Describer) start(obj types.Object, found []load.Found) *model.Target {
	d.root, d.owner, d.found, d.cleared, d.streams = d, obj, found, map[string]bool{}, map[*model.Method]streamWish{}
	d.entityComments, d.firstPaths = map[*model.Method][]*entityRule{}, map[*model.Entity]string{}
	d.evictsNothing = map[*model.Method]bool{}
	d.speller = speller{Describer: d, home: obj.Pkg(), typeParams: map[*types.TypeParam]string{}}
	d.target = &model.Target{
		Name: obj.Name(), Declared: obj.Name(), Package: obj.Pkg().Path(), Pos: d.Program.Position(obj.Pos()),
		Output: d.Out.Path, Support: d.Out.Support, Adapters: d.Out.Adapters, Edition: d.Rules.Edition,
	}
	return d.target
}

// OutOfReach returns the reason why out cannot hold a decorator of the interface obj, whatever
// the flags say, or nil. It is nil too for a fault that the user should mend, which
// [Describer.Target] reports.
func OutOfReach(program *load.Program, out Output, obj types.Object) error {
	d := &Describer{Program: program, Out: out, Rules: &Rules{}, passive: true}
	t := d.start(obj, nil)
	if err := d.nameable(obj); err != nil {
		return diag.At(t.Pos, "%w", err)
	}
	d.typeParams(obj)
	methods := d.interfaceMethods(obj, t.Go)
	for _, m := range methods {
		d.method(m, nil)
	}
	if err := d.errs.Err(); !d.unsound && !d.misdirected && !errors.Is(err, errInvalid) {
		return err
	}
	return nil
}

// label returns what logs and hooks call a method of the target.
func (d *Describer) label(name model.FullName) string {
	if d.Rules.Qualify {
		return d.owner.Pkg().Name() + "." + name.Short()
	}
	return name.Short()
}

// judge judges the methods of the target, and of all that it leads to.
func (d *Describer) judge() {
	for _, r := range d.reached {
		if r.Describer != nil {
			roles.Assign(r.target, d.target)
		}
	}
	roles.TraceTransactions(d.target)
	writes := map[string]bool{}
	for _, r := range d.reached {
		if r.Describer == nil {
			continue
		}
		roles.Finish(r.target, d.target)
		addFlushError(r.target)
		for _, m := range r.target.Methods { // a Put within a transaction is a write like the target's own
			writes[m.Name] = writes[m.Name] || m.Invalidates && r.Describer == d
			m.Invalidates = m.Invalidates || writes[m.Name]
		}
		if r.Describer != d {
			d.errs.Add(r.errs.Err())
		}
	}
}

// typeParams fills in the target's type parameters, and with them its type.
func (d *Describer) typeParams(obj types.Object) {
	t := d.target
	t.Go, t.Source = obj.Type(), model.Code(d.speller.name(obj))
	generic, ok := obj.Type().(interface{ TypeParams() *types.TypeParamList })
	if !ok || generic.TypeParams().Len() == 0 {
		return
	}
	params := slices.Collect(generic.TypeParams().TypeParams())
	used := names.Scope{}
	for _, p := range params {
		used[p.Obj().Name()] = true
	}
	var arguments []types.Type
	var idents []string
	for _, p := range params {
		name := p.Obj().Name()
		if name == "_" {
			name = used.Take("T")
		}
		d.speller.typeParams[p] = name
		arguments, idents = append(arguments, p), append(idents, names.TypeParam(name))
	}
	for i, p := range params {
		constraint, err := d.speller.spell(p.Constraint())
		if err != nil {
			d.errs.At(d.Program.Position(p.Obj().Pos()), "%s: the constraint of %s: %w", t.Name, p.Obj().Name(), err)
		}
		t.TypeParams = append(t.TypeParams, model.TypeParam{Name: d.speller.typeParams[p], Ident: model.Code(idents[i]), Constraint: constraint})
	}
	t.Source += model.Code("[" + strings.Join(idents, ", ") + "]")
	if named, ok := obj.Type().(*types.Named); ok {
		// Each method has type parameters of its own, until the type is instantiated.
		if instance, err := types.Instantiate(nil, named, arguments, false); err == nil {
			t.Go = instance
		}
	}
}

// sound reports the faults in obj's declaration, and whether there were none.
func (d *Describer) sound(obj types.Object) bool {
	faults := d.Program.Faults(obj)
	for _, f := range faults {
		d.errs.At(f.Pos, "%s; %s must compile before it can be decorated", f.Message, obj.Name())
	}
	d.unsound = d.unsound || len(faults) > 0
	return len(faults) == 0
}

// optional adds the methods of the optional interfaces.
func (d *Describer) optional(objects []types.Object) {
	t := d.target
	switch {
	case len(objects) > maxOptional:
		d.fault(t.Pos, "--optional takes at most %d interfaces, not %d: each combination needs a type of its own, and %d would need %d; merge those that always come together",
			maxOptional, len(objects), len(objects), 1<<min(len(objects), 30))
		return
	case len(objects) > 0 && (t.Form == model.Func || t.Form == model.FuncType):
		d.errs.At(t.Pos, "--optional does not apply to %s: a function value has no further methods", t.Name)
		return
	}
	for _, obj := range objects {
		d.addOptional(obj)
	}
}

func (d *Describer) addOptional(obj types.Object) {
	pos := d.Program.Position(obj.Pos())
	generic, ok := obj.Type().(interface{ TypeParams() *types.TypeParamList })
	if !types.IsInterface(obj.Type()) || ok && generic.TypeParams().Len() > 0 {
		d.fault(pos, "--optional %s: it must be an interface without type parameters", obj.Name())
		return
	}
	code, err := d.speller.spell(obj.Type())
	if err != nil {
		d.fault(pos, "--optional %s: %w", obj.Name(), err)
		return
	}
	if slices.Contains(d.target.Optional, code) {
		return
	}
	d.target.Optional = append(d.target.Optional, code)
	for _, m := range d.interfaceMethods(obj, obj.Type()) {
		d.method(m, &code)
	}
}

func (d *Describer) inCgo(pos token.Pos) bool {
	f := d.Program.File(pos)
	return f != nil && f.Cgo()
}

// explain adds the likely cause to a type that does not compile.
func (d *Describer) explain(err error, pos token.Pos) error {
	if errors.Is(err, errInvalid) && d.inCgo(pos) {
		return errors.New("it uses a C type, which only this cgo file can name; declare a Go type for it, as in \"type Scale C.double\"")
	}
	return err
}
