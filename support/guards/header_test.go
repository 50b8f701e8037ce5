package guards

import (
	"net/http"
	"reflect"
	"strconv"
	"testing"
)

func headerOf(size int) http.Header {
	header := http.Header{"User-Agent": nil} // which says to send none
	for i := range size {
		header["K"+strconv.Itoa(i)] = append(make([]string, 0, 2), "old")
	}
	return header
}

func TestEachAttemptGetsTheHeaderAsItWas(t *testing.T) {
	for _, size := range []int{0, 3, 100} {
		var saved SavedHeader
		header, want := headerOf(size), headerOf(size)
		saved.Save(header)
		header.Set("Idempotency-Key", "k1")
		want.Set("Idempotency-Key", "k1")
		for range 2 {
			header.Add("K0", "added")
			header.Set("K1", "set")
			header.Del("K2")
			header.Set("Cookie", "node=a")
			if header = saved.Restore(header); !reflect.DeepEqual(header, want) {
				t.Errorf("got %v, want %v", header, want)
			}
		}
	}
}

func TestSavingAHeaderAllocatesNothing(t *testing.T) {
	header := headerOf(20)
	if allocs := testing.AllocsPerRun(10, func() { new(SavedHeader).Save(header) }); allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}
