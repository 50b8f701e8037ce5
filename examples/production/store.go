package main

import (
	"context"
	"errors"
)

//go:generate go tool decogen --with log,retry --signal ErrNotFound
type Store interface {
	Get(ctx context.Context, id string) (*User, error)
	Create(ctx context.Context, user *User) error
}

type User struct{ ID, Email, Password string }

var ErrNotFound = errors.New("not found")

// DB is the real Store.
type DB struct{}

func (DB) Get(_ context.Context, id string) (*User, error) {
	if id != "1" {
		return nil, ErrNotFound
	}
	return &User{ID: id, Email: "ann@example.com"}, nil
}

func (DB) Create(context.Context, *User) error { return errors.New("connection reset") }
