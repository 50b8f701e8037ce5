package decogen

import "github.com/decogen/decogen/support/guards"

func Validate[T any](value T) error { return guards.Validate(value) }
