// Package diag collects errors that have a position, so that a run can report
// all of them at once.
package diag

import (
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// At returns an error that reads "file:line:col: message". Without a position
// it is the message alone.
func At(pos token.Position, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if pos.Filename == "" {
		return err
	}
	return fmt.Errorf("%s: %w", Where(pos), err)
}

// Where formats pos with a short path.
func Where(pos token.Position) string {
	pos.Filename = Short(pos.Filename)
	return pos.String()
}

// Short returns path relative to the working directory, if that is shorter.
func Short(path string) string {
	if wd, err := os.Getwd(); err == nil {
		if rel, err := filepath.Rel(wd, path); err == nil && len(rel) < len(path) {
			return rel
		}
	}
	return path
}

// A List collects errors. The zero value is empty.
type List struct{ errs []error }

// Add adds err, or each error that it joins, unless it is nil or a repeat.
func (l *List) Add(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			l.Add(err)
		}
	} else if err != nil && !slices.ContainsFunc(l.errs, func(e error) bool { return e.Error() == err.Error() }) {
		l.errs = append(l.errs, err)
	}
}

// At adds an error at pos.
func (l *List) At(pos token.Position, format string, args ...any) { l.Add(At(pos, format, args...)) }

// Err joins the errors, one a line. It is nil if there are none.
func (l *List) Err() error { return errors.Join(l.errs...) }

// Hint suggests the candidate nearest to name, or lists them all if none is
// near and they are few. The result, if any, starts with "; ".
func Hint(name string, candidates []string) string {
	candidates = slices.Compact(slices.Sorted(slices.Values(candidates)))
	best, least := "", max(2, len(name)/3)+1
	for _, candidate := range candidates {
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	switch {
	case best != "":
		return "; did you mean " + best + "?"
	case len(candidates) > 0 && len(candidates) <= 20:
		return "; choose from " + strings.Join(candidates, ", ")
	}
	return ""
}
