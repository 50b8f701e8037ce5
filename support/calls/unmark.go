package calls

import "io"

// Unmarked returns the error that a call really returned, given its outcome, in which a signal
// may have been marked.
func Unmarked(outcome error) error {
	for {
		marked, ok := outcome.(signal) //nolint:errorlint // nothing wraps a mark but another
		if !ok {
			break
		}
		outcome = marked.error
	}
	if outcome == errEndOfStream { //nolint:errorlint // nothing wraps it
		return io.EOF
	}
	return outcome
}
