package model

import "go/types"

// An Entity is a sort of thing, such as a user, that --entity says methods are about.
// A write evicts the cached results that are about the same entity and value.
type Entity struct {
	Name   string     // as declared: "user"
	Forget string     // the name of the method that evicts one: "ForgetUser"
	Type   Code       // of its values
	Go     types.Type // the same, for inspection
	Zero   Code       // the zero value of Type
}

// An EntityPath says where a call has the value of an entity, or several values if the
// path passes through a slice.
type EntityPath struct {
	Entity   *Entity
	Path     string // as declared, without the method: "u.ID"
	Root     *Var   // the parameter or result that it starts at
	InResult bool   // Root is a result

	// Steps lead from Root to Value, which is an expression of the entity's type.
	Steps []EntityStep
	Value Code
}

// String returns the path as a comment declares it: "user=u.ID".
func (p EntityPath) String() string { return p.Entity.Name + "=" + p.Path }

// An EntityStep is either a check for nil or a loop.
type EntityStep struct {
	// NotNil is a pointer or interface. If it is nil, the path cannot be read.
	NotNil Code
	// Slice is a slice or array. The rest of the path is read for each Item of it.
	Slice, Item Code
}
