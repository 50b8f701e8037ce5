package decogen

import "log/slog"

// If returns show() if ok, and else an attribute whose value is nil. It guards a field that is behind
// a pointer.
//
// Deprecated: Use an if statement.
func If(ok bool, key string, show func() slog.Attr) slog.Attr {
	if ok {
		return show()
	}
	return slog.Attr{Key: key}
}
