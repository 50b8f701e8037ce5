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

//go:generate go tool decogen --with recover,log,hooks
type Importer interface {
	Import(ctx context.Context, fileID int) error
}

type User struct{ ID, Email string }

// DB is the real Store and Importer. It has only the user "1".
type DB struct{}

func (DB) Get(_ context.Context, id string) (*User, error) {
	if id != "1" {
		return nil, errors.New("no such user")
	}
	return &User{ID: id, Email: "ann@example.com"}, nil
}

func (db DB) Delete(ctx context.Context, id string) error {
	_, err := db.Get(ctx, id)
	return err
}

func (DB) Import(context.Context, int) error { panic("corrupt index") }
