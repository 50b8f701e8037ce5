package kinds

import "context"

// Mailer has values that --values ids leaves out.
//
//go:generate go tool decogen --with tree --values ids
type Mailer interface {
	Send(ctx context.Context, to, body string) error
	Resend(ctx context.Context, mailID int, to string) (receipt string, attempts int, err error)
	Subject(mailID int) string
	Flush(ctx context.Context) error
}
