package render

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strconv"
	"strings"
	"time"

	"github.com/decogen/decogen/support/masking"
)

// An object is a struct or map within a list. It keeps the order of its members.
type object []slog.Attr

// objects is a list that holds objects. It is a plain array in JSON, and
// has its own form in text.
type objects []any

// Members and Items are for those who lay a value out in their own way.
func (o object) Members() []slog.Attr { return o }
func (o objects) Items() []any        { return o }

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
	switch value := value.(type) {
	case object:
		return appendText(b, []slog.Attr(value))
	case objects:
		return appendText(b, []any(value))
	case []slog.Attr:
		b = append(b, '{')
		for i, attr := range value {
			if i > 0 {
				b = append(b, ' ')
			}
			b = appendText(append(appendText(b, attr.Key), ':'), attr.Value.Any())
		}
		return append(b, '}')
	case []any:
		b = append(b, '[')
		for i, item := range value {
			if i > 0 {
				b = append(b, ' ')
			}
			b = appendText(b, item)
		}
		return append(b, ']')
	case nil:
		return append(b, "nil"...)
	case time.Time:
		return value.AppendFormat(b, time.RFC3339Nano)
	case string:
		if value == "" || value != masking.Redacted && strings.ContainsAny(value, " \t\r\n\"{}[]") {
			return strconv.AppendQuote(b, value)
		}
	}
	return fmt.Append(b, value)
}
