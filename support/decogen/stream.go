package decogen

import "github.com/decogen/decogen/support/streams"

// Stream watches a reader, a writer or a source of items to its end.
type Stream = streams.Stream

func WatchSeq[S ~func(func(V) bool), V any](seq S, watch Watch, failure func(V) error) S {
	return streams.WatchSeq(seq, watch, failure)
}

func WatchSeq2[S ~func(func(K, V) bool), K, V any](seq S, watch Watch, failure func(V) error) S {
	return streams.WatchSeq2(seq, watch, failure)
}
