package values

import "log/slog"

// Present returns a copy of attrs without the empty ones, which stand for values that are left
// out. It is nil if none remains. As attrs is not kept, it can stay on the caller's stack.
func Present(attrs []slog.Attr) (present []slog.Attr) {
	for i := range attrs {
		if attrs[i].Key == "" {
			continue
		}
		if present == nil {
			present = make([]slog.Attr, 0, len(attrs)-i)
		}
		present = append(present, attrs[i])
	}
	return present
}
