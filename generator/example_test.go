package generator_test

import (
	"context"
	"fmt"
	"log"
	"path/filepath"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/templates"
)

// Generate returns files without writing them; pass them to Write for that. The
// output comes first, and then the parts of the support package that it needs.
func ExampleGenerate() {
	result, err := generator.Generate(context.Background(), generator.Request{
		From:  "io",
		Types: []string{"Closer"},
		Kinds: []string{"stats"},
		Out:   "closers/",
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range result.Files {
		fmt.Println(filepath.Base(file.Path))
	}
	// Output:
	// closer_decogen.go
	// call.go
	// context.go
	// outcome.go
	// watch.go
	// stats.go
}

// A kind of your own refuses calls while a feature is switched off. Its
// variable p would clash with a parameter, and is renamed.
func ExampleGenerate_customKind() {
	flag := templates.Kind{
		Name:    "flag",
		Summary: "refuses calls while a feature is off",
		Build: func(d *templates.Decorator) {
			d.Option("On", jen.Func().Params(jen.String()).Bool(), "On reports whether a method is switched on.")
			d.Reject(jen.Id("o").Dot("On").Op("==").Nil(), "On is required")
			for _, m := range d.Methods {
				m.Body(
					jen.Id("p").Op(":=").Add(d.Opt("On")).Call(jen.Lit(m.Label)),
					jen.If(jen.Op("!").Id("p")).Block(m.Refuse(jen.Qual("errors", "ErrUnsupported"))),
					m.Forward(),
				)
			}
		},
	}
	result, err := generator.Generate(context.Background(), generator.Request{
		From:   "io",
		Types:  []string{"Writer"},
		Kinds:  []string{},
		Custom: []templates.Kind{flag},
		Out:    "writers/",
	})
	if err != nil {
		log.Fatal(err)
	}
	code := string(result.Files[0].Content)
	fmt.Print(code[strings.LastIndex(code, "func "):])
	// Output:
	// func (d *decogenWriterFlag) Write(p []byte) (n int, err error) {
	// 	p2 := d.opts.On("Writer.Write")
	// 	if !p2 {
	// 		return 0, errors.ErrUnsupported
	// 	}
	// 	return d.next.Write(p)
	// }
}

// Check says what Write would change.
func ExampleCheck() {
	result, err := generator.Generate(context.Background(), generator.Request{From: "io", Types: []string{"Closer"}, Kinds: []string{"lock"}})
	if err != nil {
		log.Fatal(err)
	}
	stale, err := generator.Check(result.Files...)
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range stale {
		fmt.Println(filepath.Base(file.Path), "missing:", file.Missing)
	}
	// Output: closer_decogen.go missing: true
}
