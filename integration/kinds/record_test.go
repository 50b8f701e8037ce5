package kinds_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"net/netip"
	"os"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"pgregory.net/rapid"

	. "github.com/decogen/decogen/integration/kinds"
)

// mirror returns what it is given, and keeps it.
type mirror[T any] struct{ seen []T }

func (m *mirror[T]) Echo(_ context.Context, value T) (T, error) {
	m.seen = append(m.seen, value)
	return value, nil
}

// replayed records a call with value, and returns what a replay passes.
func replayed[T any](value T) (got T, err error) {
	var tape bytes.Buffer
	_, _ = EchoWithRecord[T]{Out: &tape}.Wrap(&mirror[T]{}).Echo(context.Background(), value)
	target := &mirror[T]{}
	if err := ReplayEcho(context.Background(), &tape, Echo[T](target)); err != nil {
		return got, err
	}
	return target.seen[0], nil
}

func survives[T any](t *testing.T, values ...T) {
	t.Helper()
	for _, value := range values {
		got, err := replayed(value)
		is(t, err, nil)
		equal(t, got, value)
	}
}

type embedded struct{ Inner int }

type mixed struct {
	embedded
	Skipped string `json:"-"`
	Deep    **int
	Any     any
	hidden  int
}

func TestValuesSurviveWhole(t *testing.T) {
	survives(t, int64(math.MaxInt64), math.MinInt64)
	survives(t, uint64(math.MaxUint64))
	survives(t, 0.1, math.Inf(1), math.Inf(-1), math.SmallestNonzeroFloat64)
	survives(t, float32(0.1))
	survives(t, complex(1.5, math.Inf(-1)))
	survives(t, "", "a\n\"<é>\u2028", "\xff\xfe")
	survives(t, nil, []byte{}, []byte{0, 255})
	survives(t, nil, []int{}, []int{1})
	survives(t, [2]byte{1, 2})
	survives(t, nil, map[string]int{}, map[string]int{"a": 1, "base64": 2}, map[string]int{"\xff": 1})
	survives(t, map[[2]int]bool{{1, 2}: true, {0, 0}: false})
	survives(t, time.Time{}, time.Date(2024, 2, 29, 1, 2, 3, 4, time.UTC), time.Date(12345, 1, 1, 0, 0, 0, 0, time.UTC),
		time.Date(2024, 1, 1, 0, 0, 0, 0, time.FixedZone("odd", 61)), time.Unix(1e9, 5))
	survives(t, big.NewInt(1<<62))
	survives(t, netip.MustParseAddr("::1"))
	survives[any](t, nil, 1, int64(1), 1.0, "1", []byte("1"), time.Second, []any{uint8(1), nil}, map[string]any{"a": []string{}}, (*int)(nil))
	survives(t, mixed{embedded: embedded{1}, Skipped: "kept", Deep: new(*int)}, mixed{})
	survives[func()](t, nil)

	is(t, errOf(replayed(time.Now())), nil)
	is(t, errOf(replayed(time.Now().In(time.FixedZone("UTC", 0)))), nil)
	nan, err := replayed(math.NaN())
	is(t, err, nil)
	zero, _ := replayed(math.Copysign(0, -1))
	equal(t, math.IsNaN(nan) && math.Signbit(zero), true)
}

func TestRandomValuesSurvive(t *testing.T) {
	type value struct {
		S  string
		B  []byte
		F  float64
		M  map[int8][]*uint64
		PS *[]string
	}
	for seed := range 200 {
		survives(t, rapid.Make[value]().Example(seed))
	}
}

func TestWhatCannotSurviveIsMarked(t *testing.T) {
	type ring struct{ Next *ring }
	loop, shared := &ring{}, new(int)
	loop.Next = loop
	for want, err := range map[string]error{
		"func() cannot be recorded":   errOf(replayed(func() {})),
		"chan int cannot be recorded": errOf(replayed(make(chan int))),
		"is a stream":                 errOf(replayed(strings.NewReader("x"))),
		"in an interface":             errOf(replayed[io.Reader](strings.NewReader("x"))),
		"kinds.User in an interface":  errOf(replayed[any](User{})),
		"unexported state, in hidden": errOf(replayed(mixed{hidden: 1})),
		"object in use":               errOf(replayed(&struct{ sync.Mutex }{})),
		"within itself":               errOf(replayed(loop)),
		"*int occurs twice":           errOf(replayed([]*int{shared, shared})),
		"over 16 MiB":                 errOf(replayed(make([]byte, 13<<20))),
	} {
		contains(t, fmt.Sprint(err), "tape line 1: Echo.Echo: the call is not replayable", want)
	}
}

// session makes the calls that testdata/v1.tape holds.
func session(t *testing.T, store Store) {
	t.Helper()
	everyOutcome(t, store)
	is(t, store.Put(t.Context(), &User{Name: "\xffBob"}), nil)
	store.Len()
	_, _ = store.Check(-1)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, _ = store.Get(ended, "late")
}

