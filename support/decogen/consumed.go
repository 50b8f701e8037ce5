package decogen

import "github.com/decogen/decogen/support/guards"

// Consumed reports whether a failed attempt may have used up any of args, so that the call
// must not be made again: whether one is or holds a reader, a writer, a channel or a callback.
// It is for arguments whose types leave that open, as any does.
func Consumed(args ...any) bool { return guards.Consumed(args...) }
