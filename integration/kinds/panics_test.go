package kinds_test

import (
	"context"
	"errors"
	"io"
	"iter"
	"net/http"
	"slices"
	"testing"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"

	. "github.com/decogen/decogen/integration/kinds"
)

// jammed is a Safe whose methods and streams all panic with value.
type jammed struct{ value any }

func (j jammed) Unlock(context.Context, string) error                { panic(j.value) }
func (j jammed) Try(string) bool                                     { panic(j.value) }
func (j jammed) Shut()                                               { panic(j.value) }
func (j jammed) Read([]byte) (int, error)                            { panic(j.value) }
func (j jammed) Download(context.Context, string) (io.Reader, error) { return j, nil }
func (j jammed) Items(context.Context, string) iter.Seq[int] {
	return func(func(int) bool) { panic(j.value) }
}

// spanOfPanic returns the last span that use ends, on a Safe that panics with value.
func spanOfPanic(t *testing.T, wrap func(SafeWithOTel, Safe) Safe, value any, use func(Safe)) sdktrace.ReadOnlySpan {
	t.Helper()
	spans, provider := recorded()
	func() {
		defer func() { equal(t, recover(), value) }()
		use(wrap(SafeWithOTel{TracerProvider: provider}, jammed{value}))
	}()
	ended := spans.Ended()
	return ended[len(ended)-1]
}

// exceptionOf returns the attributes of the span's only event, which must be an exception.
func exceptionOf(t *testing.T, span sdktrace.ReadOnlySpan) map[string]string {
	t.Helper()
	if events := span.Events(); len(events) != 1 || events[0].Name != "exception" {
		t.Fatalf("the span has the events %v, want one exception", events)
	}
	attributes := map[string]string{}
	for _, attribute := range span.Events()[0].Attributes {
		attributes[string(attribute.Key)] = attribute.Value.AsString()
	}
	return attributes
}

func TestSpanMasksTheTextOfAPanic(t *testing.T) {
	const secret = "open-sesame-42"
	decorators := map[string]func(SafeWithOTel, Safe) Safe{
		"default": SafeWithOTel.Wrap,
		"ids": func(o SafeWithOTel, next Safe) Safe {
			return SafeByIDWithOTel{TracerProvider: o.TracerProvider}.Wrap(next)
		},
		"one bare span": func(o SafeWithOTel, next Safe) Safe {
			o.OneSpan, o.Bare = true, true
			return o.Wrap(next)
		},
	}
	uses := map[string]func(Safe){
		"a method with an error": func(s Safe) { _ = s.Unlock(t.Context(), secret) },
		"a method without one":   func(s Safe) { s.Try(secret) },
		"an iterator":            func(s Safe) { _ = slices.Collect(s.Items(t.Context(), secret)) },
		"a reader": func(s Safe) {
			reader, _ := s.Download(t.Context(), secret)
			_, _ = io.ReadAll(reader)
		},
	}
	for decorator, wrap := range decorators {
		for name, use := range uses {
			t.Run(decorator+"/"+name, func(t *testing.T) {
				span := spanOfPanic(t, wrap, "jammed by "+secret, use)
				equal(t, span.Status().Description, "panic")
				equal(t, exceptionOf(t, span)["exception.message"], "jammed by [REDACTED]")
			})
		}
	}
}

func TestSpanDescribesEachKindOfPanic(t *testing.T) {
	for _, c := range []struct {
		value         any
		typ, wantText string
	}{
		{"a\xffb", "string", "a\ufffdb"},
		{errors.New("dial postgres://ann:hunter2@db/app"), "*errors.errorString", "dial postgres://ann:[REDACTED]@db/app"},
		{ann, "*kinds.User", "*kinds.User"},
	} {
		exception := exceptionOf(t, spanOfPanic(t, SafeWithOTel.Wrap, c.value, Safe.Shut))
		equal(t, exception["exception.type"], c.typ)
		equal(t, exception["exception.message"], c.wantText)
	}
}

func TestAnAbortedHandlerIsNoException(t *testing.T) {
	equal(t, len(spanOfPanic(t, SafeWithOTel.Wrap, http.ErrAbortHandler, Safe.Shut).Events()), 0)
}
