// Package model describes what is being decorated, as a kind sees it.
package model

import (
	"go/token"
	"go/types"
)

// Code is a piece of Go source, ready to be placed in generated code, for
// instance with jen.Id. Its identifiers get their final names after rendering,
// so do not compare or take apart its text.
type Code string

// Form says how a target is declared.
type Form int

// The forms of a target.
const (
	Interface Form = iota // an interface type
	Concrete              // any other type with methods; its interface is derived
	FuncType              // a function type
	Func                  // a function; its type is derived
)

// A Target is a type or function to decorate.
type Target struct {
	Name       string // the stem of generated identifiers: --name, or Declared
	Declared   string // the name in the source
	Package    string // the import path of the source
	Form       Form
	Pos        token.Position
	Source     Code       // the target, with its type parameters as arguments
	Go         types.Type // the same, for inspection
	TypeParams []TypeParam
	Methods    []*Method // by name; a function has one, named Call
	Optional   []Code    // the interfaces given to --optional
	Sealed     bool      // it has a method that only embedding can supply
}

// A TypeParam is a type parameter of a target.
type TypeParam struct {
	Name       string
	Ident      Code
	Constraint Code
}

// A Method is a method of a target, or of one of its optional interfaces.
type Method struct {
	Name    string
	Label   string // as logs and hooks show it: "Store.Get"
	Doc     string // the comment's text, without directives
	Pos     token.Position
	Params  []*Var
	Results []*Var

	// Context is the first parameter of type context.Context, or nil.
	Context *Var
	// Error is the last result if it implements error, or nil.
	Error *Var
	// ReturnsError is set if Error has type error, and so can carry any error.
	ReturnsError bool

	// Optional lists the interfaces in Target.Optional that have this method.
	// It is empty for the target's own methods.
	Optional []Code

	Skipped     map[string]bool // the kinds that must pass the method through
	Cached      bool            // marked by --cache or its comment
	Invalidates bool            // marked by --invalidate or its comment
}

// A Var is a parameter or result.
type Var struct {
	Name     string // as written, or else ctx, err, arg1 or result0; unique in its method
	Named    bool   // the source gives it a name
	Ident    Code   // the variable
	Type     Code   // for a variadic parameter, the slice
	Zero     Code   // the zero value of Type
	Variadic bool

	// Go is the type, for inspection. Its fields and methods are complete, at
	// any depth; a type that occurs only in those methods' signatures may be empty.
	Go types.Type

	// IsContext is set for every parameter or result of type context.Context.
	IsContext bool
	// Secret is set if no part of the value may be shown.
	Secret bool
	// Mask holds the names within the value, its own included, that the user
	// has masked (true) or revealed (false).
	Mask map[string]bool
}
