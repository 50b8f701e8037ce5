package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

// These are the two usual ways in which a kind has a layer, such as deco.Log, for a deco.Stack.

// optionsOfLayer defines the options type as the layer, which documents the options.
func optionsOfLayer(d *Decorator, layer string) {
	d.OptionsLike(layer)
	d.Layer(layer, code.Src("$(layer)", d.Instance(d.OptionsName())))
}

// copyFromLayer is for a kind that declares its options itself: it has some for each method, or
// its output must be able to do without the support package. The layer has those that are named.
func copyFromLayer(d *Decorator, layer string, options ...string) {
	var fields []Code
	for _, option := range options {
		fields = append(fields, code.Keyed(option, Id("layer").Dot(option)))
	}
	d.Layer(layer, d.Instance(d.OptionsName()).Values(fields...))
}
