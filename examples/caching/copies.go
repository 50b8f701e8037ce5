package caching

import (
	"context"
	"slices"
)

// Clone returns a User that shares nothing with u.
func (u *User) Clone() *User {
	if u == nil {
		return nil
	}
	clone := *u
	clone.Roles = slices.Clone(u.Roles)
	return &clone
}

// WithCopies gives each caller a User of its own. Put it outside the cache.
func WithCopies(next Users) Users { return copies{next} }

type copies struct{ Users }

func (c copies) Get(ctx context.Context, id int) (*User, error) {
	user, err := c.Users.Get(ctx, id)
	return user.Clone(), err
}

func (c copies) GetByEmail(ctx context.Context, email string) (*User, error) {
	user, err := c.Users.GetByEmail(ctx, email)
	return user.Clone(), err
}

func (c copies) List(ctx context.Context) ([]User, error) {
	shared, err := c.Users.List(ctx)
	users := slices.Clone(shared)
	for i := range users {
		users[i] = *users[i].Clone()
	}
	return users, err
}
