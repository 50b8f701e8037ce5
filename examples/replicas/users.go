package main

import (
	"context"
	"database/sql"
	"errors"

	_ "modernc.org/sqlite"
)

// ErrNotFound is an answer, and no failure.
var ErrNotFound = errors.New("no such user")

type User struct {
	ID   int
	Name string
}

//go:generate go tool decogen --with cache --signal ErrNotFound
type Users interface {
	//decogen:cache
	//decogen:entity user=id
	Get(ctx context.Context, id int) (User, error)

	//decogen:invalidate
	//decogen:entity user=u.ID
	Save(ctx context.Context, u User) error
}

// openDatabase opens the SQLite file that all replicas share.
func openDatabase(ctx context.Context, path string) (*sql.DB, error) {
	db, err := sql.Open("sqlite", path+"?_pragma=busy_timeout(5000)")
	if err != nil {
		return nil, err
	}
	if _, err := db.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS users (id INTEGER PRIMARY KEY, name TEXT NOT NULL)"); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

type userTable struct{ db *sql.DB }

func (t userTable) Get(ctx context.Context, id int) (User, error) {
	u := User{ID: id}
	err := t.db.QueryRowContext(ctx, "SELECT name FROM users WHERE id = ?", id).Scan(&u.Name)
	if errors.Is(err, sql.ErrNoRows) {
		return User{}, ErrNotFound
	}
	return u, err
}

func (t userTable) Save(ctx context.Context, u User) error {
	_, err := t.db.ExecContext(ctx, "INSERT OR REPLACE INTO users (id, name) VALUES (?, ?)", u.ID, u.Name)
	return err
}
