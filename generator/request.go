// Package generator is decogen as a library: requests in, files out.
//
// [Generate] touches nothing on disk; [Write] is a separate step. [Scan] and
// [Check] do the work of "decogen run" and "decogen check".
package generator

import (
	"go/token"

	"github.com/decogen/decogen/templates"
)

// A Request is one run of the decogen command. Most fields are its flags,
// which docs/command-line.md describes; relative paths start at Dir.
type Request struct {
	Dir string   // the working directory; by default the process's
	Env []string // variables for the go command, such as GOOS=linux, over the process's

	Types   []string // --type, as names or globs; if empty, the declaration that follows Origin
	From    string   // --from
	Out     string   // --out; "-" asks for a File whose Path is "-"
	Package string   // --package
	Name    string   // --name
	Tags    []string // --tags
	Header  string   // --header
	Support string   // --support

	Edition       int  // --edition; zero means 1
	ImportSupport bool // --import-support
	Strict        bool // --strict
	Qualify       bool // --qualify
	// SupportHeader is a text file for the top of each support file that is copied.
	SupportHeader string

	// Kinds is --with. Nil means log and hooks; an empty slice means none.
	// Templates and Custom are generated whether or not they are listed.
	Kinds     []string
	Templates []string          // --template
	Vars      map[string]string // --var
	Custom    []templates.Kind  // kinds written in Go

	Only, Skip        []string // --only, --skip
	Redact, Reveal    []string // --redact, --reveal
	Cache, Invalidate []string // --cache, --invalidate
	Entity            []string // --entity
	Optional          []string // --optional
	Force             []string // --force
	Follow, Stream    []string // --follow, --stream
	Attr              []string // --attr
	Values            string   // --values
	Show, Keys        []string // --show, --keys
	Role, Signal      []string // --role, --signal
	Fails             []string // --fails
	JoinsTx, Table    bool     // --joins-tx, --table

	// Settings lists the values above that come from a settings file. Generate reads none.
	Settings []Setting

	// Origin is the position of the go:generate directive, if there is one,
	// and OriginPackage the name in its file's package clause.
	Origin        token.Position
	OriginPackage string

	// Neighbors are the other directives in Dir. They are not carried out, but a glob in Types
	// leaves their targets to them, as it does those of the requests that are given with this one.
	Neighbors []Request
}

// A Result is what [Generate] made.
type Result struct {
	Files []File   // the outputs by path, and then the support package's
	Notes []string // things that the user should know, one a line
	// Unused holds the shared rules that match in none of the requests.
	Unused []Setting
	// SharedLabels holds a note for each name of which there are several types that log alike.
	SharedLabels []string
}

// A File is a generated file.
type File struct {
	Path    string // absolute, or "-"
	Content []byte
	// Replaces, if set, picks a file that decogen did not write, and may replace all the same.
	Replaces func(old []byte) bool
}
