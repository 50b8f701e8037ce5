package calls

import (
	"io"
	"net/http"
	"sync/atomic"
	"testing"
)

// A body has left bytes to give. It then waits until it is closed, if it stalls, and else ends.
type body struct {
	left, read atomic.Int64
	stalls     bool
	atEOF      atomic.Bool
	closed     chan struct{}
}

func (b *body) Read(p []byte) (int, error) {
	if n := min(int64(len(p)), b.left.Load()); n > 0 {
		b.left.Add(-n)
		b.read.Add(n)
		return int(n), nil
	}
	if b.stalls {
		<-b.closed
		return 0, io.ErrClosedPipe
	}
	b.atEOF.Store(true)
	return 0, io.EOF
}

func (b *body) Close() error {
	close(b.closed)
	return nil
}

type upgraded struct {
	*body
	io.Writer
}

func TestWhatIsReadOfADiscardedBody(t *testing.T) {
	response := func(b *body) any { return &http.Response{Body: b, ContentLength: -1} }
	for name, c := range map[string]struct {
		result  func(*body) any
		size    int64
		stalls  bool
		atMost  int64
		drained bool
	}{
		"a short one":       {result: response, size: 100, atMost: 100, drained: true},
		"the longest":       {result: response, size: maxDrainBytes, atMost: maxDrainBytes, drained: true},
		"one without end":   {result: response, size: 1 << 60, atMost: maxDrainBytes + 1},
		"one that stalls":   {result: response, size: 100, stalls: true, atMost: 100},
		"one known as long": {result: func(b *body) any { return &http.Response{Body: b, ContentLength: 1 << 30} }, size: 1 << 30},
		"an upgrade":        {result: func(b *body) any { return &http.Response{Body: upgraded{body: b}} }, size: 100},
		"one of no request": {result: func(b *body) any { return struct{ Body io.ReadCloser }{b} }, size: 100},
		"a plain stream":    {result: func(b *body) any { return b }, size: 100},
		"an SDK's response": {
			result: func(b *body) any { return struct{ *http.Response }{&http.Response{Body: b}} }, size: 100, atMost: 100, drained: true,
		},
	} {
		b := &body{stalls: c.stalls, closed: make(chan struct{})}
		b.left.Store(c.size)
		Discard(c.result(b))
		select {
		case <-b.closed:
		default:
			t.Errorf("%s: it is still open", name)
		}
		if b.read.Load() > c.atMost || b.atEOF.Load() != c.drained {
			t.Errorf("%s: %d bytes were read, and the end was reached: %t", name, b.read.Load(), b.atEOF.Load())
		}
	}
}