func fixture(t testing.TB) string {
	data, err := os.ReadFile("testdata/v1.tape")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestVersion1Tape(t *testing.T) {
	var tape strings.Builder
	session(t, StoreWithRecord{Out: &tape}.Wrap(moody()))
	equal(t, tape.String(), fixture(t))

	for _, variant := range []string{fixture(t), "\ufeff" + strings.ReplaceAll(fixture(t), "\n", "\r\n \r\n"), strings.TrimSpace(fixture(t))} {
		target := moody()
		is(t, ReplayStore(t.Context(), strings.NewReader(variant), target), nil)
		equal(t, target.calls.Load(), 7)
	}
}

func TestReplayReportsTheFirstDifference(t *testing.T) {
	for want, target := range map[string]*fake{
		`tape line 1: Store.Get: recorded ({"Email":"ann@example.com","Name":"Ann","Password":"hunter2"}), got (null, error "broken")`: failing(errBroken),
		`tape line 2: Store.Get: recorded (null, error "broken"), got ({"Email"`:                                                       {},
		`tape line 5: Store.Len: recorded (7), got (8)`:                                                                                {get: moody().get, len: func() int { return 8 }},
	} {
		contains(t, fmt.Sprint(ReplayStore(t.Context(), strings.NewReader(fixture(t)), target)), want)
	}
}

func TestBadTapesAreRefusedBeforeAnyCall(t *testing.T) {
	good := fixture(t)
	for want, tape := range map[string]string{
		"tape line 7: the line is cut short":           good[:len(good)-10],
		"tape line 8: unknown format version 2":        good + `{"v":2,"seq":"new"}`,
		"tape line 8: the line is too long":            good + strings.Repeat("x", 17<<20),
		"tape line 8: the line has no format version":  good + "{}",
		"tape line 8: call 1 occurs twice":             good + good,
		"tape line 1: this is call 2, but call 1":      good[strings.Index(good, "\n")+1:],
		"tape line 1: the line is cut short, or is no": "\xff\xfe{\x00",
		"the tape has no call of Store":                `{"v":1,"seq":1,"method":"Other.Get"}`,
	} {
		target := moody()
		contains(t, fmt.Sprint(ReplayStore(t.Context(), strings.NewReader(tape), target)), want)
		equal(t, target.calls.Load(), 0)
	}
}

func TestReplayFollowsTheOrderOfStarting(t *testing.T) {
	var tape bytes.Buffer
	var countdown Fibonacci
	countdown = FibonacciWithRecord{Out: &tape}.Wrap(func(n int) uint64 {
		if n > 0 {
			countdown(n - 1) // so the first to start is the last on the tape
		}
		return 0
	})
	countdown(2)
	var order []int
	is(t, ReplayFibonacci(t.Context(), &tape, func(n int) uint64 {
		order = append(order, n)
		return 0
	}), nil)
	equal(t, order, []int{2, 1, 0})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errBroken }

func TestAFailedWriteDoesNotFailTheCall(t *testing.T) {
	var heard error
	is(t, errOf(StoreWithRecord{Out: fullDisk{}, OnError: func(err error) { heard = err }}.Wrap(&fake{}).Get(t.Context(), "1")), nil)
	is(t, heard, errBroken)
}

func TestConcurrentRecordingTearsNoLine(t *testing.T) {
	var tape bytes.Buffer
	store, other := StoreWithRecord{Out: &tape}.Wrap(&fake{}), FibonacciWithRecord{Out: &tape}.Wrap(func(int) uint64 { return 0 })
	together(64, func(i int) {
		for n := range 100 {
			_, _ = store.Check(n)
			other(i)
		}
	})
	for line := range bytes.Lines(tape.Bytes()) {
		equal(t, json.Valid(line), true)
	}
	target := &fake{}
	is(t, ReplayStore(t.Context(), &tape, target), nil)
	equal(t, target.calls.Load(), 6400)
}

func FuzzReplay(f *testing.F) {
	f.Add(fixture(f))
	for _, value := range []string{
		`{"embedded":{"Inner":1},"Deep":[1],"Any":{"type":"map[string][]*int","value":{"a":[1,null]}}}`,
		`{"Any":{"type":"map[interface {}]complex128","value":[[{"type":"[]uint8","value":"AA=="},[1,"NaN"]]]}}`,
		`{"Skipped":{"base64":"/w=="},"Any":{"type":"time.Time","value":{"unix":1,"location":"UTC"}}}`,
	} {
		f.Add(`{"v":1,"seq":1,"method":"Echo.Echo","args":[` + value + `],"results":[1]}`)
	}
	f.Fuzz(func(t *testing.T, tape string) {
		for _, err := range []error{
			ReplayStore(t.Context(), strings.NewReader(tape), moody()),
			ReplayEcho(t.Context(), strings.NewReader(tape), Echo[mixed](&mirror[mixed]{})),
		} {
			if err != nil && !strings.Contains(err.Error(), "line ") {
				t.Errorf("the error names no line: %v", err)
			}
		}
	})
}

func TestATapeAsOtherToolsSaveIt(t *testing.T) {
	var tape strings.Builder
	_, _ = EchoWithRecord[[]float64]{Out: &tape}.Wrap(&mirror[[]float64]{}).Echo(t.Context(), []float64{4.5, 1})
	respelled := strings.ReplaceAll(tape.String(), "[4.5,1]", "[4.5E+00,1.0]")
	contains(t, respelled, "4.5E+00")
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(respelled)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, saved := range []string{respelled, string(wide)} {
		is(t, ReplayEcho(t.Context(), strings.NewReader(saved), &mirror[[]float64]{}), nil)
	}
}
