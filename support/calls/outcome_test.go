package calls

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"testing"
)

// fragile has every method that is asked of an error, and each panics for a nil pointer.
type fragile struct{ inner error }

func (e *fragile) Error() string        { return e.inner.Error() }
func (e *fragile) Unwrap() error        { return e.inner }
func (e *fragile) Is(target error) bool { return e.inner == target }
func (e *fragile) As(any) bool          { return e.inner == nil }
func (e *fragile) Timeout() bool        { return e.inner == nil }
func (e *fragile) SQLState() string     { return e.inner.Error() }

type fragileJoin struct{ errs []error }

func (e *fragileJoin) Error() string   { return e.errs[0].Error() }
func (e *fragileJoin) Unwrap() []error { return e.errs }

// nilPointers returns errors that hold a nil pointer, and nothing else of note.
func nilPointers() map[string]error {
	return map[string]error{
		"at the top":  (*fragile)(nil),
		"of a join":   (*fragileJoin)(nil),
		"of a path":   (*fs.PathError)(nil),
		"wrapped":     fmt.Errorf("get: %w", (*fragile)(nil)),
		"joined":      errors.Join(errors.New("other"), (*fragile)(nil)),
		"in a path":   &fs.PathError{Op: "open", Err: (*fragile)(nil)},
		"as the also": NotRetried(errors.New("other"), (*fragile)(nil)),
	}
}

func TestANilPointerMatchesNothing(t *testing.T) {
	for name, err := range nilPointers() {
		_, isLink := As[*os.LinkError](err)
		_, isPermanent := Permanent(err)
		_, asksToWait := AskedWait(err)
		for question, answer := range map[string]bool{
			"Is": Is(err, io.EOF), "As": isLink, "Permanent": isPermanent, "AskedWait": asksToWait,
			"IsUnknownOutcome": IsUnknownOutcome(err), "IsRolledBack": IsRolledBack(err), "IsTransient": IsTransient(err),
			"IsFinal":    IsFinal(err),
			"Signal":     Fault(Signal(err, io.EOF)) == nil,
			"SignalType": Fault(SignalType[*os.LinkError](err)) == nil,
			"SignalIf":   Fault(SignalIf(err, func(err error) bool { return errors.Is(err, io.EOF) })) == nil,
		} {
			if answer {
				t.Errorf("a nil pointer %s: %s is true", name, question)
			}
		}
	}
}

func TestTheSearchGoesOnPastANilPointer(t *testing.T) {
	link := &os.LinkError{Err: io.ErrUnexpectedEOF}
	for name, broken := range nilPointers() {
		err := errors.Join(broken, link)
		if found, _ := As[*os.LinkError](err); found != link || !Is(err, io.ErrUnexpectedEOF) || !IsTransient(err) {
			t.Errorf("what follows a nil pointer %s was missed", name)
		}
	}
}

// list cannot be compared, and hides its errors behind Is and As, as hashicorp's multierror does.
type list []error

func (l list) Error() string        { return "list" }
func (l list) Is(target error) bool { return errors.Is(l[0], target) }
func (l list) As(target any) bool   { return errors.As(l[0], target) }

func TestIsAndAsAgreeWithPackageErrors(t *testing.T) {
	path := &fs.PathError{Err: fs.ErrNotExist}
	errs := []error{nil, io.EOF, fs.ErrNotExist, path, list{io.EOF}, list{path}, fmt.Errorf("%w, %w", io.EOF, path),
		errors.Join(list{fs.ErrExist}, fmt.Errorf("%w", path)), NotRetried(io.EOF, path), (*os.LinkError)(nil)}
	for _, err := range errs[:len(errs)-1] {
		for _, target := range errs {
			if got, want := Is(err, target), errors.Is(err, target); got != want {
				t.Errorf("Is(%v, %v) = %t", err, target, got)
			}
		}
		var want *fs.PathError
		if got, ok := As[*fs.PathError](err); ok != errors.As(err, &want) || got != want {
			t.Errorf("As(%v) = %v, %t", err, got, ok)
		}
	}
}

func TestAPanicOfTheUsersOwnGoesOn(t *testing.T) {
	defer func() {
		if got := recover(); got != "bug" {
			t.Errorf("recovered %v", got)
		}
	}()
	Accepts(func(error) bool { panic("bug") }, io.EOF)
}

func TestAnAlsoErrorSurvivesANilPointerOnEitherSide(t *testing.T) {
	var path *fs.PathError
	if err := FellBack((*fragile)(nil), io.EOF); errors.Is(err, fs.ErrExist) || errors.As(err, &path) || !errors.Is(err, io.EOF) {
		t.Errorf("wrong matches in %v", err)
	}
	if err := FellBack(&fs.PathError{Err: io.EOF}, (*fragile)(nil)); os.IsTimeout(err) || !errors.As(err, &path) {
		t.Errorf("wrong matches in %v", err)
	}
}

func TestSearchingAllocatesNothing(t *testing.T) {
	err := errors.Join(io.EOF, fmt.Errorf("get: %w", &fs.PathError{Err: fs.ErrClosed}))
	allocs := testing.AllocsPerRun(10, func() {
		_, _ = As[*os.LinkError](err)
		_ = Is(err, fs.ErrExist) || IsRolledBack(err) || IsTransient(err) || IsFinal(err)
	})
	if allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}
