package transactions_test

import (
	"context"

	. "github.com/decogen/decogen/integration/transactions"
)

// A way is one in which a transaction travels.
type way struct {
	name    string
	target  string // if it is not the name
	follow  string
	connect func(ctx context.Context, b *backend, options settings, kinds ...string) client

	inCallback   bool // the begin holds what it has acquired until the transaction ends
	isConnection bool // no call is outside while a transaction is open
	// logsDeferredRollback is set if a Rollback is only told the transaction by an argument, so
	// that an observer cannot know that it follows a commit.
	logsDeferredRollback bool

	begin      string // the method that a note must name
	noted      string // the kinds that get that note
	writes     string // what edition 1 needs to be told beside Put
	safeAnyway string // those of them that still do the right thing
}

// calls are the two statements, made in one way.
type calls struct {
	get func() (int, error)
	put func(value int) error
}

// A client uses a decorated value, outside a transaction or in one.
type client struct {
	outside calls
	inTx    func(work func(inside calls) error) error
}

func through(ctx context.Context, s Statements) calls {
	return calls{func() (int, error) { return s.Get(ctx) }, func(value int) error { return s.Put(ctx, value) }}
}

type takes[T any] interface {
	Get(ctx context.Context, tx T) (int, error)
	Put(ctx context.Context, tx T, value int) error
}

func given[T any](ctx context.Context, s takes[T], tx T) calls {
	return calls{func() (int, error) { return s.Get(ctx, tx) }, func(value int) error { return s.Put(ctx, tx, value) }}
}

func spread(ctx context.Context, s Variadic, txs ...Tx) calls {
	return calls{func() (int, error) { return s.Get(ctx, txs...) }, func(value int) error { return s.Put(ctx, value, txs...) }}
}

func inRequest(ctx context.Context, s Field, tx Tx) calls {
	return calls{func() (int, error) { return s.Get(ctx, &Request{Tx: tx}) }, func(value int) error { return s.Put(ctx, value, Request{Tx: tx}) }}
}

func with(ctx context.Context, end func(context.Context) error) func() error {
	return func() error { return end(ctx) }
}

