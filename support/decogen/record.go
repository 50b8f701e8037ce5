package decogen

import (
	"context"
	"io"

	"github.com/decogen/decogen/support/tapes"
)

type (
	// Tape writes the calls of one record decorator, as lines of JSON. It is safe for concurrent use.
	// Its methods are those of [tapes.Tape].
	Tape = tapes.Tape

	// TapeCall is one call being recorded. Its line is written when the call ends.
	TapeCall = tapes.Call
)

// NewTape returns a [Tape] that writes to out. A failed write goes to onError, or to the default
// logger if that is nil, and never fails the call.
func NewTape(out io.Writer, onError func(error)) *Tape { return tapes.New(out, onError) }

// Replay makes the calls on tape again, and returns the first difference from what was recorded. It
// takes the calls of the interface named target, and makes them on methods, which holds method values
// by name. Generated functions such as ReplayStore call it.
func Replay(ctx context.Context, tape io.Reader, target string, methods map[string]any) error {
	return tapes.Replay(ctx, tape, target, methods)
}
