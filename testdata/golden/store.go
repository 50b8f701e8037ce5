// Package golden is the input of the golden files beside it.
package golden

import (
	"context"
	"io"
)

type User struct{ Name, Password string }

func (u *User) Validate() error { return nil }

type Store interface {
	// Get finds a user.
	//
	//decogen:cache
	Get(ctx context.Context, id string) (*User, error)
	// Import adds the users in a file.
	//
	//decogen:invalidate
	Import(ctx context.Context, file io.Reader, token string) (added int, err error)
	Len() int
}
