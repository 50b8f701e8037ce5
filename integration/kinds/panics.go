package kinds

import (
	"context"
	"io"
	"iter"
)

// Safe takes a secret in each shape of method that can panic.
//
//go:generate go tool decogen --with otel --stream Download,Items
//go:generate go tool decogen --type Safe --name SafeByID --out safebyid_decogen.go --with otel --stream Download,Items --values ids
type Safe interface {
	Unlock(ctx context.Context, password string) error
	Try(password string) bool
	Download(ctx context.Context, password string) (io.Reader, error)
	Items(ctx context.Context, password string) iter.Seq[int]
	Shut()
}
