// Package kinds holds the targets that the kinds are tested on. "make test"
// generates their decorators, with a copy of the support package.
package kinds

import (
	"context"
	"errors"
	"io"
	"iter"
	"log/slog"
	"net/http"
	"time"
)

// Store has every kind.
//
//go:generate go tool decogen --with log,hooks,stats,tree,record,otel,prometheus,retry,timeout,ratelimit,breaker,cache,recover,lock,validate,fallback,pool,intercept,bulkhead --invalidate Put
type Store interface {
	//decogen:cache
	Get(ctx context.Context, id string) (*User, error)
	Put(ctx context.Context, user *User) error
	// Len has no context, and cannot fail.
	//
	//decogen:cache
	Len() int
	// Check fails with a concrete type.
	//
	//decogen:cache
	Check(n int) (int, *Fault)
}

// Counter is what the benchmarks decorate.
//
//go:generate go tool decogen --with log,hooks,stats,otel,prometheus,retry,timeout,ratelimit,breaker,cache,recover,lock,validate,fallback,pool,intercept,bulkhead --cache Count
//go:generate go tool decogen --type Counter --name Edition2 --out edition2_decogen.go --edition 2 --values all --with log,hooks,stats,otel,retry,timeout,ratelimit,breaker,cache,recover,lock,validate,fallback,pool,bulkhead --cache Count
//go:generate go tool decogen --type Counter --name Attributed --out attributed_decogen.go --with otel --attr table,limit
type Counter interface {
	Count(ctx context.Context, table string, limit int) (int, error)
	Find(ctx context.Context, query Query) (Account, error)
}

// Vault has values to mask.
//
//go:generate go tool decogen --with log,tree --redact Email --reveal Page.pageToken
type Vault interface {
	Login(ctx context.Context, name, password string) (token string, err error)
	APIKey() (string, error)
	Inspect(value any) any
	//decogen:redact pin
	//decogen:reveal Token
	Open(pin int, owner User, grant Grant)
	Page(pageToken, tokenizer string)
	//decogen:skip log
	Quiet()
}

// Streams has arguments that get used up, and results that live on.
//
//go:generate go tool decogen --with retry,timeout,fallback,validate
type Streams interface {
	Upload(ctx context.Context, input *Upload) error
	Drain(ctx context.Context, items iter.Seq[int]) error
	Send(ctx context.Context, values ...any) error
	Post(ctx context.Context, form Form) error
	Fetch(ctx context.Context) (*http.Response, error)
	Watch(ctx context.Context) (<-chan int, error)
	//decogen:skip retry
	Charge(ctx context.Context, queries []Query) error
}

// Jobs has methods that look alike, and must not all be repeated.
//
//go:generate go tool decogen --with retry,otel --force retry:Shutdown
type Jobs interface {
	//decogen:attr id,owner.Name
	Run(ctx context.Context, id int, owner *User, options ...func(*Query)) error
	Each(ctx context.Context, visit func(string) error) error
	InTx(ctx context.Context, fn func(Jobs) error) error
	Close() error
	Shutdown(ctx context.Context) error
}

// Search needs a key function.
//
//go:generate go tool decogen --with cache --cache *
type Search interface {
	Match(ctx context.Context, index string, terms []string) (ids []int, total int, err error)
	Pair(a, b string, weight float64, since time.Time) (int, error)
}

// Self can be its own argument, and formatting it calls its methods.
//
//go:generate go tool decogen --with log,lock
type Self interface {
	String() string
	LogValue() slog.Value
	Equal(other Self, others ...any) bool
}

// Echo carries any value to a tape.
//
//go:generate go tool decogen --with record
type Echo[T any] interface {
	Echo(ctx context.Context, value T) (T, error)
}

// Fibonacci is a function type.
//
//go:generate go tool decogen --with cache,hooks,stats,record --cache Call
type Fibonacci func(n int) uint64

//go:generate go tool decogen --from net/http --type RoundTripper
//go:generate go tool decogen --from io/fs --type FS --optional io/fs.ReadFileFS,io/fs.StatFS
//go:generate go tool decogen --from database/sql/driver --type Conn --with log --optional database/sql/driver.Pinger
//go:generate go tool decogen --from net/http --type ResponseWriter --with hooks,stats,pool --optional net/http.Flusher,io.ReaderFrom
//go:generate go tool decogen --from container/list --type List --with stats --only Push*

// User is data with a secret.
type User struct {
	Name     string
	Email    string
	Password string
}

// ErrInvalid is what validation fails with.
var ErrInvalid = errors.New("it has no name")

// Validate panics on a nil user, which the validate kind must not call.
func (u *User) Validate() error {
	if u.Name == "" {
		return ErrInvalid
	}
	return nil
}

// Query is validated by value.
type Query struct{ Table string }

// Validate requires a table.
func (q Query) Validate() error { return (&User{Name: q.Table}).Validate() }

// Account is the five-field result of the benchmarks.
type Account struct {
	ID       int
	Name     string
	Email    string
	Password string
	Admin    bool
}

// Grant has a field that only looks secret.
type Grant struct{ Token, Secret string }

// Upload holds its stream in a field.
type Upload struct{ Body io.Reader }

// Form may hold a stream.
type Form struct{ Parts map[string]any }

// Fault is a concrete error.
type Fault struct{}

func (*Fault) Error() string { return "fault" }
