// Package store has what version 1 of the support package first served. Never
// regenerate it: every later support package must compile with it.
package store

import (
	"context"
	"io"
	"iter"
	"net/http"
	"time"
)

type (
	ID    int64
	Fault struct{}
	Scope struct{ context.Context }
	Form  struct{ Parts map[string]any }
)

func (*Fault) Error() string { return "fault" }

type Store interface {
	//decogen:cache
	//decogen:attr id,tags
	Get(ctx context.Context, id ID, tags []string, ratio float32, weight float64, since time.Time) (*Form, error)
	//decogen:invalidate
	//decogen:redact key:tenant
	Set(scope *Scope, key any, value Form, password string, parent Tx) *Fault
	//decogen:stream
	Do(r *http.Request) (*http.Response, error)
	//decogen:stream
	List(ctx context.Context, visit func(string), others ...Tx) iter.Seq2[string, error]
	Begin(body io.Reader) ([]Tx, map[string]Tx, error)
	Send(value any) error
	Close() error
}

type Tx interface {
	//decogen:stream
	Keys() iter.Seq[string]
	Read(p []byte) (int, error)
	SetDeadline(t time.Time) error
	Commit() error
	Rollback() error
}
