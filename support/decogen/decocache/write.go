//go:build ignore

package decocache

import (
	"context"
	"slices"

	"github.com/decogen/decogen/support/decogen"
)

// A change is what one write, or all of a transaction, may have changed.
type change struct {
	about   Entities
	inDoubt bool // it may still be carried out
}

// A Writer evicts what writes change, here and in the other replicas.
type Writer struct {
	State *State
	// Publish is the option Announce, or nil. It sends a message for [State.Apply].
	// The context that it gets has the values of the write's, and is never cancelled.
	Publish func(ctx context.Context, message string)
	// Target names the decorated type in a message.
	Target string
}

func (w Writer) evictEverywhere(ctx context.Context, c change, why cause) {
	w.State.evict(c, why)
	w.announce(ctx, c)
}

// Clear forgets every result, those that are still being loaded too.
func (w Writer) Clear() { w.evictEverywhere(context.Background(), change{about: Unknown()}, byOther) }

// Wrote is for the end of a write about those entities, which has returned err. Even a failed
// write may have had its effect, or may yet have it.
func (w Writer) Wrote(ctx context.Context, about Entities, err error) {
	// It makes no Write, which would put about on the heap.
	w.evictEverywhere(ctx, change{about: about, inDoubt: decogen.InDoubt(ctx, err)}, byLooseWrite)
}

// Settle is for the end of what may be a transaction, which began at mark and has returned err. It
// repeats the evictions of the writes since then that are tied to no transaction: they may have been
// in this one, and what was loaded in the meantime did not show them.
func (w Writer) Settle(ctx context.Context, mark uint64, err error) {
	about, found := w.State.looseWritesSince(mark)
	switch {
	case !found:
	case decogen.InDoubt(ctx, err):
		w.evictEverywhere(ctx, change{about: about, inDoubt: true}, byOther)
	default: // they have been announced, and most were not in this transaction
		w.State.evict(change{about: about}, byOther)
	}
}

// A Write has ended, and may be inside a transaction. As [decogen.Work], it is evicted again
// at the end of that, and announced in one message with the transaction's other writes.
type Write struct {
	writer Writer
	change
}

// Write is [Writer.Wrote] in two steps. The second is [Write.Evict] or [Write.EvictHere].
func (w Writer) Write(ctx context.Context, about Entities, err error) Write {
	// With no room left in about, the first Merge makes a copy for its transaction.
	return Write{w, change{about: slices.Clip(about), inDoubt: decogen.InDoubt(ctx, err)}}
}

// Evict is for a write that is not sure to be done at the end of a transaction.
func (w Write) Evict(ctx context.Context) { w.writer.evictEverywhere(ctx, w.change, byLooseWrite) }

// EvictHere is for one that is. The other replicas hear of it then.
func (w Write) EvictHere() { w.writer.State.evict(w.change, byOther) }

// Do is for the end of the transaction.
func (w Write) Do(ctx context.Context, inDoubt bool) {
	w.inDoubt = w.inDoubt || inDoubt
	w.writer.evictEverywhere(ctx, w.change, byOther)
}

// Merge adds a later write to the same cache.
func (w Write) Merge(later decogen.Work) decogen.Work {
	other, ok := later.(Write)
	if !ok || other.writer.State != w.writer.State {
		return nil
	}
	w.about, w.inDoubt = append(w.about, other.about...), w.inDoubt || other.inDoubt
	return w
}
