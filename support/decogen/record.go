package decogen

import (
	"context"
	"io"

	"github.com/decogen/decogen/support/tapes"
)

// The record kind.
type (
	Tape     = tapes.Tape
	TapeCall = tapes.Call
)

func NewTape(out io.Writer, onError func(error)) *Tape { return tapes.New(out, onError) }

func Replay(ctx context.Context, tape io.Reader, target string, methods map[string]any) error {
	return tapes.Replay(ctx, tape, target, methods)
}
