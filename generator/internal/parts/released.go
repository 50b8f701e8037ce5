package parts

import "strings"

// A name that only the output of an earlier release uses moves from its file, such as log.go,
// to one beside it, log_released.go. New output never brings that file into a copy. But a module
// is regenerated one directive at a time, so a copy that had the name must go on having it.

const releasedSuffix = "_released.go"

// IsReleased reports whether a file holds only what the output of earlier releases uses.
func IsReleased(file string) bool { return strings.HasSuffix(file, releasedSuffix) }

// Keep adds what is needed to declare all that f does, whichever version wrote it.
func (s Set) Keep(f Found) {
	if Known(f.File) {
		s.Add(f.File)
	}
	if moved := strings.TrimSuffix(f.File, ".go") + releasedSuffix; f.IsOlder() && Known(moved) {
		s.Add(moved)
	}
}
