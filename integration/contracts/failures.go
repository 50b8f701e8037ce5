package contracts

import (
	"context"
	"errors"
)

// This file holds the targets on which a library's ways of failing are tried.

// Directory has every kind, and signals of each sort, so that each of them looks into its errors.
//
//go:generate go tool decogen --edition 2 --with log,hooks,stats,tree,record,otel,prometheus,intercept,retry,timeout,ratelimit,bulkhead,breaker,cache,recover,lock,validate,fallback,pool --cache Get --signal ErrAbsent,io/fs.PathError,IsMoved
type Directory interface {
	Get(ctx context.Context, name string) (string, error)
}

// The signals of a Directory.
var (
	ErrAbsent = errors.New("absent")
	ErrMoved  = errors.New("moved")
)

// IsMoved walks the tree of err, as most such functions do.
func IsMoved(err error) bool { return errors.Is(err, ErrMoved) }
