package guards

import (
	"io"
	"strings"
	"testing"
)

type Option func(*int)

type node struct {
	Next   *node
	Body   io.Reader
	hidden io.Reader
}

func TestWhatAnAttemptUsesUp(t *testing.T) {
	reader, circle := strings.NewReader("x"), &node{}
	circle.Next = circle
	for want, values := range map[bool][]any{
		true:  {reader, io.Discard, make(chan int), func(int) {}, []any{1, reader}, map[string]any{"file": reader}, &node{Next: &node{Body: reader}}},
		false: {nil, 1, "x", []byte("x"), node{}, node{hidden: reader}, circle, func() {}, (func(int))(nil), Option(func(*int) {})},
	} {
		for i, value := range values {
			if Consumed("id", value) != want {
				t.Errorf("value %d, a %T: want %t", i, value, want)
			}
		}
	}
}
