package values

import (
	"log/slog"
	"strconv"
)

// maxIDs is the most elements that are shown of a slice of IDs.
const maxIDs = 10

// A list is a copy of some IDs. Handlers write it as they do any slice.
type list[T any] []T

// Items is for those who lay a value out in their own way.
func (l list[T]) Items() []any {
	items := make([]any, len(l))
	for i, item := range l {
		items[i] = item
	}
	return items
}

// IDs shows what show makes of the first of ids. If there are more, a last item says how
// many, as in a list that is rendered whole.
func IDs[ID, Shown any](key string, ids []ID, show func(ID) Shown) slog.Attr {
	if len(ids) == 0 {
		return slog.Any(key, none)
	}
	shown := make(list[Shown], min(len(ids), maxIDs))
	for i := range shown {
		shown[i] = show(ids[i])
	}
	if more := len(ids) - len(shown); more > 0 {
		return slog.Any(key, append(shown.Items(), "["+strconv.Itoa(more)+" more]"))
	}
	return slog.Any(key, shown)
}

// none is an empty list, which JSON has as [] and not as null.
var none any = []any{}
