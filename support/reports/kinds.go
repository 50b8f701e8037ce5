package reports

// Traits say what a kind of layer may do with a call. A layer asks for the traits that matter to
// it, so that no kind has to know the name of another.
type Traits uint16

// The traits.
const (
	// MayRefuse is of a kind that may refuse a call, and then notes [Refused] in its report.
	MayRefuse Traits = 1 << iota
	// LimitsLoad is of one that refuses for the sake of its own limit, however well the backend is.
	LimitsLoad
	// RefusesUnmarked is of one that limits load, and whose refusal looks like any other error.
	RefusesUnmarked
	// PicksMember is of one that sends a repeated call elsewhere, if it is told of the earlier attempts.
	PicksMember
	// Repeats is of one that makes a failed call again.
	Repeats
	// SetsDeadline is of one that limits how long a call may take.
	SetsDeadline
	// HasDetails is of one that has something to tell the option Details.
	HasDetails
)

// kinds is the one table of the kinds that other layers have a use for. The generator reads it too.
var kinds = [...]struct {
	name   string
	traits Traits
}{
	{"unknown", 0}, // any kind that is not listed
	{"breaker", MayRefuse | HasDetails},
	{"bulkhead", MayRefuse | LimitsLoad | HasDetails},
	{"cache", HasDetails},
	{"fallback", HasDetails},
	{"pool", PicksMember},
	{"ratelimit", MayRefuse | LimitsLoad | RefusesUnmarked | HasDetails},
	{"retry", Repeats | HasDetails},
	{"timeout", SetsDeadline | HasDetails},
}

// A kindIndex is a row of kinds. It is a byte, so that Facts stay small.
type kindIndex uint8

func indexOf(name string) kindIndex {
	for i, kind := range kinds {
		if kind.name == name {
			return kindIndex(i)
		}
	}
	return 0
}

// has reports whether the kind has any of traits.
func (i kindIndex) has(traits Traits) bool { return kinds[i].traits&traits != 0 }

// KindsWith returns the names of the kinds that have any of traits.
func KindsWith(traits Traits) (names []string) {
	for _, kind := range kinds {
		if kind.traits&traits != 0 {
			names = append(names, kind.name)
		}
	}
	return names
}
