package deco_test

import (
	"context"
	"errors"
	"log/slog"
	"os"
)

// This file holds the program that the examples decorate.

//go:generate go run ../../cmd/decogen --edition 3 --import-support --type *Store --with log,hooks,timeout --signal ErrNotFound --out stores_decogen_test.go

var ErrNotFound = errors.New("not found")

type User struct {
	ID              int
	Email, Password string
}

type UserStore interface {
	Get(ctx context.Context, id int) (*User, error)
	Delete(ctx context.Context, id int) error
}

type OrderStore interface {
	CountByUser(ctx context.Context, userID int) (count int, err error)
}

// database has the users 1 to 9, who have two orders each.
type database struct{}

func (database) Get(_ context.Context, id int) (*User, error) {
	if id > 9 {
		return nil, ErrNotFound
	}
	return &User{ID: id, Email: "ann@example.com", Password: "hunter2"}, nil
}

func (d database) Delete(ctx context.Context, id int) error {
	_, err := d.Get(ctx, id)
	return err
}

func (database) CountByUser(context.Context, int) (int, error) { return 2, nil }

// newLogger returns a logger that leaves out the times, which differ from run to run.
func newLogger() *slog.Logger {
	return slog.New(slog.NewTextHandler(os.Stdout, &slog.HandlerOptions{ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
		if attr.Key == slog.TimeKey || attr.Key == "duration" {
			return slog.Attr{}
		}
		return attr
	}}))
}