var ways = []way{
	{
		name: "CallbackContext", inCallback: true,
		connect: connector(kinds[CallbackContext]{&CallbackContextWithLog{}, &CallbackContextWithStats{}, &CallbackContextWithTimeout{}, &CallbackContextWithRetry{}, &CallbackContextWithBreaker{},
			&CallbackContextWithCache{}, &CallbackContextWithLock{}, &CallbackContextWithFallback{}, &CallbackContextWithPool{}, &CallbackContextWithBulkhead{}},
			func(b *backend) CallbackContext { return callbackContext{statements{backend: b}} },
			func(ctx context.Context, s CallbackContext) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.InTx(ctx, func(ctx context.Context) error { return work(through(ctx, s)) })
				}}
			}),
	},
	{
		name: "Runner", inCallback: true,
		connect: connector(kinds[Runner]{&RunnerWithLog{}, &RunnerWithStats{}, &RunnerWithTimeout{}, &RunnerWithRetry{}, &RunnerWithBreaker{},
			&RunnerWithCache{}, &RunnerWithLock{}, &RunnerWithFallback{}, &RunnerWithPool{}, &RunnerWithBulkhead{}},
			func(b *backend) Runner { return callbackContext{statements{backend: b}} },
			func(ctx context.Context, s Runner) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.RunInSavepoint(ctx, func(ctx context.Context) error { return work(through(ctx, s)) })
				}}
			}),
	},
	{
		name: "OwnContext", inCallback: true,
		connect: connector(kinds[OwnContext]{&OwnContextWithLog{}, &OwnContextWithStats{}, &OwnContextWithTimeout{}, &OwnContextWithRetry{}, &OwnContextWithBreaker{},
			&OwnContextWithCache{}, &OwnContextWithLock{}, &OwnContextWithFallback{}, &OwnContextWithPool{}, &OwnContextWithBulkhead{}},
			func(b *backend) OwnContext { return callbackContext{statements{backend: b}} },
			func(ctx context.Context, s OwnContext) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.WithTransaction(ctx, func(ctx Session) error { return work(through(context.WithoutCancel(ctx), s)) })
				}}
			}),
	},
	{
		name: "HeldContext", inCallback: true,
		connect: connector(kinds[HeldContext]{&HeldContextWithLog{}, &HeldContextWithStats{}, &HeldContextWithTimeout{}, &HeldContextWithRetry{}, &HeldContextWithBreaker{},
			&HeldContextWithCache{}, &HeldContextWithLock{}, &HeldContextWithFallback{}, &HeldContextWithPool{}, &HeldContextWithBulkhead{}},
			func(b *backend) HeldContext { return heldContext{statements{backend: b}} },
			func(ctx context.Context, s HeldContext) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.InTx(ctx, func(unit Unit) error { return work(through(unit.Ctx, s)) })
				}}
			}),
	},
	{
		name: "CallbackValue", inCallback: true, follow: "CallbackValue",
		connect: connector(kinds[CallbackValue]{&CallbackValueWithLog{}, &CallbackValueWithStats{}, &CallbackValueWithTimeout{}, &CallbackValueWithRetry{}, &CallbackValueWithBreaker{},
			&CallbackValueWithCache{}, &CallbackValueWithLock{}, &CallbackValueWithFallback{}, &CallbackValueWithPool{}, &CallbackValueWithBulkhead{}},
			func(b *backend) CallbackValue { return callbackValue{statements{backend: b}} },
			func(ctx context.Context, s CallbackValue) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.InTx(ctx, func(tx CallbackValue) error { return work(through(ctx, tx)) })
				}}
			}),
	},
	{
		name: "ViewOfContext", inCallback: true, follow: "Statements",
		connect: connector(kinds[ViewOfContext]{&ViewOfContextWithLog{}, &ViewOfContextWithStats{}, &ViewOfContextWithTimeout{}, &ViewOfContextWithRetry{}, &ViewOfContextWithBreaker{},
			&ViewOfContextWithCache{}, &ViewOfContextWithLock{}, &ViewOfContextWithFallback{}, &ViewOfContextWithPool{}, &ViewOfContextWithBulkhead{}},
			func(b *backend) ViewOfContext { return callbackContext{statements{backend: b}} },
			func(ctx context.Context, s ViewOfContext) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.InTx(ctx, func(inside context.Context) error { return work(through(ctx, s.Bind(inside))) })
				}}
			}),
	},
	{
		name: "ViewOfArgument", inCallback: true, follow: "ViewOfArgument",
		connect: connector(kinds[ViewOfArgument]{&ViewOfArgumentWithLog{}, &ViewOfArgumentWithStats{}, &ViewOfArgumentWithTimeout{}, &ViewOfArgumentWithRetry{}, &ViewOfArgumentWithBreaker{},
			&ViewOfArgumentWithCache{}, &ViewOfArgumentWithLock{}, &ViewOfArgumentWithFallback{}, &ViewOfArgumentWithPool{}, &ViewOfArgumentWithBulkhead{}},
			func(b *backend) ViewOfArgument { return viewOfArgument{givesTx{b}, statements{backend: b}} },
			func(ctx context.Context, s ViewOfArgument) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.InTx(ctx, func(tx Tx) error { return work(through(ctx, s.WithTx(tx))) })
				}}
			}),
	},
	{
		name: "Argument", inCallback: true,
		connect: connector(kinds[Argument]{&ArgumentWithLog{}, &ArgumentWithStats{}, &ArgumentWithTimeout{}, &ArgumentWithRetry{}, &ArgumentWithBreaker{},
			&ArgumentWithCache{}, &ArgumentWithLock{}, &ArgumentWithFallback{}, &ArgumentWithPool{}, &ArgumentWithBulkhead{}},
			func(b *backend) Argument { return argument{givesTx{b}} },
			func(ctx context.Context, s Argument) client {
				return client{given[Tx](ctx, s, nil), func(work func(calls) error) error {
					return s.InTx(ctx, func(tx Tx) error { return work(given(ctx, s, tx)) })
				}}
			}),
	},
	{
		name: "QuerierArgument", inCallback: true, follow: "Querier",
		connect: connector(kinds[QuerierArgument]{&QuerierArgumentWithLog{}, &QuerierArgumentWithStats{}, &QuerierArgumentWithTimeout{}, &QuerierArgumentWithRetry{}, &QuerierArgumentWithBreaker{},
			&QuerierArgumentWithCache{}, &QuerierArgumentWithLock{}, &QuerierArgumentWithFallback{}, &QuerierArgumentWithPool{}, &QuerierArgumentWithBulkhead{}},
			func(b *backend) QuerierArgument { return querierArgument{b} },
			func(ctx context.Context, s QuerierArgument) client {
				return client{given[Querier](ctx, s, querier{}), func(work func(calls) error) error {
					return s.InTx(ctx, func(db Querier) error { return work(given(ctx, s, db)) })
				}}
			}),
	},
	{
		name: "AnyArgument", inCallback: true,
		connect: connector(kinds[AnyArgument]{&AnyArgumentWithLog{}, &AnyArgumentWithStats{}, &AnyArgumentWithTimeout{}, &AnyArgumentWithRetry{}, &AnyArgumentWithBreaker{},
			&AnyArgumentWithCache{}, &AnyArgumentWithLock{}, &AnyArgumentWithFallback{}, &AnyArgumentWithPool{}, &AnyArgumentWithBulkhead{}},
			func(b *backend) AnyArgument { return anyArgument{b} },
			func(ctx context.Context, s AnyArgument) client {
				return client{given[any](ctx, s, querier{}), func(work func(calls) error) error {
					return s.InTx(ctx, func(tx any) error { return work(given(ctx, s, tx)) })
				}}
			}),
	},
	{
		name: "Variadic", inCallback: true,
		connect: connector(kinds[Variadic]{&VariadicWithLog{}, &VariadicWithStats{}, &VariadicWithTimeout{}, &VariadicWithRetry{}, &VariadicWithBreaker{},
			&VariadicWithCache{}, &VariadicWithLock{}, &VariadicWithFallback{}, &VariadicWithPool{}, &VariadicWithBulkhead{}},
			func(b *backend) Variadic { return variadic{givesTx{b}} },
			func(ctx context.Context, s Variadic) client {
				return client{spread(ctx, s), func(work func(calls) error) error {
					return s.InTx(ctx, func(tx Tx) error { return work(spread(ctx, s, tx)) })
				}}
			}),
	},
	{
		name: "Field", inCallback: true,
		connect: connector(kinds[Field]{&FieldWithLog{}, &FieldWithStats{}, &FieldWithTimeout{}, &FieldWithRetry{}, &FieldWithBreaker{},
			&FieldWithCache{}, &FieldWithLock{}, &FieldWithFallback{}, &FieldWithPool{}, &FieldWithBulkhead{}},
			func(b *backend) Field { return field{givesTx{b}} },
			func(ctx context.Context, s Field) client {
				return client{inRequest(ctx, s, nil), func(work func(calls) error) error {
					return s.InTx(ctx, func(tx Tx) error { return work(inRequest(ctx, s, tx)) })
				}}
			}),
	},
	{
		name: "ReturnedContext",
		connect: connector(kinds[ReturnedContext]{&ReturnedContextWithLog{}, &ReturnedContextWithStats{}, &ReturnedContextWithTimeout{}, &ReturnedContextWithRetry{}, &ReturnedContextWithBreaker{},
			&ReturnedContextWithCache{}, &ReturnedContextWithLock{}, &ReturnedContextWithFallback{}, &ReturnedContextWithPool{}, &ReturnedContextWithBulkhead{}},
			func(b *backend) ReturnedContext { return returnedContext{statements{backend: b}} },
			func(ctx context.Context, s ReturnedContext) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					ctx, _ := s.Begin(ctx)
					return finish(with(ctx, s.Commit), with(ctx, s.Rollback), func() error { return work(through(ctx, s)) })
				}}
			}),
	},
	{
		name: "ContextAndFunc",
		connect: connector(kinds[ContextAndFunc]{&ContextAndFuncWithLog{}, &ContextAndFuncWithStats{}, &ContextAndFuncWithTimeout{}, &ContextAndFuncWithRetry{}, &ContextAndFuncWithBreaker{},
			&ContextAndFuncWithCache{}, &ContextAndFuncWithLock{}, &ContextAndFuncWithFallback{}, &ContextAndFuncWithPool{}, &ContextAndFuncWithBulkhead{}},
			func(b *backend) ContextAndFunc { return contextAndFunc{statements{backend: b}} },
			func(ctx context.Context, s ContextAndFunc) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					ctx, end, _ := s.Begin(ctx)
					return end(work(through(ctx, s)))
				}}
			}),
	},
	{
		name: "ContextAndTx", noted: "cache", begin: "Begin",
		connect: connector(kinds[ContextAndTx]{&ContextAndTxWithLog{}, &ContextAndTxWithStats{}, &ContextAndTxWithTimeout{}, &ContextAndTxWithRetry{}, &ContextAndTxWithBreaker{},
			&ContextAndTxWithCache{}, &ContextAndTxWithLock{}, &ContextAndTxWithFallback{}, &ContextAndTxWithPool{}, &ContextAndTxWithBulkhead{}},
			func(b *backend) ContextAndTx { return contextAndTx{statements{backend: b}} },
			func(ctx context.Context, s ContextAndTx) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					ctx, tx, _ := s.Begin(ctx)
					return finish(tx.Commit, tx.Rollback, func() error { return work(through(ctx, s)) })
				}}
			}),
	},
	{
		name: "FollowedEnd", target: "ContextAndTx", follow: "Tx",
		connect: connector(kinds[ContextAndTx]{&FollowedEndWithLog{}, &FollowedEndWithStats{}, &FollowedEndWithTimeout{}, &FollowedEndWithRetry{}, &FollowedEndWithBreaker{},
			&FollowedEndWithCache{}, &FollowedEndWithLock{}, &FollowedEndWithFallback{}, &FollowedEndWithPool{}, &FollowedEndWithBulkhead{}},
			func(b *backend) ContextAndTx { return contextAndTx{statements{backend: b}} },
			func(ctx context.Context, s ContextAndTx) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					ctx, tx, _ := s.Begin(ctx)
					return finish(tx.Commit, tx.Rollback, func() error { return work(through(ctx, s)) })
				}}
			}),
	},
	{
		name: "ReturnedValue", follow: "StatementsTx",
		connect: connector(kinds[ReturnedValue]{&ReturnedValueWithLog{}, &ReturnedValueWithStats{}, &ReturnedValueWithTimeout{}, &ReturnedValueWithRetry{}, &ReturnedValueWithBreaker{},
			&ReturnedValueWithCache{}, &ReturnedValueWithLock{}, &ReturnedValueWithFallback{}, &ReturnedValueWithPool{}, &ReturnedValueWithBulkhead{}},
			func(b *backend) ReturnedValue { return returnedValue{statements{backend: b}} },
			func(ctx context.Context, s ReturnedValue) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					tx, _ := s.Begin(ctx)
					return finish(tx.Commit, tx.Rollback, func() error { return work(through(ctx, tx)) })
				}}
			}),
	},
	{
		name: "ReturnedID", logsDeferredRollback: true,
		connect: connector(kinds[ReturnedID]{&ReturnedIDWithLog{}, &ReturnedIDWithStats{}, &ReturnedIDWithTimeout{}, &ReturnedIDWithRetry{}, &ReturnedIDWithBreaker{},
			&ReturnedIDWithCache{}, &ReturnedIDWithLock{}, &ReturnedIDWithFallback{}, &ReturnedIDWithPool{}, &ReturnedIDWithBulkhead{}},
			func(b *backend) ReturnedID { return returnedID{b} },
			func(ctx context.Context, s ReturnedID) client {
				return client{given[TxID](ctx, s, 0), func(work func(calls) error) error {
					id, _ := s.Begin(ctx)
					commit, rollback := func() error { return s.Commit(ctx, id) }, func() error { return s.Rollback(ctx, id) }
					return finish(commit, rollback, func() error { return work(given(ctx, s, id)) })
				}}
			}),
	},
	{
		name: "Connection", isConnection: true,
		connect: connector(kinds[Connection]{&ConnectionWithLog{}, &ConnectionWithStats{}, &ConnectionWithTimeout{}, &ConnectionWithRetry{}, &ConnectionWithBreaker{},
			&ConnectionWithCache{}, &ConnectionWithLock{}, &ConnectionWithFallback{}, &ConnectionWithPool{}, &ConnectionWithBulkhead{}},
			func(b *backend) Connection { return connection{b} },
			func(ctx context.Context, s Connection) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					_ = s.Begin(ctx)
					return finish(with(ctx, s.Commit), with(ctx, s.Rollback), func() error { return work(through(ctx, s)) })
				}}
			}),
	},
	{
		name: "BareCallback", isConnection: true, begin: "InTx",
		noted: "retry fallback pool bulkhead cache lock breaker", safeAnyway: "bulkhead retry fallback cache",
		connect: connector(kinds[BareCallback]{&BareCallbackWithLog{}, &BareCallbackWithStats{}, &BareCallbackWithTimeout{}, &BareCallbackWithRetry{}, &BareCallbackWithBreaker{},
			&BareCallbackWithCache{}, &BareCallbackWithLock{}, &BareCallbackWithFallback{}, &BareCallbackWithPool{}, &BareCallbackWithBulkhead{}},
			func(b *backend) BareCallback { return connection{b} },
			func(ctx context.Context, s BareCallback) client {
				return client{through(ctx, s), func(work func(calls) error) error {
					return s.InTx(ctx, func() error { return work(through(ctx, s)) })
				}}
			}),
	},
	{name: "PlainID", begin: "Begin", noted: "retry fallback pool bulkhead cache", writes: "write:Begin write:Commit"},
	{name: "InStruct", begin: "InTx", noted: "cache"},
	{name: "InOption", begin: "InTx", noted: "retry fallback pool bulkhead cache lock breaker"},
}
