package follow

import (
	"context"
	"io"
	"iter"
)

// Tables returns streams that have an Err, that can go back, or that have no Close.
//
//go:generate go tool decogen --with log,stats,hooks,otel,timeout,breaker --stream * --signal ErrDone --role step:Walker.Next --force breaker:Keys.stream,breaker:Pairs.stream,breaker:Dump.stream
type Tables interface {
	Query(ctx context.Context) (Rows, error)
	Walk(ctx context.Context) (Walker, error)
	Dump(ctx context.Context) (io.Reader, error)
	Blob(ctx context.Context) (io.ReadSeeker, error)
	Unpack(ctx context.Context) (Archive, error)
	Replay(ctx context.Context) (Tape, error)
	Keys(ctx context.Context) (iter.Seq[string], error)
	Pairs(ctx context.Context) iter.Seq2[string, error]
}

// The streams of Tables.
type (
	// Rows says only through Err why Next has returned false.
	Rows interface {
		Next() bool
		Err() error
		Close() error
	}
	// Walker has a Next that says nothing.
	Walker interface {
		Next()
		Valid() bool
		Err() error
		Close() error
	}
	// Archive reads one file to its EOF, and then moves on to the next.
	Archive interface {
		Next() (name string, err error)
		io.Reader
	}
	// Tape can be played again.
	Tape interface {
		Next() (int, error)
		Rewind()
	}
)
