package decogen

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strconv"
	"strings"
	"time"
)

// An object is a struct or map within a list. It keeps the order of its members.
type object []slog.Attr

// objects is a list that holds objects or twins. It is a plain array in JSON, and
// has its own form in text.
type objects []any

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
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string always marshals
			return append(b, quoted...)
		}
	}
	return append(append(append(b, '"'), s...), '"')
}

func (o object) Format(s fmt.State, _ rune)  { _, _ = s.Write(appendText(nil, o)) }
func (o objects) Format(s fmt.State, _ rune) { _, _ = s.Write(appendText(nil, o)) }

// appendText writes a rendered value as in [{ID:1 Name:"Ann Lee" Tags:[a b]}].
func appendText(b []byte, value any) []byte {
	if attrs, ok := membersOf(value); ok {
		b = append(b, '{')
		for i, attr := range attrs {
			if i > 0 {
				b = append(b, ' ')
			}
			b = appendText(append(appendText(b, attr.Key), ':'), attr.Value.Any())
		}
		return append(b, '}')
	}
	if items, ok := itemsOf(value); ok {
		b = append(b, '[')
		for i, item := range items {
			if i > 0 {
				b = append(b, ' ')
			}
			b = appendText(b, item)
		}
		return append(b, ']')
	}
	switch value := value.(type) {
	case nil:
		return append(b, "nil"...)
	case time.Time:
		return value.AppendFormat(b, time.RFC3339Nano)
	case string:
		if value == "" || value != redacted && strings.ContainsAny(value, " \t\r\n\"{}[]") {
			return strconv.AppendQuote(b, value)
		}
	}
	return fmt.Append(b, value)
}
