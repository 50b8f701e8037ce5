package roles

import "testing"

func TestKindsOfReceiver(t *testing.T) {
	const codec = "ReadHeader(*Item) error; WriteReply(*Item, any) error; Close() error"
	for _, test := range []struct {
		name                string
		is                  func(*receiver) bool
		example, notExample string
	}{
		{"an iterator", (*receiver).isStream, "Next() bool", "NextID() (int, error)"},
		{"a codec", (*receiver).isStream, codec, "ReadHeader(*Item) error; WriteReply(*Item, any) error"},
		{"a sending stream", (*receiver).isStream, "Send(*Item) error; Context() context.Context", "Send(*Item) error; Close() error"},
		{"a buffered writer", (*receiver).isStream, "Write([]string) error; Flush()", "Write(context.Context, string, []byte) error; Flush()"},
		{"a packet connection", (*receiver).isStream, "ReadFrom(*Item) error; SetDeadline(time.Time) error", "ReadFrom(*Item) error"},
		{"a connection", (*receiver).isDuplex, "Read([]byte) (int, error); SetDeadline(time.Time) error", "Read([]byte) (int, error)"},
		{"a listener", (*receiver).isDuplex, "Accept() (Session, error)", "Accept(id int) error"},
		{"a WebSocket", (*receiver).isDuplex, "Read(context.Context) (Item, error); Write(Item) error", "Read() (Item, error); Write(Item) error"},
		{"a two-way stream", (*receiver).isDuplex, "Send(*Item) error; Recv() (*Item, error)", "Recv() (*Item, error)"},
		{"a two-way codec", (*receiver).isDuplex, codec, "Decode(any) error; Close() error"},
		{"a mutex", (*receiver).isLock, "Lock(); Unlock()", "Lock(id int); Unlock(id int)"},
		{"a semaphore", (*receiver).isLock, "Acquire(n int); Release(n int)", "Release()"},
	} {
		for methods, want := range map[string]bool{test.example: true, test.notExample: false} {
			target, _ := parseStore(t, methods)
			if got := test.is(newReceiver(target, target)); got != want {
				t.Errorf("%s: got %t for %s", test.name, got, methods)
			}
		}
	}
}
