package main

import (
	"context"
	"errors"
)

//go:generate go tool decogen --with hooks,record --values all
type Heater interface {
	Set(ctx context.Context, celsius float64) error
	Off(ctx context.Context) error
}

//go:generate go tool decogen --with hooks,record --values all
type Valve interface {
	Open(ctx context.Context, percent int) (flow float64, err error)
}

type heater struct{ limit float64 }

func (h heater) Set(_ context.Context, celsius float64) error {
	if celsius > h.limit {
		return errors.New("too hot")
	}
	return nil
}

func (heater) Off(context.Context) error { return nil }

type valve struct{}

func (valve) Open(_ context.Context, percent int) (float64, error) { return float64(percent) / 8, nil }
