package main

import (
	"context"
	"errors"
)

//go:generate go tool decogen --with hooks
type Store interface {
	Get(ctx context.Context, id string) (*User, error)
}

type User struct{ ID, Email string }

// DB is the real Store.
type DB struct{}

func (DB) Get(_ context.Context, id string) (*User, error) {
	if id != "1" {
		return nil, errors.New("no such user")
	}
	return &User{ID: id, Email: "ann@example.com"}, nil
}
