package support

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
)

const (
	decogenTapeVersion = 1
	decogenMaxLine     = 16 << 20 // bytes
)

// decogenLine is a line of a tape.
type decogenLine struct {
	Version      int               `json:"v"`
	Seq          int64             `json:"seq"`
	Method       string            `json:"method"`
	Context      string            `json:"context,omitempty"` // its error, if it had ended already
	Args         []json.RawMessage `json:"args,omitempty"`
	Results      []json.RawMessage `json:"results,omitempty"`
	Error        json.RawMessage   `json:"error,omitempty"`
	Panic        json.RawMessage   `json:"panic,omitempty"`
	Unreplayable string            `json:"unreplayable,omitempty"`

	number int // in the tape, when reading
}

// encode encodes values. The first that cannot be kept whole marks the line.
func (l *decogenLine) encode(what string, values []reflect.Value) (encoded []json.RawMessage) {
	e := decogenEncoder{rebuild: what == "argument"}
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

func (l *decogenLine) refuse(reason string) {
	if l.Unreplayable == "" {
		l.Unreplayable = reason
	}
}

// setResults keeps the results of a call. Of an error it keeps the text.
func (l *decogenLine) setResults(results []reflect.Value) {
	if last := len(results) - 1; last >= 0 && results[last].Type().Implements(reflect.TypeFor[error]()) {
		if !results[last].IsZero() {
			l.Error = decogenAppendString(nil, decogenErrorText(results[last].Interface().(error)))
		}
		results = results[:last]
	}
	l.Results = l.encode("result", results)
}

func (l *decogenLine) setPanic(value any) {
	l.Panic = decogenAppendString(nil, fmt.Sprint(value))
}

// decogenTape writes the calls of one decorator.
type decogenTape struct {
	out     io.Writer
	onError func(error)
	seq     atomic.Int64

	mu   sync.Mutex
	torn bool // a write failed, perhaps in mid-line
}

type decogenTapeCall struct {
	tape *decogenTape
	line decogenLine
	done bool
}

// start encodes the arguments before the call can change them. args are their
// addresses, which keep their declared types.
func (t *decogenTape) start(ctx context.Context, method string, args ...any) *decogenTapeCall {
	c := &decogenTapeCall{tape: t, line: decogenLine{Version: decogenTapeVersion, Seq: t.seq.Add(1), Method: method}}
	if ctx != nil && ctx.Err() != nil {
		c.line.Context = "canceled"
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			c.line.Context = "expired"
		}
	}
	var values []reflect.Value
	for _, value := range decogenDereference(args) {
		if value.Type() != reflect.TypeFor[context.Context]() { // as a type argument
			values = append(values, value)
		}
	}
	c.line.Args = c.line.encode("argument", values)
	return c
}

// returned takes the addresses of all the results.
func (c *decogenTapeCall) returned(results ...any) {
	c.done = true
	c.line.setResults(decogenDereference(results))
}

// end, when deferred, writes the line however the call ends.
func (c *decogenTapeCall) end() {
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

func (t *decogenTape) write(line *decogenLine) {
	data, err := json.Marshal(line)
	if len(data) >= decogenMaxLine {
		data, err = json.Marshal(&decogenLine{Version: line.Version, Seq: line.Seq, Method: line.Method, Unreplayable: decogenErrTooLarge.Error()})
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

func (t *decogenTape) append(data []byte) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.torn {
		data = append([]byte{'\n'}, data...)
	}
	err := decogenWriteLine(t.out, append(data, '\n'))
	t.torn = err != nil
	return err
}

func decogenDereference(addresses []any) []reflect.Value {
	values := make([]reflect.Value, len(addresses))
	for i, address := range addresses {
		values[i] = reflect.ValueOf(address).Elem()
	}
	return values
}
