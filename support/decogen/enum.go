package decogen

import (
	"log/slog"
	"slices"
)

// OneOf returns attr, which shows value, if value is empty or one of its type's constants. Any other
// value may be free text, and is shown as [unlisted].
func OneOf(attr slog.Attr, value string, constants ...string) slog.Attr {
	if value == "" || slices.Contains(constants, value) {
		return attr
	}
	return slog.String(attr.Key, "[unlisted]")
}
