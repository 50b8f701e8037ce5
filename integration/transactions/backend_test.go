package transactions_test

import (
	"context"
	"errors"
	"sync"
	"time"

	. "github.com/decogen/decogen/integration/transactions"
)

var (
	errBroken = errors.New("broken")
	errTxDone = errors.New("the transaction is over")
)

// A backend stores one number, and notes what a decorator must not do to it.
type backend struct {
	mu        sync.Mutex
	committed int
	begun     []*tx
	current   *tx // of a backend that is used as a connection

	failure  error         // of each read
	slowness time.Duration // of each read

	reads, running int
	overlaps       int // reads that began while another ran
	strangers      int // statements in a transaction of another backend
}

type tx struct {
	of    *backend
	id    TxID
	value int
	over  bool
}

func (b *backend) begin() *tx {
	b.mu.Lock()
	defer b.mu.Unlock()
	t := &tx{of: b, id: TxID(len(b.begun) + 1), value: b.committed}
	b.begun = append(b.begun, t)
	return t
}

func (t *tx) Commit() error   { return t.end(true) }
func (t *tx) Rollback() error { return t.end(false) }

func (t *tx) end(commits bool) error {
	t.of.mu.Lock()
	defer t.of.mu.Unlock()
	if t.over {
		return errTxDone
	}
	if t.over = true; commits {
		t.of.committed = t.value
	}
	return nil
}

// get reads in t, or outside a transaction if t is nil.
func (b *backend) get(t *tx) (int, error) {
	b.mu.Lock()
	b.reads++
	if b.running++; b.running > 1 {
		b.overlaps++
	}
	b.mu.Unlock()
	time.Sleep(b.slowness)

	b.mu.Lock()
	defer b.mu.Unlock()
	b.running--
	return *b.valueIn(t), b.failure
}

func (b *backend) put(t *tx, value int) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	*b.valueIn(t) = value
	return nil
}

func (b *backend) valueIn(t *tx) *int {
	if t == nil {
		return &b.committed
	}
	if t.of != b {
		b.strangers++
	}
	return &t.value
}

// run runs fn in a new transaction.
func (b *backend) run(fn func(*tx) error) error {
	t := b.begin()
	return finish(t.Commit, t.Rollback, func() error { return fn(t) })
}

// finish commits if work succeeds. Its rollback is deferred, as is usual.
func finish(commit, rollback, work func() error) error {
	defer func() { _ = rollback() }()
	if err := work(); err != nil {
		return err
	}
	return commit()
}

type txKey struct{}

func withTx(ctx context.Context, t *tx) context.Context { return context.WithValue(ctx, txKey{}, t) }
func txOf(ctx context.Context) *tx                      { return asTx(ctx.Value(txKey{})) }

func asTx(value any) *tx {
	t, _ := value.(*tx)
	return t
}

// The rest of this file has an implementation of each target.

// statements runs in the transaction that it is bound to, or else in that of the context.
type statements struct {
	*backend
	bound *tx
}

func (s statements) in(ctx context.Context) *tx {
	if s.bound != nil {
		return s.bound
	}
	return txOf(ctx)
}

func (s statements) Get(ctx context.Context) (int, error)     { return s.get(s.in(ctx)) }
func (s statements) Put(ctx context.Context, value int) error { return s.put(s.in(ctx), value) }

type callbackContext struct{ statements }

func (s callbackContext) InTx(ctx context.Context, fn func(context.Context) error) error {
	return s.run(func(t *tx) error { return fn(withTx(ctx, t)) })
}

func (s callbackContext) RunInSavepoint(ctx context.Context, fn func(context.Context) error) error {
	return s.InTx(ctx, fn)
}

func (s callbackContext) WithTransaction(ctx context.Context, fn func(Session) error) error {
	return s.InTx(ctx, func(ctx context.Context) error { return fn(session{ctx}) })
}

func (s callbackContext) Bind(ctx context.Context) Statements {
	return statements{s.backend, txOf(ctx)}
}

type session struct{ context.Context }

func (session) SessionID() string { return "1" }

type heldContext struct{ statements }

func (s heldContext) InTx(ctx context.Context, fn func(Unit) error) error {
	return s.run(func(t *tx) error { return fn(Unit{Ctx: withTx(ctx, t)}) })
}

type callbackValue struct{ statements }

func (s callbackValue) InTx(_ context.Context, fn func(CallbackValue) error) error {
	return s.run(func(t *tx) error { return fn(callbackValue{statements{s.backend, t}}) })
}

// givesTx gives its callback the transaction itself.
type givesTx struct{ *backend }

func (s givesTx) InTx(_ context.Context, fn func(Tx) error) error {
	return s.run(func(t *tx) error { return fn(t) })
}

