package decogen

import (
	"context"

	"github.com/decogen/decogen/support/txs"
)

// A Tx is a transaction as one layer sees it. Generated code makes one in each method that
// begins a transaction, and keeps it in the values that it follows from there.
type Tx = txs.Tx

// A Scope is one layer's view of transactions. Its Holds method says whether a context is
// inside one, where a call must not be repeated or cached.
type Scope = txs.Scope

// Work is something that a layer puts off until the end of a transaction.
type Work = txs.Work

// InDoubt reports whether a write or a commit with ctx, which has returned err, may still be carried out.
func InDoubt(ctx context.Context, err error) bool { return txs.InDoubt(ctx, err) }

// NewScope returns the Scope of a layer. target names the interface whose transactions count:
// none if it is "", and all if it is "*". ask is the layer's InTransaction option, or nil.
func NewScope(target string, ask func(context.Context) bool) Scope { return txs.NewScope(target, ask) }

// Begin returns the Tx of a transaction of target, for a layer that only needs its context.
func Begin(ctx context.Context, target string) *Tx { return txs.Begin(ctx, target) }

// Connection returns the Tx of a receiver that is itself inside the transactions that it begins.
func Connection() *Tx { return txs.Connection() }

// IsTransaction reports whether an argument, such as one that may be a *sql.DB or a *sql.Tx,
// is a transaction. It looks inside decorators.
func IsTransaction[T any](value T) bool { return txs.Is(value) }

// NotNil reports whether value is neither nil nor a nil pointer.
func NotNil(value any) bool { return txs.NotNil(value) }

// IsSet reports whether an argument that stands for a transaction, such as its ID, is other
// than nil or zero.
func IsSet[T any](value T) bool { return txs.IsSet(value) }

// TxFields returns the fields of an argument at path that are set, through pointers and slices.
func TxFields(value any, path ...string) []any { return txs.Fields(value, path...) }

// Covered reports whether a call is made within the callback of a begin that holds resource,
// such as a breaker's trial. values are the Tx of the call's receiver, and its arguments.
func Covered(ctx context.Context, resource any, values ...any) bool {
	// This is txs.Covered spelled out, since a call of it would be too large to inline.
	return txs.AnyHeld() && txs.HolderOf(ctx, resource, values) != nil
}

// inlineScope lets generated code inline this method (see the package's comment). A call
// through a retry takes 20% less time with it (BenchmarkKinds/retry).
func inlineScope(ctx context.Context, s *Scope) bool { //nolint:unused // it is for the compiler
	return s.Holds(ctx)
}
