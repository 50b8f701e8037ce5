// Package transactions has a target for each way in which a transaction can travel. Each has a
// Get that is cached and retried, and a Put that evicts it.
package transactions

import (
	"context"
	"io"
	"iter"
)

// A Tx is a transaction of the tests' backend.
type Tx interface {
	Commit() error
	Rollback() error
}

// Statements read and write, in the transaction of their context or of their receiver.
type Statements interface {
	Get(ctx context.Context) (int, error)
	Put(ctx context.Context, value int) error
}

// CallbackContext gives its callback a context.
//
//go:generate go tool decogen --config ways.yaml
type CallbackContext interface {
	Statements
	InTx(ctx context.Context, fn func(ctx context.Context) error) error
}

// Runner does too, from a method that has the role of a write.
//
//go:generate go tool decogen --config ways.yaml
type Runner interface {
	Statements
	RunInSavepoint(ctx context.Context, fn func(ctx context.Context) error) error
}

// OwnContext gives it a context of a type of its own.
//
//go:generate go tool decogen --config ways.yaml
type OwnContext interface {
	Statements
	WithTransaction(ctx context.Context, fn func(ctx Session) error) error
}

// A Session is a context.
type Session interface {
	context.Context
	SessionID() string
}

// HeldContext gives it a struct that holds a context.
//
//go:generate go tool decogen --config ways.yaml
type HeldContext interface {
	Statements
	InTx(ctx context.Context, fn func(unit Unit) error) error
}

// A Unit holds a context.
type Unit struct{ Ctx context.Context }

// CallbackValue gives it a value of its own type.
//
//go:generate go tool decogen --config ways.yaml --follow CallbackValue
type CallbackValue interface {
	Statements
	InTx(ctx context.Context, fn func(tx CallbackValue) error) error
}

// ViewOfContext hands out a view that is bound to the transaction of a context.
//
//go:generate go tool decogen --config ways.yaml --follow Statements
type ViewOfContext interface {
	Statements
	InTx(ctx context.Context, fn func(ctx context.Context) error) error
	Bind(ctx context.Context) Statements
}

// ViewOfArgument hands out a view that is bound to its argument.
//
//go:generate go tool decogen --config ways.yaml --follow ViewOfArgument
type ViewOfArgument interface {
	Statements
	InTx(ctx context.Context, fn func(tx Tx) error) error
	WithTx(tx Tx) ViewOfArgument
}

// Argument is given the transaction, or nil.
//
//go:generate go tool decogen --config ways.yaml
type Argument interface {
	InTx(ctx context.Context, fn func(tx Tx) error) error
	Get(ctx context.Context, tx Tx) (int, error)
	Put(ctx context.Context, tx Tx, value int) error
}

// QuerierArgument is given the database or the transaction, which has no Commit to tell it by.
//
//go:generate go tool decogen --config ways.yaml --follow Querier
type QuerierArgument interface {
	InTx(ctx context.Context, fn func(db Querier) error) error
	Get(ctx context.Context, db Querier) (int, error)
	Put(ctx context.Context, db Querier, value int) error
}

// A Querier is a database or a transaction.
//
//go:generate go tool decogen --with log,retry --role read:Query
type Querier interface {
	Query(ctx context.Context) (int, error)
}

// AnyArgument is given it as a value of any type.
//
//go:generate go tool decogen --config ways.yaml
type AnyArgument interface {
	InTx(ctx context.Context, fn func(tx any) error) error
	Get(ctx context.Context, tx any) (int, error)
	Put(ctx context.Context, tx any, value int) error
}

// Variadic is given it in a variadic parameter.
//
//go:generate go tool decogen --config ways.yaml
type Variadic interface {
	InTx(ctx context.Context, fn func(tx Tx) error) error
	Get(ctx context.Context, txs ...Tx) (int, error)
	Put(ctx context.Context, value int, txs ...Tx) error
}

// Field is given it in a field of a request.
//
//go:generate go tool decogen --config ways.yaml
type Field interface {
	InTx(ctx context.Context, fn func(tx Tx) error) error
	Get(ctx context.Context, request *Request) (int, error)
	Put(ctx context.Context, value int, requests ...Request) error
}

// A Request may have a transaction.
type Request struct{ Tx Tx }

