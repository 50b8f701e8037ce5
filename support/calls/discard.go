package calls

import (
	"io"
	"reflect"
	"time"
)

// Discard closes a result that the caller will never see, if it or its field Body is an
// io.Closer. A zero value, which most failed calls return, holds nothing to close.
func Discard(result any) {
	v := reflect.ValueOf(result)
	if !v.IsValid() || v.IsZero() {
		return
	}
	if closer, ok := result.(io.Closer); ok {
		_ = closer.Close() // the call has a failure of its own to report
		return
	}
	v = reflect.Indirect(v)
	body, ok := fieldOf(v, "Body").(io.Closer)
	if !ok || IsNil(body) {
		return
	}
	if isWorthDraining(v, body) {
		drain(body.(io.Reader))
	}
	_ = body.Close()
}

// fieldOf returns the exported field of v that has the given name, or nil if v has none.
func fieldOf(v reflect.Value, name string) any {
	if v.Kind() != reflect.Struct {
		return nil
	}
	field, ok := v.Type().FieldByName(name)
	if !ok {
		return nil
	}
	value, err := v.FieldByIndexErr(field.Index) // it may be of an embedded pointer that is nil
	if err != nil || !value.CanInterface() {
		return nil
	}
	return value.Interface()
}

// net/http uses a connection again only if the body was read to its end. That is worth a page of
// text and a moment. Beyond either, a new connection costs less.
const (
	maxDrainBytes = 64 << 10
	maxDrainTime  = 100 * time.Millisecond
)

// isWorthDraining reports whether response is that of an HTTP request, with a body that may be short.
func isWorthDraining(response reflect.Value, body io.Closer) bool {
	_, isReader := body.(io.Reader)
	_, isUpgraded := body.(io.Writer) // it is the connection itself
	if !isReader || isUpgraded || fieldOf(response, "StatusCode") == nil {
		return false
	}
	length, _ := fieldOf(response, "ContentLength").(int64)
	return length <= maxDrainBytes
}

// drain reads body to its end, within the limits. If the time is up first, a Read is still
// waiting when drain returns. Closing the body ends that.
func drain(body io.Reader) {
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		defer func() { _ = recover() }()                   // nobody could catch it here, and the caller never asked for a Read
		_, _ = io.CopyN(io.Discard, body, maxDrainBytes+1) // one more, to meet the EOF
	}()
	timer := time.NewTimer(maxDrainTime)
	defer timer.Stop()
	select {
	case <-drained:
	case <-timer.C:
	}
}
