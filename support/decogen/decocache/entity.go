//go:build ignore

package decocache

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// An Entity is one thing that a result or a write is about, such as the user 42. Its value
// is held as text, so that it is the same in every replica.
type Entity struct{ name, value string }

// unknown stands for an entity that could not be read.
var unknown Entity

// Entities are the things that a result or a write is about.
type Entities []Entity

// Unknown returns the Entities of a call that may be about anything: it has none declared,
// or one could not be read. Such a write evicts every result, and such a result is evicted
// by every write. That is so too if anything is appended to them.
func Unknown() Entities { return onlyUnknown }

var onlyUnknown = Entities{unknown}

func (about Entities) isUnknown() bool { return slices.Contains(about, unknown) }

// isNothing reports whether a result with these entities is evicted by every write.
func (about Entities) isNothing() bool { return len(about) == 0 || about.isUnknown() }

// And returns the entities of both. It changes neither.
func (about Entities) And(more Entities) Entities {
	switch {
	case len(about) == 0:
		return more
	case len(more) == 0, slices.Equal(about, more): // a write seldom changes what it is about
		return about
	}
	return slices.Concat(about, more)
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Int returns the entity called name that has an integer value.
func Int[T integer](name string, value T) Entity {
	if value < 0 {
		return Entity{name, strconv.FormatInt(int64(value), 10)}
	}
	return Entity{name, strconv.FormatUint(uint64(value), 10)}
}

// String returns the entity called name that has a string value.
func String[T ~string](name string, value T) Entity {
	// A message is JSON, which cannot carry other bytes. Values that differ only in those
	// count as one, and so evict each other's results.
	return Entity{name, strings.ToValidUTF8(string(value), "\uFFFD")}
}

// Text returns the entity called name for a value such as a UUID, by its MarshalText or
// String method. It also serves a type parameter, which may stand for a string or an
// integer. A value that yields no text is [Unknown].
func Text[T comparable](name string, value T) (entity Entity) {
	defer func() {
		if recover() != nil { // the undecorated call would not have asked for the text
			entity = unknown
		}
	}()
	switch v := reflect.ValueOf(value); {
	case v.Kind() == reflect.String:
		return String(name, v.String())
	case v.CanInt():
		return Int(name, v.Int())
	case v.CanUint():
		return Int(name, v.Uint())
	}
	switch v := any(&value).(type) {
	case interface{ UTC() time.Time }: // one instant has a text for each zone
		return String(name, v.UTC().Format(time.RFC3339Nano))
	case encoding.TextMarshaler:
		if text, err := v.MarshalText(); err == nil {
			return String(name, string(text))
		}
	case fmt.Stringer:
		return String(name, v.String())
	}
	return unknown
}
