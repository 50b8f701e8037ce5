package streams

import (
	"context"

	"github.com/decogen/decogen/support/calls"
)

// This file holds the methods that only the output of earlier releases calls. Nobody can tell from
// a package's names whether it calls a method, so every copy has this file: it comes with tookUpToEOF.

func (s *Stream) tookUpToEOF(n int64, err error) { s.Took(n, calls.AtEOF(err)) }

// Start begins to watch a stream that has a Close method.
//
// Deprecated: Use Begin.
func (s *Stream) Start(watch calls.Watch, unit string) {
	s.Begin(context.Background(), watch, Form{Unit: unit, Has: Closing})
}

// Moved notes a Read or a Write.
//
// Deprecated: Use Took.
func (s *Stream) Moved(n int64, err error) { s.tookUpToEOF(n, err) }

// MovedAt notes a ReadAt or a WriteAt.
//
// Deprecated: Use Used.
func (s *Stream) MovedAt(n int64, err error) { s.Used(n, calls.AtEOF(err)) }

// Received notes a step of a cursor.
//
// Deprecated: Use Advanced.
func (s *Stream) Received(err error) { s.Advanced(1, true, calls.AtEOF(err)) }

// End notes the end of the stream.
//
// Deprecated: Use Drained.
func (s *Stream) End(err error) { s.Drained(0, calls.AtEOF(err)) }
