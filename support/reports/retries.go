package reports

import (
	"context"
	"reflect"

	"github.com/decogen/decogen/support/calls"
)

// This file serves the option SkipRetried. Its reports alone cross from one stack to another.

// maxGivenUp bounds the memory of an attempt that makes very many calls that fail.
const maxGivenUp = 1024

// ListenToRetries makes l hear of the failures that any retry further down gives up on.
func ListenToRetries(l *Link) {
	l.hearsRetries = true
	l.listen()
}

// GiveUp tells the nearest retry above that has SkipRetried, if there is one, that the
// retry of r has given up on err. ctx is the context of the call. [givenUp] explains the flags.
func GiveUp(ctx context.Context, r *Report, err error, fromResult, declined bool) {
	if r.own != nil {
		ctx = r.own.Context
	}
	if above, ok := ctx.Value(retriesKey{}).(interface{ GivenUp(error, bool, bool) }); ok {
		above.GivenUp(err, fromResult, declined)
	}
}

// GivenUp is exported for the other copies of this package.
func (r *record) GivenUp(err error, fromResult, declined bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.closed { // an attempt is likely to return one of its first failures, or its last
		r.givenUp = append(r.givenUp[:min(len(r.givenUp), maxGivenUp-1)], givenUp{err, fromResult, declined})
	}
}

// WasGivenUp reports whether err is or wraps a failure that a retry further down has given
// up on during this attempt. One that it has only declined counts if declinedToo is set.
func WasGivenUp(r *Report, err error, declinedToo bool) bool {
	if r.own == nil {
		return false
	}
	r.own.mu.Lock()
	defer r.own.mu.Unlock()
	for _, below := range r.own.givenUp {
		if (declinedToo || !below.declined) && wraps(err, below) {
			return true
		}
	}
	return false
}

// wraps reports whether err is or wraps the failure of g.
func wraps(err error, g givenUp) bool {
	if isComparable := calls.Same(g.err, g.err); isComparable && !g.fromResult {
		return calls.Is(err, g.err)
	}
	return calls.FindError(err, func(inner error) bool { return reflect.DeepEqual(inner, g.err) }) != nil
}
