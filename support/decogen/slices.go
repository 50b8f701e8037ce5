package decogen

import (
	"fmt"
	"log/slog"

	"github.com/decogen/decogen/support/masking"
	"github.com/decogen/decogen/support/values"
)

// Len shows the length of a slice, as users.len=2.
func Len(key string, n int) slog.Attr { return Group(key, slog.Int("len", n)) }

// FieldLen is [Len] for a field, which [Struct] leaves out if it is nil.
func FieldLen[T any](key string, slice []T) slog.Attr {
	if slice == nil {
		return slog.Attr{}
	}
	return Len(key, len(slice))
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// NumberIDs shows a copy of the first ten of ids, and how many more there are.
func NumberIDs[ID integer](key string, ids []ID) slog.Attr {
	if isSigned := ^ID(0) < 0; isSigned {
		return values.IDs(key, ids, func(id ID) int64 { return int64(id) })
	}
	return values.IDs(key, ids, func(id ID) uint64 { return uint64(id) })
}

// TextIDs is [NumberIDs] for text, which is masked as any other is. mask may be nil.
func TextIDs[ID ~string](v *Scalars, key string, ids []ID, mask masking.Mask) slog.Attr {
	return values.IDs(key, ids, func(id ID) string { return v.Text(string(id), mask) })
}

// StringerIDs is [TextIDs] for a type such as a UUID.
func StringerIDs[ID fmt.Stringer](v *Scalars, key string, ids []ID) slog.Attr {
	return values.IDs(key, ids, func(id ID) string { return v.Said(key, id.String).Value.String() })
}
