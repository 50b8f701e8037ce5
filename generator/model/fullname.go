package model

// A FullName tells a method from every other in a program.
type FullName struct {
	Package   string // the import path of the package that declares the interface
	Interface string // as it is declared, whatever --name says: "Store"
	Method    string // "Get"; for a method that stands for another, that one's name
}

// Short returns the name without its package, as flags and tapes have it: "Store.Get".
func (n FullName) Short() string { return n.Interface + "." + n.Method }
