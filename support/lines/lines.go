// Package lines writes calls as lines of text for people to read, and lets decorators share a writer.
package lines

import (
	"io"
	"reflect"
	"sync"
)

// writing holds a locked mutex for each writer that is being written to.
var writing sync.Map

// Write writes line in one call. Decorators that share w take
// turns, so w need not be safe for concurrent use.
func Write(w io.Writer, line []byte) error {
	var key any = w
	if !reflect.ValueOf(w).Comparable() {
		key = reflect.TypeOf(w)
	}
	mine := &sync.Mutex{}
	mine.Lock()
	defer mine.Unlock()
	for {
		other, busy := writing.LoadOrStore(key, mine)
		if !busy {
			break
		}
		other.(*sync.Mutex).Lock()
		other.(*sync.Mutex).Unlock() //nolint:staticcheck // taken only to wait for its holder
	}
	defer writing.Delete(key)
	n, err := w.Write(line)
	if err == nil && n < len(line) {
		return io.ErrShortWrite
	}
	return err
}
