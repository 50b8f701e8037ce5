package kinds_test

import (
	"context"
	"regexp"
	"strings"
	"testing"

	. "github.com/decogen/decogen/integration/kinds"
)

type mailer struct{}

func (mailer) Send(context.Context, string, string) error               { return nil }
func (mailer) Resend(context.Context, int, string) (string, int, error) { return "sent", 2, nil }
func (mailer) Subject(int) string                                       { return "Hello" }
func (mailer) Flush(context.Context) error                              { return nil }

func TestTreeMarksWhatItLeavesOut(t *testing.T) {
	var out strings.Builder
	m := MailerWithTree{Out: &out}.Wrap(mailer{})
	_ = m.Send(t.Context(), "ann@example.com", "Hello")
	_, _, _ = m.Resend(t.Context(), 7, "ann@example.com")
	m.Subject(7)
	_ = m.Flush(t.Context())
	equal(t, regexp.MustCompile(` \([\d.]+.?s\)`).ReplaceAllString(out.String(), ""), `→ Mailer.Send(…)
← Mailer.Send
→ Mailer.Resend(mailID=7, …)
← Mailer.Resend = attempts=2, …
→ Mailer.Subject(mailID=7)
← Mailer.Subject = …
→ Mailer.Flush()
← Mailer.Flush
`)
}
