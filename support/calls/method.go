package calls

// A Method is what generated code says, once, about a method that it decorates.
type Method struct {
	Package  string // the import path of its interface
	Label    string // "Store.Get", or "shop.Store.Get" under --qualify
	Role     string
	ReadOnly bool // it is a declared, known or sure read
}
