package kinds

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"time"

	"github.com/cenkalti/backoff/v5"
)

// This file holds the targets on which the layers of a stack are tested together.

// Stock has the kinds that tell each other what they did, in edition 2.
//
//go:generate go tool decogen --edition 2 --with log,otel,intercept,cache,fallback,retry,ratelimit,bulkhead,breaker,timeout,pool,recover --cache Get
type Stock interface {
	Get(ctx context.Context, sku string) (int, error)
	Count(ctx context.Context) (int, error)
}

// Lookup is a function, which cannot be asked what it wraps.
//
//go:generate go tool decogen --edition 2 --with log,retry,bulkhead,breaker,timeout --role read:Call
type Lookup func(ctx context.Context, sku string) (int, error)

// Shelf has an optional interface, so each of its layers is seen through a narrower one.
//
//go:generate go tool decogen --edition 2 --with log,stats,retry,breaker --optional io.Closer
type Shelf interface {
	Get(ctx context.Context, sku string) (int, error)
}

// Gateway's results can be failures.
//
//go:generate go tool decogen --edition 2 --with log,hooks,intercept,stats,otel,prometheus,tree,validate,retry,fallback,breaker --fails Declined,CommandErr,Unreadable --signal ErrEmpty
type Gateway interface {
	GetReply(ctx context.Context, id string) (Reply, error)
	// GetCommand fails only by its result, as the methods of a Redis client do.
	//
	//decogen:role read
	GetCommand(ctx context.Context, key string) *Command
	//decogen:role read
	Download(ctx context.Context, name string) (*Download, error)
	//decogen:role read
	Open(ctx context.Context, name string) (io.ReadCloser, error)
}

// A Reply may say that the call has failed.
type Reply struct {
	OK   bool
	Text string
}

// ErrDeclined is the failure of a Reply.
var ErrDeclined = errors.New("declined")

// Declined finds the failure in a Reply.
func Declined(reply Reply) error {
	switch {
	case reply.OK:
		return nil
	case reply.Text == "for good":
		return backoff.Permanent(ErrDeclined)
	case reply.Text == "for an hour":
		return &backoff.RetryAfterError{Duration: time.Hour}
	}
	return fmt.Errorf("%w: %s", ErrDeclined, reply.Text)
}

// A Command holds its own error.
type Command struct{ Failure error }

// Err returns the error of the command.
func (c *Command) Err() error { return c.Failure }

// ErrEmpty is the error of a Command that has found nothing.
var ErrEmpty = errors.New("empty")

// CommandErr takes an interface, which many types of command could share.
func CommandErr(command interface{ Err() error }) error { return command.Err() }

// A Download has a body to close, even if it has failed.
type Download struct {
	Broken bool
	Body   io.ReadCloser
}

// Unreadable finds the failure in a Download.
func Unreadable(download *Download) error {
	if download.Broken {
		return ErrDeclined
	}
	return nil
}

// ServerError makes a failure of a status from 500 up.
func ServerError(response *http.Response) error {
	if response.StatusCode >= http.StatusInternalServerError {
		return errors.New(response.Status)
	}
	return nil
}

// Doer is an HTTP client. Replayed repeats what net/http would, and Forced all that it can.
//
//go:generate go tool decogen --type Doer --name Replayed --out replayed_decogen.go --edition 2 --strict --with log,otel,retry,fallback,breaker --fails ServerError --stream Do --force breaker:Do.stream
//go:generate go tool decogen --type Doer --name Forced --out forced_decogen.go --with retry,fallback --force Do --fails ServerError
type Doer interface {
	Do(request *http.Request) (*http.Response, error)
}

// Registry has signals of each sort.
//
//go:generate go tool decogen --with log,hooks,stats,retry,fallback,breaker --signal MissingError,GoneError,Get:os.IsNotExist,List:IsThrottled --stream List
type Registry interface {
	Get(ctx context.Context, name string) (string, error)
	Check(ctx context.Context, name string) *GoneError
	List(ctx context.Context) iter.Seq2[string, error]
}

// MissingError is an error as a value, and so as a pointer too.
type MissingError struct{ Name string }

func (e MissingError) Error() string { return e.Name + " is missing" }

// GoneError is an error only as a pointer.
type GoneError struct{}

func (*GoneError) Error() string { return "gone" }

// IsThrottled is a function in a variable.
var IsThrottled = func(err error) bool { return err.Error() == "throttled" }

// Archive has each sort of method on which a bulkhead could deadlock.
//
//go:generate go tool decogen --edition 2 --with bulkhead,retry,pool --follow Archive,ArchiveTx,io.ReadCloser --stream Open,All --force bulkhead:Open.stream,bulkhead:All.stream
type Archive interface {
	Get(ctx context.Context, id string) (string, error)
	Size(ctx context.Context) int
	Each(ctx context.Context, visit func(id string) error) error
	Walk(ctx context.Context, visitor Visitor) error
	Import(ctx context.Context, ids iter.Seq[string]) error
	Open(ctx context.Context, id string) (io.ReadCloser, error)
	All(ctx context.Context) iter.Seq2[string, error]
	Begin(ctx context.Context) (ArchiveTx, error)
	InTx(ctx context.Context, fn func(Archive) error) error
	WithTx(ctx context.Context, fn func(context.Context) error) error
	Close() error
}

// An ArchiveTx is a transaction.
type ArchiveTx interface {
	Get(ctx context.Context, id string) (string, error)
	Commit() error
	Rollback() error
}

// A Visitor is a callback that decogen cannot wrap.
type Visitor interface{ Visit(id string) error }
