package recipes

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"slices"
	"testing"
)

func ExampleFixedTypes() {
	withoutTimes := &slog.HandlerOptions{ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
		if attr.Key == slog.TimeKey || attr.Key == "duration" {
			return slog.Attr{}
		}
		return attr
	}}
	handler := slog.NewJSONHandler(os.Stdout, withoutTimes)
	logger := slog.New(FixedTypes{handler})
	orders := OrdersWithLog{Logger: logger}.Wrap(&orderTable{rows: []Order{{ID: "7"}}})
	_, _ = orders.Get(reader, "7")
	_, _ = orders.Count(reader)
	// Output:
	// {"level":"INFO","msg":"Orders.Get","args":["id=7"],"results":["order.ID=7"]}
	// {"level":"INFO","msg":"Orders.Count","results":["result0=1"]}
}

// A statusError is an object in a log.
type statusError struct{ code int }

func (e statusError) Error() string        { return fmt.Sprint("status ", e.code) }
func (e statusError) LogValue() slog.Value { return slog.GroupValue(slog.Int("code", e.code)) }

// logManyTypes logs results, errors and panics of many types.
func logManyTypes(handler slog.Handler) {
	logger := slog.New(handler).With("service", "orders")
	type account struct{ Name, Password string }
	echo := EchoWithLog{Logger: logger}.Wrap(func(value any) (any, error) {
		err, _ := value.(error)
		return value, err
	})
	panics := EchoWithLog{Logger: logger}.Wrap(func(value any) (any, error) { panic(value) })
	for _, value := range []any{
		7, "seven", Order{ID: "7"}, []account{{"ann", "hunter2"}}, map[string]any{"password": "hunter2"},
		errors.New("plain"), statusError{503},
	} {
		_, _ = echo(value)
		func() {
			defer func() { _ = recover() }()
			_, _ = panics(value)
		}()
	}
}

// conflicts returns the fields that have more than one type in a JSON log. As in an
// index, the elements of an array have the type of the field, and null has none.
func conflicts(t *testing.T, log []byte) []string {
	t.Helper()
	types, conflicting := map[string]string{}, map[string]bool{}
	var visit func(path string, value any)
	visit = func(path string, value any) {
		switch value := value.(type) {
		case nil:
			return
		case []any:
			for _, element := range value {
				visit(path, element)
			}
			return
		case map[string]any:
			for key, field := range value {
				visit(path+"."+key, field)
			}
		}
		if kind := fmt.Sprintf("%T", value); types[path] == "" {
			types[path] = kind
		} else if types[path] != kind {
			conflicting[path[1:]] = true
		}
	}
	for line := range bytes.Lines(log) {
		var record any
		if err := json.Unmarshal(line, &record); err != nil {
			t.Fatal(err)
		}
		visit("", record)
	}
	return slices.Sorted(maps.Keys(conflicting))
}

func TestFixedTypes(t *testing.T) {
	var plain, fixed bytes.Buffer
	logManyTypes(slog.NewJSONHandler(&plain, nil))
	logManyTypes(FixedTypes{slog.NewJSONHandler(&fixed, nil)})

	if got, want := conflicts(t, plain.Bytes()), []string{"args.value", "error", "panic", "results.result0"}; !slices.Equal(got, want) {
		t.Errorf("without the recipe, %q have several types, want %q", got, want)
	}
	if got := conflicts(t, fixed.Bytes()); len(got) > 0 {
		t.Errorf("with the recipe, %q still have several types", got)
	}
	if !bytes.Contains(fixed.Bytes(), []byte("ann")) {
		t.Errorf("the contents of a list are lost:\n%s", &fixed)
	}
	if bytes.Contains(fixed.Bytes(), []byte("hunter2")) {
		t.Errorf("a secret is no longer masked:\n%s", &fixed)
	}
}
