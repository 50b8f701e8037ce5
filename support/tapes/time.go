package tapes

import (
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"time"
)

// This file writes, reads and compares times.

// zonedTime is a time that RFC 3339 cannot hold whole.
type zonedTime struct {
	Unix     int64  `json:"unix"`
	Nano     int64  `json:"nano"`
	Location string `json:"location"`
	Offset   int    `json:"offset"`

	// Local marks a replay's result that is in time.Local. It is never on a tape. The location's
	// name would not tell, since that may be "Local", "UTC" or whatever the variable TZ says.
	Local bool `json:"local,omitempty"`
}

func (e *tapeEncoder) time(b []byte, t time.Time) []byte {
	_, offset := t.Zone()
	local := e.replay && t.Location() == time.Local
	fitsRFC3339 := t.Location().String() == "UTC" && offset == 0 && t.Year() >= 0 && t.Year() <= 9999
	if fitsRFC3339 && !local {
		return strconv.AppendQuote(b, t.Format(time.RFC3339Nano))
	}
	data, _ := json.Marshal(zonedTime{t.Unix(), int64(t.Nanosecond()), t.Location().String(), offset, local}) // it always marshals
	return append(b, data...)
}

func decodeTime(tree any, v reflect.Value) error {
	moment := v.Addr().Interface().(*time.Time)
	if _, ok := tree.(map[string]any); !ok {
		return convertJSON(tree, moment)
	}
	var zoned zonedTime
	if err := convertJSON(tree, &zoned); err != nil {
		return err
	}
	// Use the named location if this machine agrees on what it means.
	*moment = time.Unix(zoned.Unix, zoned.Nano).In(time.FixedZone(zoned.Location, zoned.Offset))
	if location, err := time.LoadLocation(zoned.Location); err == nil && zoned.Location != "" {
		if _, offset := moment.In(location).Zone(); offset == zoned.Offset {
			*moment = moment.In(location)
		}
	}
	return nil
}

// pairsMark is the only key of an object that holds the list of a map's entries, in a replay's
// result. It tells that list from a slice, whose order matters. It is never on a tape.
const pairsMark = "decogen:pairs"

// asRecorded returns got, a replay's result, as the machine that made the tape would have
// written it: a time whose zone depends on the machine takes the zone of the recorded time in
// its place, if the two agree. What differs for any other reason is left as it is.
// Both arguments are parsed JSON, and neither is changed.
func asRecorded(got, recorded any) any {
	switch got := got.(type) {
	case []any:
		recordedItems, _ := recorded.([]any)
		items := make([]any, len(got))
		for i, item := range got {
			var counterpart any
			if i < len(recordedItems) {
				counterpart = recordedItems[i]
			}
			items[i] = asRecorded(item, counterpart)
		}
		return items
	case map[string]any:
		if sameTime(got, recorded) {
			return recorded
		}
		recordedFields, isObject := recorded.(map[string]any)
		if pairs, marked := got[pairsMark].([]any); marked && !isObject {
			recordedPairs, _ := recorded.([]any)
			return pairsAsRecorded(pairs, recordedPairs)
		}
		fields := make(map[string]any, len(got))
		for name, field := range got {
			fields[name] = asRecorded(field, recordedFields[name])
		}
		return fields
	}
	return got
}

// pairsAsRecorded is asRecorded for the entries of a map. They are sorted by their text, so
// times among them may come in another order in another zone. It stops matching them at
// the first difference, which is all that a replay reports.
func pairsAsRecorded(got, recorded []any) []any {
	pairs, left := make([]any, 0, len(got)), slices.Clone(got)
	for _, want := range recorded {
		i := slices.IndexFunc(left, func(pair any) bool { return reflect.DeepEqual(asRecorded(pair, want), want) })
		if i < 0 {
			break
		}
		left[0], left[i] = left[i], left[0]
		pairs, left = append(pairs, want), left[1:]
	}
	for _, pair := range left {
		pairs = append(pairs, asRecorded(pair, nil))
	}
	return pairs
}

// sameTime reports whether got is a time that the same code could have given on this
// machine where it gave recorded on another.
func sameTime(got map[string]any, recorded any) bool {
	if _, isTime := got["unix"].(json.Number); !isTime || recorded == nil {
		return false
	}
	if _, hasZone := got["location"].(string); !hasZone {
		return false
	}
	var now zonedTime
	var then time.Time
	if convertJSON(got, &now) != nil || decodeTime(recorded, reflect.ValueOf(&then).Elem()) != nil {
		return false
	}
	_, offset := then.Zone()
	// time.Parse puts a time with an offset in the local zone if that fits, and else in one without a name.
	parsed := now.Location == "" && now.Offset == offset
	return then.Equal(time.Unix(now.Unix, now.Nano)) && (now.Local || parsed)
}
