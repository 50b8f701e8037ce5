// Package support holds the source of the support package, which is copied into
// the user's module file for file. The exports here serve the generator, and are
// not part of the supported API.
//
// The source is in the folder decogen. Files that share the first word of their
// name form one part, such as value.go and value_rules.go; so do the files of a
// sub-package. A module gets the parts that it uses.
//
// The code must build as Go 1.22, unless a library that it imports needs more.
// What has been released stays: no file goes, no exported name goes or changes,
// and generated code of every release compiles with it. Files that import a
// library are tagged "ignore" to keep it out of this module; their copies are
// linted and tested in the integration module.
package support

import (
	"embed"

	"github.com/decogen/decogen/templates/support/decogen"
)

// Files holds the source.
//
//go:embed decogen
var Files embed.FS

// SecretName reports whether text of the given name is masked.
func SecretName(name string) bool { return decogen.MasksName(name, decogen.FormText) }
