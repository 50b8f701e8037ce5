package calls

import "strings"

// A Method is what generated code says, once, about a method that it decorates.
type Method struct {
	Package  string // the import path of its interface
	Label    string // "Store.Get", or "shop.Store.Get" under --qualify
	Role     string
	ReadOnly bool // it is a declared, known or sure read
}

// Names returns those of the interface and of the method. A label ends in them, and neither can have a dot.
func (m *Method) Names() (iface, method string) {
	dot := strings.LastIndexByte(m.Label, '.')
	return m.Label[strings.LastIndexByte(m.Label[:dot], '.')+1 : dot], m.Label[dot+1:]
}
