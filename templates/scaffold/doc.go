// Package scaffold is what every kind of decorator is built on.
//
// A [Kind] fills in a [Decorator]: its options, its fields and the body of each [Method]. The
// scaffold writes the rest: the options type, Wrap, the signatures and comments, the methods that
// pass straight through, optional interfaces, and all that is needed to follow values and
// transactions.
//
// # One generated method
//
// Take this target, generated with "--with retry --follow Table":
//
//	type Store interface {
//		InTx(ctx context.Context, fn func(context.Context) error) error
//		GetTable(ctx context.Context, name string) (Table, error)
//	}
//
// The retry kind's GetTable comes out as follows, with the loop cut short:
//
//	func (d *decogenStoreRetry) GetTable(ctx context.Context, name string) (result0 Table, err error) {
//		var joined *decogen.Tx                                      // 1
//		if d.scope.Holds(ctx) {
//			joined = d.scope.Join(ctx)
//		}
//		defer func() { result0 = d.followTable(result0, joined) }() // 2
//		if d.scope.Holds(ctx) {                                     // 3
//			return d.next.GetTable(ctx, name)
//		}
//		for {                                                       // 4
//			result0, err = d.next.GetTable(ctx, name)
//			...
//		}
//	}
//
// The kind wrote only parts 3 and 4, with [Method.Body]. The condition in part 3 came from
// [Method.Inside], and the call in part 4 from [Method.Assign]. The scaffold wrote the signature,
// and parts 1 and 2: it puts the same decorator around the Table on its way out, and tells that
// Table which transaction it was handed out in. Because the kind asked Inside, the scaffold also
// made InTx mark the context that it gives to fn, which is what d.scope.Holds looks for.
//
// # Terms
//
//   - The target is the interface, type or function that the user has asked to decorate.
//   - A followed value is one that a method hands out, as a result or to a callback, and whose
//     interface is named by --follow. It gets the same decorators as the target.
//   - A layer is the struct type that decorates one interface for one kind, such as
//     decogenStoreRetry. A [Decorator] has one for the target and one for each followed interface.
//   - The prologue is the statements that the scaffold puts before a kind's body: parts 1 and 2.
//   - A begin is a method that starts a transaction. The model says how that travels to other
//     calls: in a context, in a value, or on the connection.
//
// # Transactions
//
// A kind never works out for itself whether a call is inside a transaction. One that repeats,
// caches or reroutes calls asks [Method.Inside]. One that has work to do after the commit uses
// [Method.Postpone]. One that holds something during a call, as a lock is held, uses
// [Method.ForwardIfHeld] or [Method.AcquireOrTakeTurn], so that it does not wait for itself inside
// a begin's callback. Each of these also gets the user a note about a begin whose transaction
// cannot be followed.
//
// # Names
//
// Write identifiers plainly, as in jen.Id("start") and jen.Qual("time", "Now"). They get their
// final names afterwards, and are renamed only where one would clash with a name of the user's.
// Take whatever comes from the source from the model.
package scaffold
