package main

import (
	"context"
	"errors"
	"fmt"
	"time"
)

//go:generate go tool decogen --with log --signal ErrNotFound
type Store interface {
	Get(ctx context.Context, id string) (*User, error)
	Login(ctx context.Context, email, password string) (token string, err error)
}

//go:generate go tool decogen --with log --keys slug
type Articles interface {
	BySlug(ctx context.Context, slug string) (*Article, error)

	//decogen:show query.Language
	Search(ctx context.Context, query Query, text string, limit int) ([]Article, error)
}

//go:generate go tool decogen --with log --values all --redact Email
type Signups interface {
	Register(ctx context.Context, user User) error
}

type User struct{ ID, Name, Email, Password string }

type Article struct {
	ID    int
	Title string
}

type Query struct{ AuthorID, Language string }

var ErrNotFound = errors.New("not found")

// DB implements all three interfaces.
type DB struct{ Latency time.Duration }

func (db DB) Get(_ context.Context, id string) (*User, error) {
	time.Sleep(db.Latency)
	if id != "1" {
		return nil, ErrNotFound
	}
	return &User{ID: id, Name: "Ann", Email: "ann@example.com", Password: "hunter2"}, nil
}

// Login is careless: its error quotes the password.
func (db DB) Login(_ context.Context, _, password string) (string, error) {
	time.Sleep(db.Latency)
	return "", fmt.Errorf("%s is wrong", password)
}

func (db DB) BySlug(context.Context, string) (*Article, error) {
	time.Sleep(db.Latency)
	return &Article{ID: 7, Title: "Hello"}, nil
}

func (db DB) Search(context.Context, Query, string, int) ([]Article, error) {
	time.Sleep(db.Latency)
	return []Article{{ID: 7, Title: "Hello"}, {ID: 8, Title: "Hello again"}}, nil
}

func (db DB) Register(context.Context, User) error {
	time.Sleep(db.Latency)
	return nil
}
