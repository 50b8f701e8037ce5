package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"

	_ "modernc.org/sqlite"
)

const schema = `
CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT, admin BOOL, token TEXT UNIQUE);
CREATE TABLE products (id INTEGER PRIMARY KEY, name TEXT, cents INT);
CREATE TABLE orders (id INTEGER PRIMARY KEY, user_id INT, product_ids TEXT, cents INT);
INSERT INTO users VALUES (1, 'ann@example.com', true, 'token-of-ann'), (2, 'bob@example.com', false, 'token-of-bob');
INSERT INTO products VALUES (1, 'tea', 450), (2, 'teapot', 2900), (3, 'samovar', 64000);`

// Open returns a database in memory, with a few users and products.
func Open(ctx context.Context) (*sql.DB, error) {
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1) // each connection would have a database of its own
	_, err = db.ExecContext(ctx, schema)
	return db, err
}

// These implement the stores.
type (
	Users    struct{ DB *sql.DB }
	Products struct{ DB *sql.DB }
	Orders   struct{ DB *sql.DB }
)

func (s Users) GetByToken(ctx context.Context, token string) (*User, error) {
	var u User
	row := s.DB.QueryRowContext(ctx, "SELECT id, email, admin FROM users WHERE token = ?", token)
	return found(&u, row.Scan(&u.ID, &u.Email, &u.Admin))
}

func (s Products) Get(ctx context.Context, id int64) (*Product, error) {
	var p Product
	row := s.DB.QueryRowContext(ctx, "SELECT id, name, cents FROM products WHERE id = ?", id)
	return found(&p, row.Scan(&p.ID, &p.Name, &p.Cents))
}

func found[T any](value *T, err error) (*T, error) {
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil, ErrNotFound
	case err != nil:
		return nil, err
	}
	return value, nil
}

func (s Products) List(ctx context.Context, limit int) ([]Product, error) {
	rows, err := s.DB.QueryContext(ctx, "SELECT id, name, cents FROM products ORDER BY id LIMIT ?", limit)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var products []Product
	for rows.Next() {
		var p Product
		if err := rows.Scan(&p.ID, &p.Name, &p.Cents); err != nil {
			return nil, err
		}
		products = append(products, p)
	}
	return products, rows.Err()
}

func (s Products) Delete(ctx context.Context, id int64) error {
	_, err := found(&id, s.DB.QueryRowContext(ctx, "DELETE FROM products WHERE id = ? RETURNING id", id).Scan(&id))
	return err
}

func (s Orders) Create(ctx context.Context, order *Order) error {
	products, err := json.Marshal(order.ProductIDs)
	if err != nil {
		return err
	}
	const insert = "INSERT INTO orders (user_id, product_ids, cents) VALUES (?, ?, ?) RETURNING id"
	return s.DB.QueryRowContext(ctx, insert, order.UserID, products, order.Cents).Scan(&order.ID)
}

func (s Orders) CountByUser(ctx context.Context, userID int64) (count int, err error) {
	err = s.DB.QueryRowContext(ctx, "SELECT count(*) FROM orders WHERE user_id = ?", userID).Scan(&count)
	return count, err
}
