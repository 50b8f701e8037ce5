package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

// A kind's run-time code has one constructor. That takes the options, and a setup struct with what
// else generated code knows. Both structs can gain fields without a change to the output.

// open adds a field of type typ, which Wrap makes with such a constructor:
//
//	setup := decogen.LogSetup{Type: "StoreWithLog"}
//	return &decogenStoreLog{next: next, log: decogen.OpenLog(deco.Log(o), setup)}
func open(d *Decorator, field string, typ Code, constructor, options, setupType string, setup []Code) {
	d.Setup(code.Src("setup := $$", d.Support(setupType), code.Literal(setup...)))
	d.Field(field, typ, code.Src("$($(o), setup)", d.Support(constructor), d.Support(options)))
}

// typeField writes the field of a setup by which a panic can name the options type.
func typeField(d *Decorator) []Code { return []Code{code.Keyed("Type", Lit(d.OptionsName()))} }
