package manual

import "context"

//go:generate go tool decogen --with log,timing --template timing.tmpl
type Mailer interface {
	Send(ctx context.Context, to string) error
}
