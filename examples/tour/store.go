package main

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing/iotest"
)

//go:generate go tool decogen --with log,hooks --follow Store --stream Export --values all
type Store interface {
	Get(ctx context.Context, id string) (*User, error)
	Login(ctx context.Context, name, password string) (token string, err error)
	InTx(ctx context.Context, fn func(tx Store) error) error
	Export(ctx context.Context) (io.ReadCloser, error)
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

func (db *DB) InTx(_ context.Context, fn func(Store) error) error { return fn(db) }

// Export breaks off after its first line.
func (*DB) Export(context.Context) (io.ReadCloser, error) {
	return io.NopCloser(io.MultiReader(strings.NewReader("1,Ann\n"), iotest.ErrReader(errors.New("connection reset")))), nil
}
