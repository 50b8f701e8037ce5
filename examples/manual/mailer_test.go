package manual

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

type slowMailer struct{}

func (slowMailer) Send(context.Context, string) error {
	time.Sleep(time.Second)
	return nil
}

func TestTimingTemplate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		times := map[string]time.Duration{}
		report := func(method string, took time.Duration) { times[method] = took }
		mailer := MailerWithTiming{Report: report}.Wrap(slowMailer{})
		if err := mailer.Send(t.Context(), "ann"); err != nil {
			t.Fatal(err)
		}
		if took := times["Mailer.Send"]; took != time.Second {
			t.Errorf("Send was reported to take %v, want 1s", took)
		}
	})
}
