package main

import (
	"context"
	"errors"
)

//go:generate go tool decogen --type Store --with log,hooks
type Store interface {
	Get(ctx context.Context, id string) (*User, error)
	Login(ctx context.Context, name, password string) (token string, err error)
}

type User struct {
	Name     string
	Password string
}

// DB is the real Store. It knows nothing of logs or hooks.
type DB struct{}

func (*DB) Get(_ context.Context, id string) (*User, error) {
	switch id {
	case "1":
		return &User{Name: "Ann", Password: "hunter2"}, nil
	case "13":
		panic("corrupt index")
	}
	return nil, errors.New("no such user")
}

func (*DB) Login(context.Context, string, string) (string, error) { return "c2VjcmV0", nil }
