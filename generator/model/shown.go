package model

// A Mode says which arguments and results are shown.
type Mode string

// The modes of --values.
const (
	ShowAll   Mode = "all"   // whatever is not masked
	ShowIDs   Mode = "ids"   // what identifies or counts
	ShowNamed Mode = "named" // what --show names
)

// A Part is a parameter or result, or a field in one, that generated code reads directly.
type Part struct {
	Key   string // in a log
	Path  string // as --show would name it
	Value *Var   // its Ident is the expression
	Needs []Code // what must not be nil for that, and its Fields, to be read
	As    Showing
	// OneOf, unless it is nil, holds the only values of a string that may be shown.
	OneOf []string
	// Fields are the parts of a group, or of each item of a list.
	Fields []*Part
	Index  Code // the variable that the Fields of a list are in terms of
}

// A Showing says how a Part is read.
type Showing int

// The showings.
const (
	AsScalar   Showing = iota // a bool, number, time or text
	AsString                  // through its String method
	AsLength                  // of a slice
	AsGroup                   // by its Fields
	AsList                    // by the Fields of each item
	AsRendered                // whole, by the renderer
	AsIDs                     // by its first items, each of which is read as its one field says
)
