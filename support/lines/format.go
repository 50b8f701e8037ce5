package lines

import (
	"fmt"
	"log/slog"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/decogen/decogen/support/masking"
)

// Duration formats d with three figures, which are enough to read.
func Duration(d time.Duration) string {
	unit := time.Nanosecond
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit).String()
}

// Attrs formats attrs on one line. All text is quoted, so that no value can
// forge a line.
func Attrs(attrs []slog.Attr) string {
	parts := make([]string, len(attrs))
	for i, attr := range attrs {
		key := attr.Key
		if strings.ContainsFunc(key, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r)
		}) {
			key = strconv.Quote(key)
		}
		parts[i] = key + "=" + Value(attr.Value)
	}
	return strings.Join(parts, ", ")
}

// Results is Attrs for the results of a call. A single one needs no key.
func Results(results []slog.Attr) string {
	if len(results) == 1 {
		return Value(results[0].Value)
	}
	return Attrs(results)
}

// Value formats a value as [Attrs] does.
func Value(value slog.Value) string {
	switch v := value.Any().(type) {
	case interface{ Members() []slog.Attr }:
		return Value(slog.GroupValue(v.Members()...))
	case interface{ Items() []any }:
		return Value(slog.AnyValue(v.Items()))
	case []slog.Attr:
		return "{" + Attrs(v) + "}"
	case []any:
		parts := make([]string, len(v))
		for i, item := range v {
			parts[i] = Value(slog.AnyValue(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case nil:
		return "nil"
	case string:
		if v == masking.Redacted {
			return v
		}
		return strconv.Quote(v)
	case time.Time:
		return v.Format(time.RFC3339Nano)
	default:
		text := fmt.Sprint(v)
		if _, isError := v.(error); isError || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
			return strconv.Quote(text)
		}
		return text
	}
}
