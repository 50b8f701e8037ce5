// Package support holds the helpers that generated code calls. They are
// copied into the user's package, never imported; the exports here serve the
// generator and are not part of the supported API.
//
// Files that share the first word of their name form one part: value.go and
// value_shape.go are copied together as decogen_value.go. Every top-level name
// starts with "decogen", which is how the generator finds the parts that a
// file needs.
//
// The code must build as Go 1.22 and must not use the builtins that packages
// commonly redeclare (min, max, clear, copy, new, close, delete, cap). Files
// that import a library are tagged "ignore" to keep it out of this module;
// their copies are linted and tested in the integration module.
package support

import "embed"

// Files holds the source of the helpers.
//
//go:embed *.go
var Files embed.FS

// SecretName reports whether name suggests a secret. Generation and generated
// code share this one rule.
func SecretName(name string) bool { return decogenSecretName(name) }
