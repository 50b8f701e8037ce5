package render

import (
	"sync"
	"testing"
)

type (
	registry struct{ mu sync.Mutex }
	visit    struct {
		ID    string
		Owner *registry
		Data  map[int]int
	}
	closable struct{ Title string }
	costly   []byte
)

func (closable) Close() error { return nil }
func (costly) String() string { panic("it was asked") }

// wantJSON checks what the JSON handler writes of value, rendered with no options.
func wantJSON(t *testing.T, value any, want string) {
	t.Helper()
	if got := asJSON(rendered(value)); got != want {
		t.Errorf("%T:\ngot  %s\nwant %s", value, got, want)
	}
}

func TestAMapThatALockMayGuardIsNotRead(t *testing.T) {
	v := &visit{"v-1", &registry{}, map[int]int{}}
	var writer sync.WaitGroup
	writer.Go(func() {
		for i := range 10_000 {
			v.Owner.mu.Lock()
			v.Data[i%50] = i
			v.Owner.mu.Unlock()
		}
	})
	for range 200 {
		wantJSON(t, v, `{"ID":"v-1","Owner":"*render.registry","Data":"map[int]int"}`)
	}
	writer.Wait()
}

func TestALargeValueIsNotAskedForItsText(t *testing.T) {
	wantJSON(t, make(costly, 1<<20), `"1048576 bytes"`)
}

func TestDataThatCanBeClosedIsShown(t *testing.T) {
	wantJSON(t, closable{"Emma"}, `{"Title":"Emma"}`)
}

func TestAFieldMayBeSecretByItsStruct(t *testing.T) {
	type (
		Card   struct{ Number string }
		Order  struct{ Number string }
		stored struct{ *Card }
	)
	wantJSON(t, []any{Card{"4111"}, stored{&Card{"4111"}}, Order{"A-17"}},
		`[{"Number":"[REDACTED]"},{"Number":"[REDACTED]"},{"Number":"A-17"}]`)
}
