//go:build ignore

package decocache

import (
	"maps"
	"sync/atomic"
	"time"
)

// This file makes two times in a key equal if they are the same instant in the same zone.
// == also compares their monotonic clock readings and the addresses of their Locations, and
// time.Parse and time.LoadLocation may make a new Location on every call.

// NormalizeTime changes a time in a key, so that == compares only its instant and zone.
// The wrapped method still gets the caller's own argument.
func NormalizeTime(t *time.Time) {
	*t = t.In(sharedLocation(*t)) // which drops the monotonic reading too
}

// NormalizeIfTime is [NormalizeTime] for a type parameter, which may stand for time.Time.
func NormalizeIfTime[T comparable](value *T) {
	if t, isTime := any(value).(*time.Time); isTime {
		NormalizeTime(t)
	}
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
