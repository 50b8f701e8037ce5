package render

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strconv"
	"time"

	"github.com/decogen/decogen/support/masking"
)

// An object is a struct or map that cannot be a group: an empty one, which handlers would
// drop, or one within a list. It keeps the order of its members.
type object []slog.Attr

// objects is a list that holds objects or rows. It is a plain array in JSON, and has its
// own form in text.
type objects []any

// Members and Items are for those who lay a value out in their own way.
func (o object) Members() []slog.Attr { return o }

func (o objects) Items() []any {
	items := make([]any, len(o))
	for i, item := range o {
		items[i] = unpack(item)
	}
	return items
}

// itemOf converts a value for use in a list, where slog has no groups.
func itemOf(value slog.Value) any {
	if value.Kind() == slog.KindGroup {
		return object(value.Group())
	}
	return value.Any()
}

func (o object) MarshalJSON() ([]byte, error) { return o.appendJSON(make([]byte, 0, 32*len(o)+2)) }

func (o object) appendJSON(b []byte) (_ []byte, err error) {
	b = append(b, '{')
	for i, attr := range o {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(appendJSONString(b, attr.Key), ':')
		switch value := attr.Value; value.Kind() {
		case slog.KindString:
			b = appendJSONString(b, value.String())
		case slog.KindInt64:
			b = strconv.AppendInt(b, value.Int64(), 10)
		case slog.KindBool:
			b = strconv.AppendBool(b, value.Bool())
		case slog.KindGroup:
			b, err = object(value.Group()).appendJSON(b)
		default:
			var data []byte
			data, err = json.Marshal(value.Any())
			b = append(b, data...)
		}
		if err != nil {
			return nil, err
		}
	}
	return append(b, '}'), nil
}

func appendJSONString(b []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c-' ' > '~'-' ' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string always marshals
			return append(b, quoted...)
		}
	}
	return append(append(append(b, '"'), s...), '"')
}

func (o object) Format(s fmt.State, _ rune) { _, _ = s.Write(appendText(nil, slog.GroupValue(o...))) }

func (o objects) Format(s fmt.State, _ rune) {
	_, _ = s.Write(appendItems(make([]byte, 0, 96*len(o)), o))
}

func appendItems(b []byte, items []any) []byte {
	var room [16]slog.Attr
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ' ')
		}
		if attrs, ok := membersOfRow(item, room[:0]); ok {
			b = appendMembers(b, attrs)
		} else {
			b = appendText(b, slog.AnyValue(item))
		}
	}
	return append(b, ']')
}

func appendMembers(b []byte, attrs []slog.Attr) []byte {
	b = append(b, '{')
	for i := range attrs {
		if i > 0 {
			b = append(b, ' ')
		}
		b = appendText(append(appendWord(b, attrs[i].Key), ':'), attrs[i].Value)
	}
	return append(b, '}')
}

// appendText writes a rendered value as in [{ID:1 Name:"Ann Lee" Tags:[a b]}].
func appendText(b []byte, value slog.Value) []byte {
	switch value.Kind() {
	case slog.KindString:
		return appendWord(b, value.String())
	case slog.KindInt64:
		return strconv.AppendInt(b, value.Int64(), 10)
	case slog.KindBool:
		return strconv.AppendBool(b, value.Bool())
	case slog.KindTime:
		return value.Time().AppendFormat(b, time.RFC3339Nano)
	case slog.KindGroup:
		return appendMembers(b, value.Group())
	}
	switch other := value.Any().(type) {
	case nil:
		return append(b, "nil"...)
	case object:
		return appendMembers(b, other)
	case objects:
		return appendItems(b, other)
	case []any:
		return appendItems(b, other)
	default:
		return fmt.Append(b, other)
	}
}

// breaks holds the bytes that would end a word.
var breaks = [256]bool{' ': true, '\t': true, '\r': true, '\n': true, '"': true, '{': true, '}': true, '[': true, ']': true}

func appendWord(b []byte, s string) []byte {
	plain := s != ""
	for i := 0; i < len(s) && plain; i++ {
		plain = !breaks[s[i]]
	}
	if plain || s == masking.Redacted {
		return append(b, s...)
	}
	return strconv.AppendQuote(b, s)
}
