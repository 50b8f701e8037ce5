package render

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

type (
	command struct{ err error }
	report  struct{ Lines int }
	cursor  struct{ command }
	shared  struct {
		command
		_ sync.Mutex
	}
	promise  struct{ _ struct{ done chan struct{} } }
	borrowed struct{ result }
	future   struct{ ready atomic.Pointer[chan struct{}] }
)

func (c command) Err() error { return c.err }
func (report) Err() error    { return errors.New("asked") }
func (cursor) Close() error  { return nil }
func (promise) Err() error   { return errors.New("asked") }
func (*future) Err() error   { return errors.New("asked") }

func TestAResultIsShownByItsError(t *testing.T) {
	wantJSON(t, command{errors.New("bad password=abc")}, `{"Type":"*render.command","Err":"bad password=[REDACTED]"}`)
	wantJSON(t, command{}, `"*render.command"`)
	wantJSON(t, report{3}, `{"Lines":3}`)
}

func TestWhatMayBeRunningIsNotAskedForItsError(t *testing.T) {
	failed := command{errors.New("asked")}
	var later future
	later.ready.Store(new(make(chan struct{})))

	wantJSON(t, cursor{failed}, `"render.cursor"`)
	wantJSON(t, &shared{command: failed}, `"*render.shared"`)
	wantJSON(t, promise{}, `"render.promise"`)
	wantJSON(t, borrowed{failed}, `"render.borrowed"`)
	wantJSON(t, &later, `"*render.future"`)
}
