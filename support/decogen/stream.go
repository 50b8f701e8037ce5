package decogen

import (
	"sync"

	"github.com/decogen/decogen/support/streams"
)

// A stream that is watched to its end.
type (
	Stream     = streams.Stream
	StreamForm = streams.Form
)

// The parts of a stream.
const (
	Receiving = streams.Receiving
	Sending   = streams.Sending
	Closing   = streams.Closing
	Finishing = streams.Finishing
	Paging    = streams.Paging
	Rewinding = streams.Rewinding
)

func LockSeq[S ~func(func(V) bool), V any](seq S, lock sync.Locker) S {
	return streams.LockSeq(seq, lock)
}

func LockSeq2[S ~func(func(K, V) bool), K, V any](seq S, lock sync.Locker) S {
	return streams.LockSeq2(seq, lock)
}

func WatchSeq[S ~func(func(V) bool), V any](seq S, watch Watch, failure func(V) error) S {
	return streams.WatchSeq(seq, watch, failure)
}

func WatchSeq2[S ~func(func(K, V) bool), K, V any](seq S, watch Watch, failure func(V) error) S {
	return streams.WatchSeq2(seq, watch, failure)
}

func inlineStream(s *Stream, outcome error) { //nolint:unused // see the package's comment
	s.Took(0, outcome)
	s.Advanced(0, true, outcome)
	s.Used(0, outcome)
}
