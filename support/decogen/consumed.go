package decogen

import "github.com/decogen/decogen/support/guards"

func Consumed(args ...any) bool { return guards.Consumed(args...) }
