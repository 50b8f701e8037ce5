package reports

import "time"

// Timeouts holds the limit that a timeout layer sets for each method, by its label. That is the
// same for every call, so no call needs to report it.
type Timeouts map[string]time.Duration

// ByLabel returns t. A timeout layer offers something that has this method.
func (t Timeouts) ByLabel() Timeouts { return t }

// TimeoutsOf returns the shortest limit that the layers of s set for each method that has one.
func TimeoutsOf(s Stack) Timeouts {
	var shortest Timeouts
	for _, layer := range Offered[interface{ ByLabel() Timeouts }](s) {
		if shortest == nil {
			shortest = Timeouts{}
		}
		for method, limit := range layer.ByLabel() {
			if known := shortest[method]; limit > 0 && (known == 0 || limit < known) {
				shortest[method] = limit
			}
		}
	}
	return shortest
}
