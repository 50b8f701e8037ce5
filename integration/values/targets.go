// Package values holds the targets that the rendering of values is tested on.
package values

import "context"

// Sink takes any value, and gives any error.
//
//go:generate go tool decogen --with log --redact key:tenant
//go:generate go tool decogen --type Sink --with log --name Plain --out plain_decogen.go
type Sink interface {
	Take(ctx context.Context, value any) error
}

// Accounts has secrets that only a method's name or a neighbour gives away.
//
//go:generate go tool decogen --with log,hooks,tree,otel
type Accounts interface {
	ChangePassword(userID, old, new string) error
	GetSecret(name string) (value string, err error)
	Set(key, value string) error
	Note(text string, pairs ...any) error
	Page(pageToken, secretName string, maxTokens int, hasPassword bool) error
}
