package decogen

import (
	"sync"

	"github.com/decogen/decogen/support/streams"
)

type (
	// Stream finds the end of a reader, a writer or a cursor, and tells a [Watch]. The generated
	// wrapper of the stream tells it what each call has done. Its methods are those of
	// [streams.Stream].
	Stream = streams.Stream

	// StreamForm describes a stream to a [Stream]: what it counts, what it can do, and its Err method.
	StreamForm = streams.Form
)

// These are the things that a stream can do, for the field Has of a [StreamForm]. They decide
// when the stream ends, and when a timeout may cancel its context.
const (
	// Receiving means that it has a Read, a Next or the like.
	Receiving = streams.Receiving

	// Sending means that it has a Write, a Send or the like.
	Sending = streams.Sending

	// Closing means that it has a Close, a Stop or the like.
	Closing = streams.Closing

	// Finishing means that it has another end of its work, such as Commit.
	Finishing = streams.Finishing

	// Paging means that it may have several result sets.
	Paging = streams.Paging

	// Rewinding means that it may go on after its end, as by Seek.
	Rewinding = streams.Rewinding
)

// LockSeq returns an iterator that holds lock while seq runs, but not while the body of the caller's
// loop does.
func LockSeq[S ~func(func(V) bool), V any](seq S, lock sync.Locker) S {
	return streams.LockSeq(seq, lock)
}

// LockSeq2 is [LockSeq] for an iterator of pairs.
func LockSeq2[S ~func(func(K, V) bool), K, V any](seq S, lock sync.Locker) S {
	return streams.LockSeq2(seq, lock)
}

// WatchSeq returns an iterator that reports each run of seq to watch. failure, if not nil, finds the
// error in an item. The first failure ends the report of that run, and a signal does not.
func WatchSeq[S ~func(func(V) bool), V any](seq S, watch Watch, failure func(V) error) S {
	return streams.WatchSeq(seq, watch, failure)
}

// WatchSeq2 is [WatchSeq] for an iterator of pairs. failure is given the second of each pair.
func WatchSeq2[S ~func(func(K, V) bool), K, V any](seq S, watch Watch, failure func(V) error) S {
	return streams.WatchSeq2(seq, watch, failure)
}

// inlineStream lets generated code inline these methods (see the package's comment).
// A Read takes 13% less time with it, and a Next 16% less (BenchmarkStep).
func inlineStream(s *Stream, outcome error) { //nolint:unused // it is for the compiler
	s.Took(0, outcome)
	s.Advanced(0, true, outcome)
	s.Used(0, outcome)
}
