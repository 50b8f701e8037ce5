package scaffold

import (
	"cmp"
	"go/token"
	"maps"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// A Decorator is the decorator of one kind for one target, in the making.
//
// The generated Wrap has the options as o and the wrapped value as next. Code
// that runs there, given to [Decorator.Reject], [Decorator.Setup] or
// [Decorator.Field], may use both by name.
type Decorator struct {
	// Target is what is being decorated.
	Target *model.Target
	// Methods are those that the user has not excluded from this kind: the
	// target's, and then those of the interfaces that the kind follows.
	Methods []*Method

	s       *stack
	kind    Kind
	name    string // of the options type
	details []string
	pointer bool // Wrap has a pointer receiver, since the options hold state

	isBuilt           bool // the kind's Build has returned
	txUse             txUse
	tracksConnections bool // its connections have a Tx, which their begins and ends keep up to date

	layers  []*layer // the target's first
	shared  string   // the type that holds the fields, if layers must share them
	members names.Scope
	options []Code
	like    string // the struct of the support code that the options type is defined as, or ""
	setup   []Code
	fields  []*field
	byName  map[string]*field
	extra   []Code
}

// A field is a field of the decorator's struct.
type field struct {
	name       string
	typ, value Code
	own        bool // each decorated value has its own, and value is for followed ones

	// An own field may be only for the values of some interfaces.
	on interfaceSet
	// from, unless it is nil, writes its value in a followed value, in the method that hands that out.
	from func(p *prologue, at valuePosition, followed *model.Target) Code
	// inWrap, unless it is nil, is its value in what Wrap returns.
	inWrap Code
}

// receiver is the receiver of a decorator's methods. The mark keeps it apart
// from any variable that a kind names d.
var receiver = names.Local("d")

func newDecorator(s *stack, kind Kind) *Decorator {
	d := &Decorator{Target: s.root.target, s: s, kind: kind, name: s.publicName("", "With"+kind.suffix()), members: maps.Clone(s.taken), byName: map[string]*field{}}
	s.root.reserve(d.members)
	d.byName["next"] = &field{name: d.members.Take("next")}
	d.layer(s.root)
	for i := 0; i < len(d.layers); i++ { // following adds to them
		for _, m := range d.layers[i].methods {
			if m.writePrologue(); m.Skipped[kind.Name] {
				m.PassThrough("it is excluded from " + kind.Name)
			} else {
				d.Methods = append(d.Methods, m)
			}
		}
	}
	return d
}

// All returns the methods that the user has excluded as well.
func (d *Decorator) All() (methods []*Method) {
	for _, l := range d.layers {
		methods = append(methods, l.methods...)
	}
	return methods
}

// KindName returns the name of the kind.
func (d *Decorator) KindName() string { return d.kind.Name }

// Summarize replaces the Summary of the kind, for this target.
func (d *Decorator) Summarize(summary string) { d.kind.Summary = summary }

// Details adds a paragraph to the comment on the options type.
func (d *Decorator) Details(paragraph string) { d.details = append(d.details, paragraph) }

// ByPointer gives Wrap a pointer receiver, for options that hold state. Call it
// before anything else.
func (d *Decorator) ByPointer() { d.pointer = true }

// Option adds a field to the options type. comment is its documentation.
func (d *Decorator) Option(name string, typ Code, comment string) {
	d.Options(code.Doc(comment).Id(name).Add(typ))
}

// Options adds lines to the options type, as they are.
func (d *Decorator) Options(lines ...Code) { d.options = append(d.options, lines...) }

// OptionsLike defines the options type as a struct of the support code, such as "deco.Log",
// which documents the options and may gain more. The kind can then add none of its own.
func (d *Decorator) OptionsLike(name string) { d.like = name }

// declareOptions declares the options type.
func (d *Decorator) declareOptions() {
	summary := d.name + " " + cmp.Or(d.kind.Summary, "holds the options of the "+d.kind.Name+" decorator") + "."
	typ := Struct(d.options...)
	if d.like != "" {
		summary, typ = summary+" ["+d.like+"] describes the options.", d.Support(d.like)
	}
	if d.like != "" && len(d.options) > 0 {
		d.Errorf(d.Target.Pos, "kind %s adds an option to %s; add a field to that struct instead", d.kind.Name, d.like)
	}
	d.s.declare(code.Doc(append([]string{summary}, d.details...)...), Type().Add(d.s.generic(d.name), typ))
}

// Opt writes an option, for the body of a method.
func (d *Decorator) Opt(name string) *Statement {
	if !d.HasField("opts") {
		d.Field("opts", d.optionsType(), Id("o"))
	}
	return Id(receiver + "." + d.byName["opts"].name + "." + name)
}

// Field adds a field to the decorator. Wrap sets it to value, unless that is nil.
// Followed values share it.
func (d *Decorator) Field(name string, typ, value Code) {
	d.addField(name, &field{typ: typ, value: value})
}

// OwnField adds a field that each decorated value has for itself. It is zero in
// what Wrap returns, and in a followed value it starts as value, unless that is nil.
func (d *Decorator) OwnField(name string, typ, value Code) {
	d.addField(name, &field{typ: typ, value: value, own: true})
}

func (d *Decorator) addField(name string, f *field) *Statement {
	f.name, d.fields = d.members.Take(name), append(d.fields, f)
	if !d.HasField(name) {
		d.byName[name] = f
	}
	return Id(receiver + "." + f.name)
}

// HasField reports whether a field of that name has been added.
func (d *Decorator) HasField(name string) bool { return d.byName[name] != nil }

// Ref writes a field that [Decorator.Field] added, for the body of a method.
func (d *Decorator) Ref(name string) *Statement {
	if !d.HasField(name) {
		d.Errorf(d.Target.Pos, "kind %s refers to the field %s, which it has not added", d.kind.Name, name)
		return Id("_")
	}
	return Id(receiver + "." + d.byName[name].name)
}

// Follows reports whether the decorator follows any value.
func (d *Decorator) Follows() bool { return d.shared != "" }

// Twin writes, for Wrap, another decorator of next with the given options. It is
// for a decorator that follows nothing, and has no fields but its options.
func (d *Decorator) Twin(options Code) (typ, value *Statement) {
	d.Opt("")
	self := d.s.instance(d.layers[0].name)
	return Op("*").Add(self), Op("&").Add(self).Values(code.Keyed(d.byName["next"].name, Id("next")), code.Keyed(d.byName["opts"].name, options))
}

// Reject makes Wrap panic if condition holds. problem starts with the name of
// an option, as in "Limiter is required".
func (d *Decorator) Reject(condition Code, problem string) { d.Setup(d.RejectIf(condition, problem)) }

// RejectIf writes the statement that Reject adds to Wrap.
func (d *Decorator) RejectIf(condition Code, problem string) Code {
	return If(condition).Block(Panic(Lit(d.name + "." + problem)))
}

// Require makes Wrap panic if option is nil.
func (d *Decorator) Require(option string) {
	d.Reject(code.IsNil(Id("o").Dot(option)), option+" is required")
}

// NonNegative makes Wrap panic if option is below zero.
func (d *Decorator) NonNegative(option string) {
	d.Reject(Id("o").Dot(option).Op("<").Lit(0), option+" must not be negative")
}

// Setup adds statements to Wrap. They run before the fields are set.
func (d *Decorator) Setup(statements ...Code) { d.setup = append(d.setup, statements...) }

// Declare adds a top-level declaration after the decorator's methods.
func (d *Decorator) Declare(declaration ...Code) { d.extra = append(d.extra, Add(declaration...)) }

// OptionsName returns the name of the options type.
func (d *Decorator) OptionsName() string { return d.name }

// OptionsMethod starts the declaration of a method of the options type, whose
// receiver is o. comment follows its name in a sentence.
func (d *Decorator) OptionsMethod(name, comment string) *Statement {
	return code.Doc(name + " " + comment).Func().Params(Id("o").Add(d.optionsType())).Id(name)
}

func (d *Decorator) optionsType() *Statement {
	if d.pointer {
		return Op("*").Add(d.s.instance(d.name))
	}
	return d.s.instance(d.name)
}

// Type writes the type that is decorated.
func (d *Decorator) Type() *Statement { return d.s.root.iface() }

// Support writes a name of the support package, such as "Context", or of one of
// its sub-packages, such as "decoretry.Policy".
func (d *Decorator) Support(name string) *Statement { return d.s.support(name) }

// PublicName returns the target's name between prefix and suffix, exported if
// the target is.
func (d *Decorator) PublicName(prefix, suffix string) string { return d.s.publicName(prefix, suffix) }

// PrivateName reserves an unexported top-level name that ends in suffix.
func (d *Decorator) PrivateName(suffix string) string { return d.s.privateName(suffix) }

// Generic writes name with the target's type parameters, for a declaration.
func (d *Decorator) Generic(name string) *Statement { return d.s.generic(name) }

// Instance writes name with the target's type parameters as its arguments.
func (d *Decorator) Instance(name string) *Statement { return d.s.instance(name) }

// Errorf fails the generation, with a message about pos.
func (d *Decorator) Errorf(pos token.Position, format string, args ...any) {
	d.s.errs.At(pos, format, args...)
}

// Notef tells the user something about pos.
func (d *Decorator) Notef(pos token.Position, format string, args ...any) {
	d.s.note(pos, format, args...)
}

// Askf is Notef for a note that asks for a decision, which --strict makes an error.
// It must name the declaration that settles it.
func (d *Decorator) Askf(pos token.Position, format string, args ...any) {
	d.s.ask(pos, format, args...)
}

// Origin notes where a line of the output was written, for errors in it.
func (d *Decorator) Origin(line string, pos token.Position) {
	if key := squeeze(line); d.s.origins[key].Filename == "" {
		d.s.origins[key] = pos
	}
}
