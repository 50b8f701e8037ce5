// Package recipes holds the manual's recipes, each of which is tested.
package recipes

import (
	"context"
	"errors"
	"io"
)

//go:generate go tool decogen --with log,otel,prometheus,ratelimit,intercept --attr id --table
type Store interface {
	Get(ctx context.Context, id string) (string, error)
	Delete(ctx context.Context, id string) error
}

//go:generate go tool decogen --with hooks --stream Open
type Files interface {
	Open(ctx context.Context, name string) (io.ReadCloser, error)
}

var (
	ErrNotFound = errors.New("not found")
	ErrDenied   = errors.New("denied")
	ErrInjected = errors.New("injected fault")
)

// A Caller is who makes a request.
type Caller struct{ Tenant, Role string }

type (
	callerKey struct{}
	loggerKey struct{}
)

// WithCaller returns ctx with its caller.
func WithCaller(ctx context.Context, caller Caller) context.Context {
	return context.WithValue(ctx, callerKey{}, caller)
}

func callerOf(ctx context.Context) Caller {
	caller, _ := ctx.Value(callerKey{}).(Caller)
	return caller
}
