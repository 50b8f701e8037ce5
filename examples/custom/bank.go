package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"

	_ "modernc.org/sqlite"
)

//go:generate go tool decogen --type Bank --with recover --template tx.tmpl --var inject=withTx
type Bank interface {
	Transfer(ctx context.Context, from, to string, cents int) error
	Balances(ctx context.Context) (string, error)
}

type txKey struct{}

func withTx(ctx context.Context, tx *sql.Tx) context.Context {
	return context.WithValue(ctx, txKey{}, tx)
}

func txOf(ctx context.Context) *sql.Tx { return ctx.Value(txKey{}).(*sql.Tx) }

// bank never begins, commits or rolls back.
type bank struct{}

func (bank) Transfer(ctx context.Context, from, to string, cents int) error {
	var left int
	const move = "UPDATE accounts SET cents = cents + ? WHERE name = ? RETURNING cents"
	if err := txOf(ctx).QueryRowContext(ctx, move, -cents, from).Scan(&left); err != nil {
		return err
	}
	if left < 0 {
		return errors.New("not enough money")
	}
	if from == to {
		panic("a bug, halfway through")
	}
	return txOf(ctx).QueryRowContext(ctx, move, cents, to).Scan(&left)
}

func (bank) Balances(ctx context.Context) (text string, err error) {
	err = txOf(ctx).QueryRowContext(ctx, "SELECT group_concat(name || '=' || cents, ' ') FROM accounts").Scan(&text)
	return text, err
}

func transactions(out io.Writer) error {
	ctx := context.Background()
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1) // each connection would have a database of its own
	if _, err := db.ExecContext(ctx, "CREATE TABLE accounts (name, cents); INSERT INTO accounts VALUES ('ann', 100), ('bob', 0)"); err != nil {
		return err
	}

	b := ChainBank(bank{}, BankWithRecover{}.Wrap, BankWithTx{DB: db}.Wrap)
	for _, transfer := range []struct {
		to    string
		cents int
	}{{"bob", 30}, {"bob", 500}, {"ann", 10}} {
		outcome := b.Transfer(ctx, "ann", transfer.to, transfer.cents)
		balances, err := b.Balances(ctx)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%d to %s: %v; %s\n", transfer.cents, transfer.to, outcome, balances)
	}
	return nil
}
