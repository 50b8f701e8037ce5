// Package deco holds the options of the decorators that decogen generates, as far as they do
// not depend on the interface that is decorated.
package deco
