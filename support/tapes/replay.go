package tapes

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/decogen/decogen/support/calls"
)

// Replay replays the calls of target on methods, which holds method
// values by name. It reads the whole tape before it makes the first call.
func Replay(ctx context.Context, tape io.Reader, target string, methods map[string]any) error {
	ctx = calls.Context(ctx)
	lines, err := readTape(tape, target)
	if err != nil {
		return err
	}
	for _, line := range lines {
		if err = ctx.Err(); err == nil {
			err = line.replay(ctx, methods[strings.TrimPrefix(line.Method, target+".")])
		}
		if err != nil {
			return fmt.Errorf("tape line %d: %s: %w", line.number, line.Method, err)
		}
	}
	return nil
}

// readTape returns the lines for target, in the order of starting.
func readTape(tape io.Reader, target string) (lines []*tapeLine, _ error) {
	scanner := bufio.NewScanner(asUTF8(tape))
	scanner.Buffer(nil, maxLine+len("\ufeff\r\n"))
	count, other := 0, ""
	for scanner.Scan() {
		count++
		text := bytes.TrimSpace(bytes.TrimPrefix(scanner.Bytes(), []byte("\ufeff")))
		if len(text) == 0 {
			continue
		}
		line, err := parseLine(text)
		if err != nil {
			return nil, fmt.Errorf("tape line %d: %w", count, cmp.Or(scanner.Err(), err))
		}
		if line.number = count; strings.HasPrefix(line.Method, target+".") {
			lines = append(lines, line)
		} else {
			other = cmp.Or(other, fmt.Sprintf("line %d is a call of %s", count, line.Method))
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("tape line %d: the line is too long: over 16 MiB", count+1)
	case err != nil:
		return nil, fmt.Errorf("tape line %d: %w", count+1, err)
	case len(lines) == 0 && other != "":
		return nil, fmt.Errorf("the tape has no call of %s: %s", target, other)
	}
	slices.SortStableFunc(lines, func(a, b *tapeLine) int { return cmp.Compare(a.Seq, b.Seq) })
	for i, line := range lines {
		if line.Seq > int64(i+1) {
			return nil, fmt.Errorf("tape line %d: this is call %d, but call %d is missing: it was lost, or never ended", line.number, line.Seq, i+1)
		} else if line.Seq < int64(i+1) {
			return nil, fmt.Errorf("tape line %d: call %d occurs twice: give each recording of %s a tape of its own", line.number, line.Seq, target)
		}
	}
	return lines, nil
}

func parseLine(text []byte) (*tapeLine, error) {
	// The version comes first, since another may give the other fields other types.
	var head struct {
		Version json.RawMessage `json:"v"`
	}
	line := &tapeLine{}
	switch err := json.Unmarshal(text, &head); {
	case bytes.IndexByte(text, 0) >= 0 || !utf8.Valid(text):
		return nil, errors.New("the line is cut short, or is not UTF-8 text")
	case err != nil:
		return nil, fmt.Errorf("the line is cut short, or is not a JSON object: %w", err)
	case head.Version == nil:
		return nil, errors.New(`the line has no format version, "v"`)
	case number(string(head.Version)) != fmt.Sprint(tapeVersion):
		return nil, fmt.Errorf("unknown format version %.20s: this code reads version %d; generate it again with a newer decogen", head.Version, tapeVersion)
	}
	tree, _ := parseJSON(text) // it has just been parsed
	if err := convertJSON(tree, line); err != nil {
		return nil, err
	}
	if line.Seq < 1 || line.Method == "" {
		return nil, errors.New(`the line lacks "seq" or "method"`)
	}
	return line, nil
}

// replay makes the line's call on method, and compares the outcome.
func (l *tapeLine) replay(ctx context.Context, method any) error {
	if l.Unreplayable != "" {
		return errors.New("the call is not replayable: " + l.Unreplayable)
	}
	if method == nil {
		return errors.New("the target has no such recorded method")
	}
	var cancel context.CancelFunc
	switch l.Context {
	case "canceled":
		ctx, cancel = context.WithCancel(ctx)
		cancel()
	case "expired":
		ctx, cancel = context.WithDeadline(ctx, time.Time{})
		defer cancel()
	}
	fn := reflect.ValueOf(method)
	args, err := l.arguments(ctx, fn.Type())
	if err != nil {
		return err
	}
	got := outcomeOf(fn, args)
	if got.Unreplayable != "" {
		return fmt.Errorf("recorded %s, got what cannot be compared: %s", l.outcome(), got.Unreplayable)
	}
	for i := range min(len(got.Results), len(l.Results)) {
		result, _ := parseJSON(got.Results[i]) // it has just been written
		recorded, _ := parseJSON(l.Results[i]) // it has been parsed before
		got.Results[i], _ = json.Marshal(asRecorded(result, recorded))
	}
	if want, got := l.outcome(), got.outcome(); want != got {
		want, got = atDifference(want, got)
		return fmt.Errorf("recorded %s, got %s", want, got)
	}
	return nil
}

func (l *tapeLine) arguments(ctx context.Context, signature reflect.Type) (args []reflect.Value, _ error) {
	var values []reflect.Value
	for i := 0; i < signature.NumIn(); i++ {
		arg := reflect.New(signature.In(i)).Elem()
		if args = append(args, arg); arg.Type() == reflect.TypeFor[context.Context]() {
			arg.Set(reflect.ValueOf(ctx))
		} else {
			values = append(values, arg)
		}
	}
	if len(values) != len(l.Args) {
		return nil, fmt.Errorf("the tape has %d arguments, and the method takes %d", len(l.Args), len(values))
	}
	for i, data := range l.Args {
		tree, err := parseJSON(data)
		if err == nil {
			err = decode(tree, values[i])
		}
		if err != nil {
			return nil, fmt.Errorf("argument %d: %w", i+1, err)
		}
	}
	return args, nil
}

// outcomeOf returns the outcome of a call, as it would be recorded.
func outcomeOf(fn reflect.Value, args []reflect.Value) (outcome *tapeLine) {
	outcome = &tapeLine{replayed: true}
	defer func() {
		if value := recover(); value != nil {
			outcome.setPanic(value)
		}
	}()
	if fn.Type().IsVariadic() {
		outcome.setResults(fn.CallSlice(args))
	} else {
		outcome.setResults(fn.Call(args))
	}
	return outcome
}

// outcome describes how the call ended. Equal outcomes read the same, however
// their JSON was spaced, escaped or ordered.
func (l *tapeLine) outcome() string {
	show := func(data json.RawMessage) string {
		tree, _ := parseJSON(data) // it has been parsed or written before
		var text strings.Builder
		encoder := json.NewEncoder(&text)
		encoder.SetEscapeHTML(false)
		_ = encoder.Encode(tree) // what was parsed can be written
		return strings.TrimSpace(text.String())
	}
	var parts []string
	for _, result := range l.Results {
		parts = append(parts, show(result))
	}
	if l.Error != nil {
		parts = append(parts, "error "+show(l.Error))
	}
	if l.Panic != nil {
		parts = append(parts, "panic "+show(l.Panic))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// atDifference cuts long texts down to where they first differ.
func atDifference(a, b string) (string, string) {
	const margin = 200
	same := 0
	for same < len(a) && same < len(b) && a[same] == b[same] {
		same++
	}
	cut := func(s string) string {
		if len(s) > same+margin {
			s = s[:same+margin] + "..."
		}
		if same > margin {
			s = "..." + s[same-margin:]
		}
		return strings.ToValidUTF8(s, "")
	}
	return cut(a), cut(b)
}
