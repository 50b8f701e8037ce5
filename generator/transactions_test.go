package generator_test

import (
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

// The lock covers what a begin gives to its callback. The begin holds the lock all the while, so
// there is nothing to ask about what that value returns.
func TestLockAsksNothingAboutAValueThatLivesInACallback(t *testing.T) {
	root := testutil.Module(t, "example.com/app", ".")
	testutil.Write(t, root, map[string]string{"store.go": `package app

import "io"

type Store interface{ InTx(fn func(Tx) error) error }

type Tx interface{ Export() (io.ReadCloser, error) }
`})
	request := generator.Request{Dir: root, Types: []string{"Store"}, Kinds: []string{"lock"}, Follow: []string{"Tx"}, Strict: true}
	_, err := generator.Generate(t.Context(), request)
	testutil.Must(t, err)
}