// ReturnedContext returns a context, which its Commit and Rollback take.
//
//go:generate go tool decogen --config ways.yaml
type ReturnedContext interface {
	Statements
	Begin(ctx context.Context) (context.Context, error)
	Commit(ctx context.Context) error
	Rollback(ctx context.Context) error
}

// ContextAndFunc returns a context, and a function that ends the transaction.
//
//go:generate go tool decogen --config ways.yaml
type ContextAndFunc interface {
	Statements
	Begin(ctx context.Context) (context.Context, func(error) error, error)
}

// ContextAndTx returns a context, and a value that ends the transaction. FollowedEnd follows that.
//
//go:generate go tool decogen --config ways.yaml --skip cache:Begin
//go:generate go tool decogen --config ways.yaml --type ContextAndTx --name FollowedEnd --out followedend_decogen.go --follow Tx
type ContextAndTx interface {
	Statements
	Begin(ctx context.Context) (context.Context, Tx, error)
}

// ReturnedValue returns a transaction that has the statements.
//
//go:generate go tool decogen --config ways.yaml --follow StatementsTx
type ReturnedValue interface {
	Statements
	Begin(ctx context.Context) (StatementsTx, error)
}

// StatementsTx is a transaction that has the statements.
type StatementsTx interface {
	Statements
	Tx
}

// ReturnedID returns a number of a type of its own, which the other methods take.
//
//go:generate go tool decogen --config ways.yaml
type ReturnedID interface {
	Begin(ctx context.Context) (TxID, error)
	Commit(ctx context.Context, id TxID) error
	Rollback(ctx context.Context, id TxID) error
	Get(ctx context.Context, id TxID) (int, error)
	Put(ctx context.Context, id TxID, value int) error
}

// A TxID names a transaction, unless it is zero.
type TxID int

// Connection is itself inside its transactions.
//
//go:generate go tool decogen --config ways.yaml
type Connection interface {
	Statements
	Begin(ctx context.Context) error
	Commit(ctx context.Context) error
	Rollback(ctx context.Context) error
}

// BareCallback gives its callback nothing, so decogen cannot follow it.
//
//go:generate go tool decogen --config ways.yaml --skip retry:InTx,bulkhead:InTx,breaker:InTx,cache:InTx,lock:InTx,fallback:InTx,pool:InTx
type BareCallback interface {
	Statements
	InTx(ctx context.Context, fn func() error) error
}

// PlainID returns a string, which decogen cannot tell from other strings.
type PlainID interface {
	Begin(ctx context.Context) (string, error)
	Commit(ctx context.Context, id string) error
	Get(ctx context.Context, id string) (int, error)
	Put(ctx context.Context, id string, value int) error
}

// InOption is given the transaction inside an option, where decogen cannot see it.
type InOption interface {
	InTx(ctx context.Context, fn func(tx Tx) error) error
	Get(ctx context.Context, opts ...Option) (int, error)
	Put(ctx context.Context, value int, opts ...Option) error
}

// An Option changes a request.
type Option func(*Request)

// InStruct gives its callback a struct of values that are bound to the transaction. Their calls do
// not go through a decorator, which matters only to the cache.
type InStruct interface {
	Statements
	InTx(ctx context.Context, fn func(repos struct{ Numbers Statements }) error) error
}

// Itself is a transaction, so what it hands out is inside it.
//
//go:generate go tool decogen --with log,retry --follow Statements
type Itself interface {
	Tx
	Table() Statements
}

// Repository has no transactions of its own. It joins those of a CallbackContext.
//
//go:generate go tool decogen --edition 2 --with cache --cache Get --invalidate Put --joins-tx
type Repository interface{ Statements }

// Lister has methods that go on using it after they have called back or returned.
//
//go:generate go tool decogen --edition 2 --with lock --stream All,Open --force lock:All.stream,lock:Open.stream
type Lister interface {
	CallbackContext
	Each(ctx context.Context, visit func(ctx context.Context)) error
	All(ctx context.Context) iter.Seq[int]
	Open(ctx context.Context) (io.Reader, error)
}

// Binder has no begin, so only the option InTransaction can say that a context is inside one.
//
//go:generate go tool decogen --edition 2 --with retry --follow Statements
type Binder interface {
	Bind(ctx context.Context) Statements
}
