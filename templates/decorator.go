package templates

import (
	"fmt"
	"go/token"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

// A Decorator is the decorator of one kind for one target, in the making.
//
// The generated Wrap has the options as o and the wrapped value as next. Code
// that runs there, given to [Decorator.Reject], [Decorator.Setup] or
// [Decorator.Field], may use both by name.
type Decorator struct {
	// Target is what is being decorated.
	Target *model.Target
	// Methods are those that the user has not excluded from this kind.
	Methods []*Method

	s       *stack
	kind    Kind
	name    string // of the options type
	private string // of the decorator's type
	details []string
	pointer bool // Wrap has a pointer receiver, since the options hold state

	all     []*Method
	members names.Scope
	options []Code
	setup   []Code
	fields  []field
	extra   []Code
}

// A field is a field of the decorator's struct.
type field struct {
	asked, name string
	typ, value  Code
}

// receiver is the receiver of a decorator's methods. The mark keeps it apart
// from any variable that a kind names d.
var receiver = names.Local("d")

func newDecorator(s *stack, kind Kind) *Decorator {
	d := &Decorator{Target: s.target, s: s, kind: kind, members: s.members(),
		name: s.publicName("", "With"+kind.suffix()), private: s.privateName(kind.suffix())}
	d.Field("next", s.iface(), Id("next"))
	for _, source := range s.target.Methods {
		m := &Method{Method: source, d: d, stem: s.stems[source]}
		d.all = append(d.all, m)
		if source.Skipped[kind.Name] {
			m.PassThrough("it is excluded from " + kind.Name)
		} else {
			d.Methods = append(d.Methods, m)
		}
	}
	return d
}

// Option adds a field to the options type. comment is its documentation.
func (d *Decorator) Option(name string, typ Code, comment string) {
	d.options = append(d.options, doc(comment).Id(name).Add(typ))
}

// Opt writes an option, for the body of a method.
func (d *Decorator) Opt(name string) *Statement { return Id(d.opt(name)) }

func (d *Decorator) opt(name string) string {
	if d.ref("opts") == "" {
		d.Field("opts", d.optionsType(), Id("o"))
	}
	return d.ref("opts") + "." + name
}

// Field adds a field to the decorator. Wrap sets it to value, unless that is nil.
func (d *Decorator) Field(name string, typ, value Code) {
	d.fields = append(d.fields, field{name, d.members.Take(name), typ, value})
}

// Ref writes a field that [Decorator.Field] added, for the body of a method.
func (d *Decorator) Ref(name string) *Statement {
	ref := d.ref(name)
	if ref == "" {
		d.fail(d.Target.Pos, "kind %s refers to the field %s, which it has not added", d.kind.Name, name)
	}
	return Id(ref)
}

func (d *Decorator) ref(name string) string {
	for _, f := range d.fields {
		if f.asked == name {
			return receiver + "." + f.name
		}
	}
	return ""
}

// Reject makes Wrap panic if condition holds. problem starts with the name of
// an option, as in "Limiter is required".
func (d *Decorator) Reject(condition Code, problem string) { d.Setup(d.reject(condition, problem)) }

func (d *Decorator) reject(condition Code, problem string) Code {
	return If(condition).Block(Panic(Lit(d.name + "." + problem)))
}

// Setup adds statements to Wrap. They run before the fields are set.
func (d *Decorator) Setup(statements ...Code) { d.setup = append(d.setup, statements...) }

// Declare adds a top-level declaration after the decorator's methods.
func (d *Decorator) Declare(declaration ...Code) { d.extra = append(d.extra, Add(declaration...)) }

func (d *Decorator) require(option string) {
	d.Reject(Id("o").Dot(option).Op("==").Nil(), option+" is required")
}

func (d *Decorator) nonNegative(option string) {
	d.Reject(Id("o").Dot(option).Op("<").Lit(0), option+" must not be negative")
}

// optionsMethod declares a method of the options type.
func (d *Decorator) optionsMethod(name, comment string) *Statement {
	return doc(name + " " + comment).Func().Params(Id("o").Add(d.optionsType())).Id(name)
}

func (d *Decorator) optionsType() *Statement {
	if d.pointer {
		return Op("*").Add(d.s.instance(d.name))
	}
	return d.s.instance(d.name)
}

// method starts the declaration of a method of the decorator.
func (d *Decorator) method(name string) *Statement {
	return Func().Params(Id(receiver).Op("*").Add(d.s.instance(d.private))).Id(name)
}

func (d *Decorator) fail(pos token.Position, format string, args ...any) {
	d.s.errs.At(pos, format, args...)
}

func (d *Decorator) note(pos token.Position, format string, args ...any) {
	d.s.Notes = append(d.s.Notes, diag.At(pos, format, args...).Error())
}

// write declares everything that Build has described.
func (d *Decorator) write() {
	s := d.s
	summary := d.kind.Summary
	if summary == "" {
		summary = fmt.Sprintf("holds the options of the %s decorator", d.kind.Name)
	}
	s.declare(doc(append([]string{d.name + " " + summary + "."}, d.details...)...), Type().Add(s.generic(d.name)).Struct(d.options...))

	var fields, values []Code
	if s.sealed != "" {
		fields, values = append(fields, s.instance(s.sealed)), append(values, Id(s.sealed).Op(":").Id("next"))
	}
	for _, f := range d.fields {
		fields = append(fields, Id(f.name).Add(f.typ))
		if f.value != nil {
			values = append(values, Id(f.name).Op(":").Add(f.value))
		}
	}
	elements := Values(values...)
	if len(values) > 2 {
		elements = column(values...)
	}
	decorator := Op("&").Add(s.instance(d.private), elements)
	switch {
	case s.isFunc():
		decorator = Parens(decorator).Dot("Call")
	case s.narrow != "":
		decorator = s.instance(s.narrow).Call(decorator)
	}
	s.declare(d.optionsMethod("Wrap", "decorates next. The result is as safe for concurrent use as next.").
		Params(Id("next").Add(s.iface())).Add(s.iface()).Block(append(d.setup, Return(decorator))...))

	s.declare(Type().Add(s.generic(d.private)).Struct(fields...))
	if !s.isFunc() {
		s.assert(Parens(Op("*").Add(s.instance(d.private))).Parens(Nil()))
		s.declare(d.method(s.unwrap).Params().Add(s.iface()).Values(Return(d.Ref("next"))))
		s.declare(d.method(s.kind).Params().String().Values(Return(Lit(d.kind.Name))))
	}
	for _, m := range d.all {
		m.write()
	}
	for _, declaration := range d.extra {
		s.declare(declaration)
	}
}
