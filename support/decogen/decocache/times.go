//go:build ignore

package decocache

import (
	"maps"
	"reflect"
	"sync/atomic"
	"time"
	"unsafe"
)

// This file makes two times in a key equal if they are the same instant in the same zone.
// == also compares their monotonic clock readings and the addresses of their Locations, and
// time.Parse and time.LoadLocation may make a new Location on every call.

// timeFields holds the offset of each time.Time within a K, or is nil if there are none.
//
// Generated code could not reach them all by name: a time may be an unexported field of
// another package's struct, or lie within a type parameter.
type timeFields[K comparable] []uintptr

func findTimes[K comparable]() timeFields[K] { return timeOffsets(reflect.TypeFor[K]()) }

func timeOffsets(t reflect.Type) (offsets []uintptr) {
	add := func(start uintptr, inner []uintptr) {
		for _, offset := range inner {
			offsets = append(offsets, start+offset)
		}
	}
	switch {
	case t.ConvertibleTo(reflect.TypeFor[time.Time]()):
		return []uintptr{0}
	case t.Kind() == reflect.Struct:
		for i := range t.NumField() {
			add(t.Field(i).Offset, timeOffsets(t.Field(i).Type))
		}
	case t.Kind() == reflect.Array:
		inner := timeOffsets(t.Elem())
		for i := range t.Len() {
			add(uintptr(i)*t.Elem().Size(), inner)
		}
	}
	return offsets
}

// normalize returns a copy of key that is only for comparing. The wrapped method gets the
// caller's own arguments.
func (offsets timeFields[K]) normalize(key K) K {
	for _, offset := range offsets {
		field := (*time.Time)(unsafe.Add(unsafe.Pointer(&key), offset))
		*field = field.In(sharedLocation(*field)) // which drops the monotonic reading too
	}
	return key
}

// A zone is what tells Locations apart, at one instant.
type zone struct {
	name, abbreviation string
	offset             int
}

// locations holds the first Location that was seen for each zone. It is replaced, never changed.
var locations atomic.Pointer[map[zone]*time.Location]

// maxLocations is well above the number of real zones. Offsets may come from requests.
const maxLocations = 4096

// sharedLocation returns one Location for all times in the zone of t. Once it knows too many
// zones it returns t's own, which can cause a miss but never a wrong hit.
func sharedLocation(t time.Time) *time.Location {
	own := t.Location()
	if own == time.UTC {
		return own
	}
	z := zone{name: own.String()}
	if z.abbreviation, z.offset = t.Zone(); z == (zone{"UTC", "UTC", 0}) {
		return time.UTC
	}
	for {
		var known map[zone]*time.Location
		current := locations.Load()
		if current != nil {
			known = *current
		}
		if found := known[z]; found != nil {
			return found
		}
		if len(known) >= maxLocations {
			return own
		}
		grown := map[zone]*time.Location{z: own}
		maps.Copy(grown, known)
		if locations.CompareAndSwap(current, &grown) {
			return own
		}
	}
}
