package decogen

import "github.com/decogen/decogen/support/guards"

// Validate calls the Validate method of a value whose type is known only at run time. It returns nil
// if the value has no such method, or is a nil pointer.
func Validate[T any](value T) error { return guards.Validate(value) }
