// Package templates holds decogen's kinds, one a file, and the ways to add your
// own: as a [Kind], or as a text template.
//
// Package [github.com/decogen/decogen/templates/scaffold] documents what a kind
// is built with.
package templates

import (
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/text"
	"github.com/decogen/decogen/templates/scaffold"
)

// A Kind is a kind of decorator. [scaffold.Kind] documents its fields.
type Kind scaffold.Kind

// The scaffold's types, for a kind to use.
type (
	Decorator = scaffold.Decorator
	Method    = scaffold.Method
)

// Builtin returns the kinds that come with decogen.
func Builtin() []Kind {
	return []Kind{
		logKind, hooksKind, statsKind, treeKind, recordKind, otelKind, prometheusKind,
		retryKind, timeoutKind, rateLimitKind, breakerKind, cacheKind, recoverKind, lockKind,
		validateKind, fallbackKind, poolKind, interceptKind, bulkheadKind,
	}
}

// ParseTemplate makes a kind of a text template, as --template does. The kind
// is named after the file at path, whose content is src.
func ParseTemplate(path string, src []byte, vars map[string]string) (Kind, error) {
	kind, err := text.Parse(path, src, vars)
	return Kind(kind), err
}

// A Draft is the generator's business, and not part of the supported API.
type Draft = scaffold.Draft

// Render is the generator's business, and not part of the supported API.
func Render(targets []*model.Target, kinds []Kind) (*Draft, error) {
	converted := make([]scaffold.Kind, len(kinds))
	for i, kind := range kinds {
		converted[i] = scaffold.Kind(kind)
	}
	return scaffold.Render(targets, converted)
}
