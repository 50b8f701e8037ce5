package support

import (
	"io"
	"reflect"
	"sync"
)

// decogenWriting holds a locked mutex for each writer that is being written to.
var decogenWriting sync.Map

// decogenWriteLine writes line in one call. Decorators that share w take
// turns, so w need not be safe for concurrent use.
func decogenWriteLine(w io.Writer, line []byte) error {
	var key any = w
	if !reflect.ValueOf(w).Comparable() {
		key = reflect.TypeOf(w)
	}
	mine := &sync.Mutex{}
	mine.Lock()
	defer mine.Unlock()
	for {
		other, busy := decogenWriting.LoadOrStore(key, mine)
		if !busy {
			break
		}
		other.(*sync.Mutex).Lock()
		other.(*sync.Mutex).Unlock() //nolint:staticcheck // taken only to wait for its holder
	}
	defer decogenWriting.Delete(key)
	n, err := w.Write(line)
	if err == nil && n < len(line) {
		return io.ErrShortWrite
	}
	return err
}
