// Package support holds the source of the packages below it, so that the generator
// can copy them into a module. It is not part of the supported API.
//
// Generated code calls package decogen, which is thin: each job has a package of
// its own beside it. A copy has the files of decogen at its root and those packages
// within, and of both only the files in use.
//
// The code must build as Go 1.22, with the standard library alone. The folders
// within decogen are adapters to a library. They are always copied, and are tagged
// "ignore" to keep the library out of this module; their copies are linted and
// tested in the integration module.
//
// What has been released stays: no name of package deco, decogen or an adapter goes
// or changes, and generated code of every release compiles with it. A name that only
// such code uses is deprecated, and moves from x.go to x_released.go, which a copy has
// only while it is needed. A name must move to no other file. A deprecated method of a
// type that is still in use goes to released.go instead, which every copy has.
package support

import (
	"embed"

	_ "github.com/decogen/decogen/support/decogen" // so that whoever vendors the tool has it, and package deco
)

// Files holds the source.
//
//go:embed */*.go decogen/*/*.go
var Files embed.FS
