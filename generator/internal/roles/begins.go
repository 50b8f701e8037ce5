package roles

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// beginRules find the methods that start a transaction. One is sure if its name says so, or
// if it hands out a value with Commit and Rollback. The others may start something that
// cannot be undone, such as a checkout.
var beginRules = []rule{
	{
		name:       "a callback run in a transaction, by its name",
		role:       begin,
		sure:       true,
		matches:    func(m *method) bool { return m.callsBack() && m.namesTransaction() },
		example:    "InTx(ctx context.Context, fn func(context.Context) error) error",
		notExample: "InParallel(ctx context.Context, fn func(context.Context) error) error",
	},
	{
		name: "a callback that is given Commit and Rollback",
		role: begin,
		sure: true,
		matches: func(m *method) bool {
			return m.passesToCallback(func(t types.Type) bool { return hasCommitAndRollback(t) && !m.isOwnType(t) })
		},
		example:    "Update(ctx context.Context, fn func(Tx) error) error",
		notExample: "ForEach(ctx context.Context, fn func(Tx) error) error",
	},
	{
		name: "a callback that is given what may be a transaction",
		role: begin,
		matches: func(m *method) bool {
			return m.passesToCallback(func(t types.Type) bool {
				return isTransaction(t) || m.isOwnType(t) || shape.Short(t) == "Tx" || shape.Short(t) == "Txn"
			})
		},
		example:    "WithLock(ctx context.Context, key string, fn func(Store) error) error",
		notExample: "Walk(ctx context.Context, fn func(Store) error) error",
	},
	{
		name: "a transaction that the receiver holds",
		role: begin,
		sure: true,
		matches: func(m *method) bool {
			givesNothing := !m.hasResults() && !m.takesSubject()
			return m.mayOpenTransaction() && m.namesTransaction() && givesNothing && m.receiver.has((*method).undoes)
		},
		example:    "Begin(ctx context.Context) error; Rollback(ctx context.Context) error",
		notExample: "Begin(ctx context.Context) error",
	},
	{
		name:       "a result with Commit and Rollback",
		role:       begin,
		sure:       true,
		matches:    func(m *method) bool { return m.opensTransaction(hasCommitAndRollback) },
		example:    "Snapshot(ctx context.Context) (Tx, error)",
		notExample: "Current() Tx",
	},
	{
		name: "a transaction that is returned, by its name",
		role: begin,
		sure: true,
		matches: func(m *method) bool {
			// With a subject, Transaction(ctx, id) looks one up.
			startsOne := m.namesTransaction() && (!m.takesSubject() || m.startsWith("Begin"))
			return startsOne && m.opensHandle() || m.namesTransaction() && m.opensTransaction(isTransaction)
		},
		example:    "WithTransaction(ctx context.Context) (context.Context, error)",
		notExample: "Transaction(ctx context.Context, id string) (Session, error)",
	},
	{
		name:       "a result that can be committed or dropped",
		role:       begin,
		matches:    func(m *method) bool { return m.opensTransaction(isTransaction) },
		example:    "NewDraft(ctx context.Context) (Draft, error)",
		notExample: "NewSession(ctx context.Context) (Session, error)",
	},
	{
		name:       "the beginning of something",
		role:       begin,
		matches:    func(m *method) bool { return m.startsWith("Begin") && m.opensHandle() },
		example:    "BeginCheckout(ctx context.Context, cart *Order) (Session, error)",
		notExample: "BeginCheckout(ctx context.Context, cart *Order) (*Order, error)",
	},
}

// namesTransaction reports whether the name of m says that it starts a transaction, as
// InTx, RunInReadOnlyTransaction and Begin do.
func (m *method) namesTransaction() bool {
	return m.named("Transact", "Atomic", "Atomically", "Begin", "BeginFunc", "BeginContext") || isMadeOf(m.name,
		[]string{"", "Run", "Do", "Exec", "Execute", "Start", "New", "Open", "Begin"},
		[]string{"", "In", "With", "Within", "As"},
		[]string{"", "Read", "Write", "ReadWrite", "ReadOnly", "Serializable"},
		[]string{"Tx", "Txn", "TX", "Transaction"},
		[]string{"", "Func", "Context", "WithOptions"})
}

// undoes reports whether m is named as the rollback of its receiver.
func (m *method) undoes() bool { return m.named("Rollback", "Abort", "Discard") }

func hasCommitAndRollback(t types.Type) bool { return isTransaction(t) && shape.Has(t, "Rollback") }

func (m *method) isOwnType(t types.Type) bool { return isOwn(t, m.receiver.Target, m.receiver.root) }

// passesToCallback reports whether m gives its callback a value of such a type. A method
// that visits many things does not count, even if they are of the target's own type.
func (m *method) passesToCallback(is func(types.Type) bool) bool {
	return slices.ContainsFunc(m.givenToCallbacks(), is) && !m.visits()
}

func (m *method) visits() bool {
	return m.startsWith("Walk", "Each", "ForEach", "Range", "Visit", "Iter", "Iterate", "Scan", "List", "All", "Traverse", "Inspect")
}

// mayOpenTransaction reports whether m could leave a new transaction open when it returns.
// One that has a callback does not, and nor does one that joins a transaction it is given.
func (m *method) mayOpenTransaction() bool {
	joins := slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		return isTransaction(v.Go) || shape.IsInterface(v.Go) && m.namesTransaction()
	})
	return !joins && !m.callsBack()
}

// opensTransaction reports whether m returns a new transaction of such a type. A plain
// getter, with no context and no error, returns one that was there before.
func (m *method) opensTransaction(is func(types.Type) bool) bool {
	givesOne := slices.ContainsFunc(m.Values(), func(v *model.Var) bool { return is(v.Go) && !m.isOwnType(v.Go) })
	isGetter := !m.hasContext() && !m.canFail() && !m.namesTransaction()
	return givesOne && !isGetter && m.mayOpenTransaction()
}

// opensHandle reports whether m returns something that a transaction could be hidden in:
// an interface, such as a context, or a value of the target's own type.
func (m *method) opensHandle() bool {
	givesOne := slices.ContainsFunc(m.Values(), func(v *model.Var) bool { return shape.IsInterface(v.Go) || m.isOwnType(v.Go) })
	return givesOne && m.mayOpenTransaction()
}