type viewOfArgument struct {
	givesTx
	Statements
}

func (s viewOfArgument) WithTx(t Tx) ViewOfArgument {
	return viewOfArgument{s.givesTx, statements{s.backend, asTx(t)}}
}

type argument struct{ givesTx }

func (s argument) Get(_ context.Context, t Tx) (int, error)     { return s.get(asTx(t)) }
func (s argument) Put(_ context.Context, t Tx, value int) error { return s.put(asTx(t), value) }

type querierArgument struct{ *backend }

// A querier is the database if it has no transaction.
type querier struct{ in *tx }

func (querier) Query(context.Context) (int, error) { return 0, nil }

func (s querierArgument) InTx(_ context.Context, fn func(Querier) error) error {
	return s.run(func(t *tx) error { return fn(querier{t}) })
}

func (s querierArgument) Get(_ context.Context, db Querier) (int, error) {
	return s.get(db.(querier).in)
}

func (s querierArgument) Put(_ context.Context, db Querier, value int) error {
	return s.put(db.(querier).in, value)
}

type anyArgument struct{ *backend }

func (s anyArgument) InTx(_ context.Context, fn func(any) error) error {
	return s.run(func(t *tx) error { return fn(querier{t}) })
}

func (s anyArgument) Get(_ context.Context, db any) (int, error) { return s.get(db.(querier).in) }
func (s anyArgument) Put(_ context.Context, db any, value int) error {
	return s.put(db.(querier).in, value)
}

type variadic struct{ givesTx }

func (s variadic) Get(_ context.Context, txs ...Tx) (int, error) {
	return s.get(asTx(append(txs, nil)[0]))
}

func (s variadic) Put(_ context.Context, value int, txs ...Tx) error {
	return s.put(asTx(append(txs, nil)[0]), value)
}

type field struct{ givesTx }

func (s field) Get(_ context.Context, request *Request) (int, error) { return s.get(asTx(request.Tx)) }

func (s field) Put(_ context.Context, value int, requests ...Request) error {
	return s.put(asTx(requests[0].Tx), value)
}

type returnedContext struct{ statements }

func (s returnedContext) Begin(ctx context.Context) (context.Context, error) {
	return withTx(ctx, s.begin()), nil
}

func (returnedContext) Commit(ctx context.Context) error   { return txOf(ctx).Commit() }
func (returnedContext) Rollback(ctx context.Context) error { return txOf(ctx).Rollback() }

type contextAndFunc struct{ statements }

func (s contextAndFunc) Begin(ctx context.Context) (context.Context, func(error) error, error) {
	t := s.begin()
	return withTx(ctx, t), func(err error) error { return errors.Join(err, t.end(err == nil)) }, nil
}

type contextAndTx struct{ statements }

func (s contextAndTx) Begin(ctx context.Context) (context.Context, Tx, error) {
	t := s.begin()
	return withTx(ctx, t), t, nil
}

type returnedValue struct{ statements }

type statementsTx struct {
	Statements
	Tx
}

func (s statementsTx) Table() Statements { return s.Statements }

func (s returnedValue) Begin(context.Context) (StatementsTx, error) {
	t := s.begin()
	return statementsTx{statements{s.backend, t}, t}, nil
}

type returnedID struct{ *backend }

func (s returnedID) byID(id TxID) *tx {
	s.mu.Lock()
	defer s.mu.Unlock()
	if id == 0 {
		return nil
	}
	return s.begun[id-1]
}

func (s returnedID) Begin(context.Context) (TxID, error)             { return s.begin().id, nil }
func (s returnedID) Commit(_ context.Context, id TxID) error         { return s.byID(id).Commit() }
func (s returnedID) Rollback(_ context.Context, id TxID) error       { return s.byID(id).Rollback() }
func (s returnedID) Get(_ context.Context, id TxID) (int, error)     { return s.get(s.byID(id)) }
func (s returnedID) Put(_ context.Context, id TxID, value int) error { return s.put(s.byID(id), value) }

type connection struct{ *backend }

func (s connection) open() *tx {
	if s.current != nil && s.current.over {
		return nil
	}
	return s.current
}

func (s connection) Begin(context.Context) error            { s.current = s.begin(); return nil }
func (s connection) Commit(context.Context) error           { return s.current.Commit() }
func (s connection) Rollback(context.Context) error         { return s.current.Rollback() }
func (s connection) Get(context.Context) (int, error)       { return s.get(s.open()) }
func (s connection) Put(_ context.Context, value int) error { return s.put(s.open(), value) }

func (s connection) InTx(_ context.Context, fn func() error) error {
	return s.run(func(t *tx) error {
		s.current = t
		return fn()
	})
}
