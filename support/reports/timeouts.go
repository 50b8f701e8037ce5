package reports

import "time"

// Timeouts is what a timeout layer has in place of a Link: the limit of each method, by
// its label. That is the same for every call, so no call needs to report it.
type Timeouts map[string]time.Duration

// TimeoutsOf returns the shortest limit that the layers of s set for each method that has one.
func TimeoutsOf(s Stack) Timeouts {
	var shortest Timeouts
	for _, layer := range Offered[Timeouts](s) {
		if shortest == nil {
			shortest = Timeouts{}
		}
		for method, limit := range layer {
			if known := shortest[method]; limit > 0 && (known == 0 || limit < known) {
				shortest[method] = limit
			}
		}
	}
	return shortest
}
