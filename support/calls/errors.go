package calls

import "errors"

// FindError returns the first error in the tree of err that matches, or nil.
func FindError(err error, matches func(error) bool) error {
	for ; err != nil && !matches(err); err = errors.Unwrap(err) {
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			for _, inner := range joined.Unwrap() {
				if found := FindError(inner, matches); found != nil {
					return found
				}
			}
		}
	}
	return err
}
