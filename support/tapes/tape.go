// Package tapes records calls, and replays them.
package tapes

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"reflect"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/lines"
)

const (
	tapeVersion = 1
	maxLine     = 16 << 20 // bytes
)

// tapeLine is a line of a tape.
type tapeLine struct {
	Version      int               `json:"v"`
	Seq          int64             `json:"seq"`
	Method       string            `json:"method"`
	Context      string            `json:"context,omitempty"` // its error, if it had ended already
	Args         []json.RawMessage `json:"args,omitempty"`
	Results      []json.RawMessage `json:"results,omitempty"`
	Error        json.RawMessage   `json:"error,omitempty"`
	Panic        json.RawMessage   `json:"panic,omitempty"`
	Unreplayable string            `json:"unreplayable,omitempty"`

	number   int  // in the tape, when reading
	replayed bool // it is the outcome of a replayed call, to compare with a line of the tape
}

// encode encodes values. The first that cannot be kept whole marks the line.
func (l *tapeLine) encode(what string, values []reflect.Value) (encoded []json.RawMessage) {
	e := tapeEncoder{rebuild: what == "argument", replay: l.replayed}
	for i, value := range values {
		data, err := e.encode(value)
		if err != nil {
			data = json.RawMessage("null")
			l.refuse(what + " " + strconv.Itoa(i+1) + ": " + err.Error())
		}
		encoded = append(encoded, data)
	}
	return encoded
}

func (l *tapeLine) refuse(reason string) {
	if l.Unreplayable == "" {
		l.Unreplayable = reason
	}
}

// setResults keeps the results of a call. Of an error it keeps the text.
func (l *tapeLine) setResults(results []reflect.Value) {
	if last := len(results) - 1; last >= 0 && results[last].Type().Implements(reflect.TypeFor[error]()) {
		if !results[last].IsZero() {
			l.Error = appendString(nil, calls.ErrorText(results[last].Interface().(error)))
		}
		results = results[:last]
	}
	l.Results = l.encode("result", results)
}

func (l *tapeLine) setPanic(value any) {
	l.Panic = appendString(nil, fmt.Sprint(value))
}

// A Tape writes the calls of one decorator.
type Tape struct {
	out     io.Writer
	onError func(error)
	seq     atomic.Int64

	mu   sync.Mutex
	torn bool // a write failed, perhaps in mid-line
}

// New returns a Tape that writes to out. onError may be nil.
func New(out io.Writer, onError func(error)) *Tape { return &Tape{out: out, onError: onError} }

// A Call is one call being recorded.
type Call struct {
	tape *Tape
	line tapeLine
	done bool
}

// Start encodes the arguments before the call can change them. args are their
// addresses, which keep their declared types.
func (t *Tape) Start(ctx context.Context, method string, args ...any) *Call {
	c := &Call{tape: t, line: tapeLine{Version: tapeVersion, Seq: t.seq.Add(1), Method: method}}
	if ctx != nil && ctx.Err() != nil {
		c.line.Context = "canceled"
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			c.line.Context = "expired"
		}
	}
	var values []reflect.Value
	for _, value := range dereference(args) {
		if value.Type() != reflect.TypeFor[context.Context]() { // as a type argument
			values = append(values, value)
		}
	}
	c.line.Args = c.line.encode("argument", values)
	return c
}

// Returned takes the addresses of all the results.
func (c *Call) Returned(results ...any) {
	c.done = true
	c.line.setResults(dereference(results))
}

// End, when deferred, writes the line however the call ends.
func (c *Call) End() {
	if !c.done {
		if value := recover(); value != nil {
			c.line.setPanic(value)
			c.tape.write(&c.line)
			panic(value)
		}
		c.line.refuse("the call ended its goroutine")
	}
	c.tape.write(&c.line)
}

func (t *Tape) write(line *tapeLine) {
	data, err := json.Marshal(line)
	if len(data) >= maxLine {
		data, err = json.Marshal(&tapeLine{Version: line.Version, Seq: line.Seq, Method: line.Method, Unreplayable: errTooLarge.Error()})
	}
	if err == nil {
		err = t.append(data)
	}
	if err == nil {
		return
	}
	err = fmt.Errorf("recording call %d, %s: %w", line.Seq, line.Method, err)
	if t.onError != nil {
		t.onError(err)
	} else {
		slog.Error("the tape is incomplete", "error", err)
	}
}

func (t *Tape) append(data []byte) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.torn {
		data = append([]byte{'\n'}, data...)
	}
	err := lines.Write(t.out, append(data, '\n'))
	t.torn = err != nil
	return err
}

func dereference(addresses []any) []reflect.Value {
	values := make([]reflect.Value, len(addresses))
	for i, pointer := range addresses {
		values[i] = reflect.ValueOf(pointer).Elem()
	}
	return values
}
