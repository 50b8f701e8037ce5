// Package shapes holds the targets that random combinations of flags are tried on.
package shapes

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"iter"
	"net/http"
	"time"
)

var ErrGone = errors.New("gone")

type Role string

const (
	Admin Role = "admin"
	Guest Role = "guest"
)

type User struct {
	ID, Email, Password string
	Role                *Role
	Team                *Team
}

type Team struct {
	ID   int
	Slug string
}

type Fault struct{ Code int }

func (*Fault) Error() string { return "fault" }

func IsGone(err error) bool { return errors.Is(err, ErrGone) }

// Rejected takes the first result of any method, so --fails applies it to all that have one.
func Rejected(any) error { return nil }

// Plain has no transaction, and no stream.
type Plain interface {
	Get(ctx context.Context, id string) (*User, error)
	List(ctx context.Context, path string, since time.Time) ([]User, int, error)
	Put(ctx context.Context, user *User, tags ...string) error
	Check(id string) (bool, *Fault)
	CountUsers() int
	Touch()
}

// Bank hands out values from calls that have secrets.
type Bank interface {
	Get(ctx context.Context, id string) (*User, error)
	Login(ctx context.Context, user *User, password string) (Account, error)
	Put(ctx context.Context, user *User) error
	Visit(token string, visit func(Account) error) error
}

type Account interface {
	Balance(ctx context.Context) (int, error)
	Bank() Bank
	Others(pin string) []Account
}

// Repo has several begins, of each sort.
type Repo interface {
	Atomically(ctx context.Context, fn func(Repo) error) error
	Begin(ctx context.Context) (Tx, error)
	BeginNested() (Tx, error)
	Get(ctx context.Context, id string) (*User, error)
	GetOn(ctx context.Context, on Querier, id string) (*User, error)
	InTx(ctx context.Context, fn func(context.Context) error) error
	Put(ctx context.Context, user *User) error
	PutIn(user *User, txs ...*sql.Tx) error
	Steps(ctx context.Context, steps ...func(Tx) error) error
	With(tenant string) Repo
	WithTx(tx *sql.Tx) Repo
}

type Tx interface {
	Begin(ctx context.Context) (Tx, error)
	Commit() error
	Get(ctx context.Context, id string) (*User, error)
	Put(ctx context.Context, user *User) error
	Repo() Repo
	Rollback() error
}

type Querier interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// Manager keeps its transactions in contexts.
type Manager interface {
	Begin(ctx context.Context) (context.Context, error)
	BeginBoth(ctx context.Context) (context.Context, Tx, error)
	Commit(ctx context.Context) error
	Get(ctx context.Context, id string) (*User, error)
	Put(ctx context.Context, user *User) error
	Rollback(ctx context.Context) error
	WithTransaction(ctx context.Context, fn func(SessionContext) (any, error)) (any, error)
}

type SessionContext interface {
	context.Context
	Session() string
}

// Conn is inside the transactions that it begins.
type Conn interface {
	Begin() error
	Close() error
	Commit() error
	Each(visit func(id string) error) error
	Get(id string) (*User, error)
	Prepare(query string) (Account, error)
	Put(user *User) error
	Rollback()
}

// Files has streams.
type Files interface {
	All(ctx context.Context, password string) iter.Seq2[User, error]
	Do(req *http.Request) (*http.Response, error)
	Get(ctx context.Context, id string) (*User, error)
	Open(ctx context.Context, path string) (io.ReadCloser, error)
	Put(ctx context.Context, user *User, body io.Reader) error
	Watch(ctx context.Context) (<-chan User, error)
}

// Table is generic.
type Table[K comparable, V any] interface {
	Get(ctx context.Context, id K) (V, error)
	InTx(ctx context.Context, fn func(Table[K, V]) error) error
	Put(ctx context.Context, id K, user *User, value V) error
}

// Client is a concrete type.
type Client struct{}

func (*Client) Begin(ctx context.Context) (Tx, error)             { return nil, nil }
func (*Client) Get(ctx context.Context, id string) (*User, error) { return nil, nil }
func (*Client) Put(ctx context.Context, user *User) error         { return nil }

// Lookup is a function type.
type Lookup func(ctx context.Context, id, password string) (*User, error)
