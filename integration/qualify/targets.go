// Package qualify tests what --qualify changes, and what it leaves as it is.
package qualify

import (
	"context"
	"database/sql/driver"
	"io"
)

//go:generate go tool decogen --type Service --config service.yaml --qualify
//go:generate go tool decogen --type Service --config service.yaml --name Plain --out plain_decogen.go

// Service has a method of each sort that gets a label: plain, with a stream, and with a followed result.
type Service interface {
	Get(ctx context.Context, id int) (string, error)
	Put(ctx context.Context, id int) error
	Open(ctx context.Context) (io.ReadCloser, error)
	Begin(ctx context.Context) (driver.Tx, error)
}
