// Package model describes what is being decorated, as a kind sees it.
package model

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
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

	// Followed are the other interfaces that --follow reaches, in terms of the
	// target's type parameters.
	Followed []*Target
	Receiver Receiver
	// Entities are those of all its methods, and of the followed ones.
	Entities []*Entity
	// Edition holds the defaults that the directive has selected.
	Edition Edition
	// Values is the mode of --values, and Renders says whether it needs the renderer.
	Values  Mode
	Renders bool
	// JoinsTx and Table are set by --joins-tx and --table.
	JoinsTx, Table bool
	// Directive is where the user asked for it, if Pos is in another package.
	Directive token.Position
	// Transaction is set if it has Commit and Rollback.
	//
	// Deprecated: Use Receiver.Transaction.
	Transaction bool
	// ResponseWriter is set if it has the methods of http.ResponseWriter.
	ResponseWriter bool
	// Output is the import path of the package that the code is generated into.
	Output string
	// Support is the import path of the support package.
	Support string
	// Adapters is the import path that its sub-packages are below.
	Adapters string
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
	Label   string // as logs and hooks show it: "Store.Get", or with --qualify "shop.Store.Get"
	Key     string // among the target's methods and those it follows: "Get", "Tx.Commit"
	Doc     string // the comment's text, without directives
	Pos     token.Position
	Params  []*Var
	Results []*Var
	Go      *types.Func // its declaration, for inspection; nil for a function type

	// FullName holds the parts of Label, and is the same with and without --qualify.
	FullName FullName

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
	Invalidates bool            // marked by --invalidate or its comment, or else Unmarked
	Unmarked    bool            // it Invalidates only because it may write, and the edition says so
	Entities    []EntityPath    // from --entity or its comment, if the cache kind is generated
	Forced      map[string]bool // the kinds that apply although they would not

	Facts
	Judgements

	Meta      map[string]string // from //decogen:meta
	SpanAttrs []SpanAttr        // from --attr or its comment
	Stream    *Stream           // from --stream or its comment, or nil
	StreamArg *Var              // a parameter that is a stream, which --stream lets take another context
	Escapes   []*Var            // through which the target's own type comes out unfollowed

	// StandsFor is set on the FlushError that decogen adds to an http.ResponseWriter.
	// It is that writer's Flush, which cannot report an error.
	StandsFor *Method
}

// A Var is a parameter or result.
type Var struct {
	Name     string // as written, or else ctx, err, arg1 or result0; unique in its method
	Named    bool   // the source gives it a name
	Ident    Code   // the variable
	Type     Code   // for a variadic parameter, the slice
	Zero     Code   // the zero value of Type
	Variadic bool

	// Alias is a second name of an unnamed result, after its type: user for a *User. It is ""
	// if the result has none. Logs show it, and flags take either. See [Var.Key].
	Alias string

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
	// HoldsSecret is set if the value is Secret or, for a request with the record
	// kind, if a field of it is.
	HoldsSecret bool
	// SecretText is set if the text within the value is masked, since its method
	// has a secret name.
	SecretText bool
	// Beside are the parameters whose values name this one, and may make it secret.
	Beside []*Var

	// Shown is what is shown of the value, or nil, and Hidden its secrets whose places
	// are known, or nil. Neither is used when all values are shown.
	Shown, Hidden *Part
	// Filled is set for a parameter whose ID a call may fill in. It is a group with that one field.
	Filled *Part
	// Confides is set for a parameter that may have secrets, where that matters to a
	// followed value, or to a result that MayQuote them in an error.
	Confides, MayQuote bool

	// Callback is set for a function that a call must not repeat once it has run.
	Callback bool
	// Transactional is set for a function that is run within a transaction.
	Transactional bool
	// CallsBack is set for any function that a call may call, or slice or map of them, but an option.
	CallsBack bool
	// HidesCallback is set if a call may run the caller's code through the parameter in some other
	// way: it is a visitor, an iterator, or holds a function.
	//
	// Deprecated: Use the method's HiddenCallbacks.
	HidesCallback bool
	// Tx says whether the parameter itself is a transaction.
	//
	// Deprecated: Use the method's TxArguments.
	Tx Txness
	// Open is set if only a value can tell whether a call uses it up.
	Open bool

	// Func describes a function, if its types can be written.
	Func *Signature
	// Each describes an element of a slice or map of functions, and has a Func.
	Each *Var
	// Follows is the followed interface that the value is, or is a slice or map of.
	Follows *Target
	// TakesBack is set if the value, or an element of it, may be one that was followed.
	TakesBack bool
}

// Key returns what a log calls v.
func (v *Var) Key() string { return cmp.Or(v.Alias, v.Name) }

// Item returns Each if v has one, and else v.
func (v *Var) Item() *Var {
	if v.Each != nil {
		return v.Each
	}
	return v
}

// Values returns the results of m without the error.
func (m *Method) Values() []*Var {
	if m.Error == nil {
		return m.Results
	}
	n := len(m.Results) - 1
	return m.Results[:n:n]
}

// TakesCallback reports whether m takes a function to call, other than an option.
func (m *Method) TakesCallback() bool {
	return m.Spends != nil && m.Spends.What == AFunction || slices.ContainsFunc(m.Params, func(v *Var) bool { return v.Callback || v.Transactional })
}
