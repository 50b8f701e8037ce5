package values

import "context"

// Bank is logged by what identifies, and hands out a value that may quote its secret.
//
//go:generate go tool decogen --with log --values ids --follow Wallet
type Bank interface {
	Login(ctx context.Context, userID, password string) (Wallet, error)
}

// A Wallet is followed from a call that has a secret.
type Wallet interface {
	Balance(ctx context.Context) (int, error)
}
