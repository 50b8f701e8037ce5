package client

import (
	"context"
	"io"
)

//go:generate decogen --with otel,prometheus,retry,cache --cache Get --stream Open
type Client interface {
	Get(ctx context.Context, id, token string) (string, error)
	Open(ctx context.Context, headers map[string]string) (io.ReadCloser, error)
}

//go:generate decogen --with tree,otel,pool
type Clock interface{ Sleep(until any) error }
