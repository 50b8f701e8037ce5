package decogen

import "github.com/decogen/decogen/support/calls"

// A Method describes a decorated method. Generated code declares one for each, which all of its
// decorators share.
type Method = calls.Method
