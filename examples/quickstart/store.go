package main

import (
	"context"
	"errors"
)

//go:generate go tool decogen --with log,hooks
type Store interface {
	Get(ctx context.Context, id string) (*User, error)
	Delete(ctx context.Context, id string) error
}

type User struct{ ID, Email, Password string }

// DB is the real Store. It knows nothing of logs or hooks.
type DB struct{}

func (DB) Get(_ context.Context, id string) (*User, error) {
	if id != "1" {
		return nil, errors.New("no such user")
	}
	return &User{ID: id, Email: "ann@example.com", Password: "hunter2"}, nil
}

func (DB) Delete(context.Context, string) error { return nil }
