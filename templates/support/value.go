package support

import (
	"fmt"
	"log/slog"
	"math"
	"reflect"
	"strconv"
)

// The limits on one rendered argument or result.
const (
	decogenMaxDepth  = 6        // levels of nesting
	decogenMaxItems  = 32       // elements of a slice or map
	decogenMaxString = 1024     // bytes of a string
	decogenMaxSize   = 16 << 10 // bytes in all, roughly
)

// decogenValue renders a copy of value that is bounded and holds no secret.
func decogenValue(key string, value any) slog.Attr {
	return decogenMasked(key, value, nil)
}

// decogenMasked is decogenValue with exceptions to what is secret.
func decogenMasked(key string, value any, mask decogenMask) slog.Attr {
	r := decogenRenderer{mask: mask}
	_, revealed := mask.rule(key)
	return slog.Attr{Key: key, Value: r.render(reflect.ValueOf(value), 0, revealed)}
}

func decogenString(key, value string) slog.Attr {
	return slog.String(key, decogenText(value))
}

// decogenFloat renders NaN and the infinities as text, since JSON lacks them.
func decogenFloat(key string, value float64) slog.Attr {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return slog.String(key, strconv.FormatFloat(value, 'g', -1, 64))
	}
	return slog.Float64(key, value)
}

// decogenFloat32 renders 0.1 as 0.1, which widening it would not.
func decogenFloat32(key string, value float32) slog.Attr {
	var buf [32]byte
	short, _ := strconv.ParseFloat(string(strconv.AppendFloat(buf[:0], float64(value), 'g', -1, 32)), 64) // just formatted
	return decogenFloat(key, short)
}

// decogenType renders the type of a value that must not be touched.
func decogenType(key string, value any) slog.Attr {
	if value == nil {
		return slog.Any(key, nil)
	}
	return slog.String(key, reflect.TypeOf(value).String())
}

// decogenError keeps err itself, for handlers that inspect errors, unless its
// text had to be cut or masked or it would be marshalled field by field.
func decogenError(key string, err error) slog.Attr {
	text := decogenErrorText(err)
	_, marshals := err.(interface{ MarshalJSON() ([]byte, error) })
	if safe := decogenText(text); marshals || safe != text {
		return slog.String(key, safe)
	}
	return slog.Any(key, err)
}

// decogenErrorText is err.Error for an error that may hold a nil pointer.
func decogenErrorText(err error) (text string) {
	defer func() {
		if recover() != nil {
			text = fmt.Sprintf("[%T panicked]", err)
		}
	}()
	return err.Error()
}
