package decogen

import "log/slog"

// Compact is [Masked], but leaves out the fields that are nil. mask may be nil.
func Compact(key string, value any, mask Mask) slog.Attr { return Plain.Compact(key, value, mask) }

// Renamed returns attr under another key.
func Renamed(key string, attr slog.Attr) slog.Attr {
	attr.Key = key
	return attr
}
