package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var recoverKind = Kind{
	Name:     "recover",
	Summary:  "turns a panic into the method's error",
	Build:    buildRecover,
	Controls: true,
	Follows:  scaffold.FollowAll,
}

func buildRecover(d *Decorator) {
	name, catch := d.PublicName("", "PanicError"), d.PrivateName("Catch")
	d.Details("The error is a *" + name + ".")
	copyFromLayer(d, "deco.Recover")
	used := false
	for _, m := range d.Methods {
		if !m.ReturnsError {
			m.PassThrough("it has no error result to return a panic in")
			continue
		}
		m.Body(code.Src("defer $($, &$)", Id(catch), label(m), m.Failure()), m.Forward())
		used = true
	}

	panicError := Id(name)
	d.Declare(code.Doc(name+" is a panic that "+d.OptionsName()+" stopped."), code.Src(`
		type $ struct {
			Method string
			Value  any    // what was passed to panic
			Stack  []byte // of the panicking goroutine
		}

		func (e *$) Error() string {
			return $fmt.Sprintf("%s panicked: %v", e.Method, e.Value)
		}`,
		panicError, panicError))
	d.Declare(code.Doc("Unwrap returns the panic's value, if that is an error."), code.Src(`
		func (e *$) Unwrap() error {
			err, _ := e.Value.(error)
			return err
		}`,
		panicError))
	if !used { // so the output needs no support package
		return
	}
	d.Declare(code.Doc("As lets errors.As find a *deco.PanicError, which serves all interfaces."), code.Src(`
		func (e *$) As(target any) bool {
			found, ok := target.(**$)
			if ok {
				*found = &${Method: e.Method, Value: e.Value, Stack: e.Stack}
			}
			return ok
		}`,
		panicError, d.Support("deco.PanicError"), d.Support("deco.PanicError")))
	d.Declare(code.Src(`
		func $(method string, err *error) {
			if value := recover(); value != nil {
				if $(value) {
					panic(value) // or the client would take a cut response for a whole one
				}
				*err = &${Method: method, Value: value, Stack: $debug.Stack()}
			}
		}`,
		Id(catch), d.Support("IsAbort"), panicError))
}
