package guards

import (
	"errors"
	"testing"
)

type checked struct{ err error }

func (c *checked) Validate() error { return c.err }

func TestOnlyAValueThatCanBeAskedIsValidated(t *testing.T) {
	for value, want := range map[any]error{nil: nil, 1: nil, (*checked)(nil): nil, &checked{}: nil, &checked{errDown}: errDown} {
		if got := Validate(value); !errors.Is(got, want) {
			t.Errorf("%#v: got %v, want %v", value, got, want)
		}
	}
}
