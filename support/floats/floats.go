// Package floats shows floating-point numbers.
package floats

import (
	"log/slog"
	"math"
	"strconv"
)

// Of shows NaN and the infinities as text, since JSON lacks them.
func Of(value float64) slog.Value {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return slog.StringValue(strconv.FormatFloat(value, 'g', -1, 64))
	}
	return slog.Float64Value(value)
}

// Of32 shows 0.1 as 0.1, which widening it would not.
func Of32(value float32) slog.Value {
	var buf [32]byte
	short, _ := strconv.ParseFloat(string(strconv.AppendFloat(buf[:0], float64(value), 'g', -1, 32)), 64) // just formatted
	return Of(short)
}
