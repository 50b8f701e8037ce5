// Package builtin holds what the scaffold does for the built-in kinds alone. Whatever the scaffold
// exports is promised to users, so it sets these variables instead.
package builtin

import "github.com/dave/jennifer/jen"

// A Method is a *scaffold.Method, which this package cannot import.
type Method interface{ Inside() jen.Code }

// PostponeWork is scaffold's Method.Postpone for a value that is a decogen.Work.
var PostponeWork func(m Method, work jen.Code) jen.Code
