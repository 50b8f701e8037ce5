package transactions_test

import (
	"bytes"
	"cmp"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/decogen/decogen/generator"
)

// A cell is one way to travel through one kind.
type cell struct {
	*testing.T
	way
	base     *backend
	settings settings
	stack    []string
}

func (c cell) client() client { return c.connect(c.Context(), c.base, c.settings, c.stack...) }

// rules holds what each kind must do, however a transaction travels.
var rules = map[string]func(cell){
	"retry":    repeatsOnlyOutside,
	"fallback": fallsBackOnlyOutside,
	"cache":    servesNothingDirtyOrStale,
	"pool":     func(c cell) { staysOnOneMember(c); takesTurns(c) },
	"lock":     takesTurns,
	"breaker":  admitsWhatIsInsideItsTrial,
	"bulkhead": needsNoSlotInside,
	"log":      logsNoFailure,
}

// Each cell either keeps its kind's rule, or gets a note that names the begin. None is silent.
func TestEachWayThroughEachKind(t *testing.T) {
	checkNotes(t)
	for _, w := range ways {
		for kind, keepsRule := range rules {
			if w.isNoted(kind) && !strings.Contains(w.safeAnyway, kind) || w.connect == nil {
				continue
			}
			// Layers that neither ask nor hold must make no difference, above or below.
			for _, stack := range [][]string{{kind}, {"log", "timeout", kind}, {kind, "stats", "timeout", "log"}} {
				t.Run(w.name+"/"+strings.Join(stack, ","), func(t *testing.T) {
					synctest.Test(t, func(t *testing.T) { keepsRule(cell{t, w, &backend{}, newSettings(), stack}) })
				})
			}
		}
	}
}

func (w way) isNoted(kind string) bool { return slices.Contains(strings.Fields(w.noted), kind) }

func (w way) request(kind string) generator.Request {
	name := w.name + "_" + kind
	request := generator.Request{
		Types: []string{cmp.Or(w.target, w.name)}, Kinds: []string{kind}, Follow: strings.Fields(w.follow),
		Name: name, Out: strings.ToLower(name) + "_cell.go", Edition: 2, Strict: true,
	}
	if kind == "cache" {
		request.Cache, request.Invalidate = []string{"Get"}, []string{"Put"}
	}
	return request
}

// checkNotes generates each cell under --strict. Edition 2 must refuse the noted cells and no
// others, until the user takes the way out. Edition 1 must give the same note, and still generate.
func checkNotes(t *testing.T) {
	var accepted, refused, released []generator.Request
	for _, w := range ways {
		for kind := range rules {
			request := w.request(kind)
			if w.isNoted(kind) {
				old := request
				old.Edition, old.Role = 1, strings.Fields("write:Put "+w.writes)
				refused, released = append(refused, request), append(released, old)
				request.Skip = []string{kind + ":" + w.begin}
			}
			accepted = append(accepted, request)
		}
	}
	if _, err := generator.Generate(t.Context(), accepted...); err != nil {
		t.Errorf("edition 2 refuses too much: %v", err)
	}
	_, refusal := generator.Generate(t.Context(), refused...)
	result, err := generator.Generate(t.Context(), released...)
	if refusal == nil || err != nil {
		t.Fatalf("edition 2 gave %v and edition 1 gave %v, want only the first to refuse", refusal, err)
	}
	for _, w := range ways {
		for kind := range strings.FieldsSeq(w.noted) {
			namesBegin := func(note string) bool {
				return strings.Contains(note, "the transaction of "+w.name+"."+w.begin) && strings.Contains(note, "--skip "+kind+":"+w.begin)
			}
			if !slices.ContainsFunc(strings.Split(refusal.Error(), "\n"), namesBegin) || !slices.ContainsFunc(result.Notes, namesBegin) {
				t.Errorf("%s through %s: no note names %s", w.name, kind, w.begin)
			}
		}
	}
}

func (c cell) expect(what string, got, want int) {
	c.Helper()
	if got != want {
		c.Errorf("%v: %s: got %d, want %d", c.stack, what, got, want)
	}
}

func (c cell) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatalf("%v: %v", c.stack, err)
	}
}

// readsOf returns how many reads reach b for one Get.
func readsOf(b *backend, through calls) int {
	before := b.reads
	_, _ = through.get()
	return b.reads - before
}

func (c cell) valueOf(through calls) int {
	c.Helper()
	value, err := through.get()
	c.must(err)
	return value
}

// expectReads checks how many reads reach b for a failing Get inside a transaction, and outside one.
func (c cell) expectReads(b *backend, inside, outside int) {
	c.Helper()
	c.base.failure = errBroken
	client := c.client()
	c.expect("before the transaction", readsOf(b, client.outside), outside)
	c.must(client.inTx(func(in calls) error {
		c.expect("inside the transaction", readsOf(b, in), inside)
		if !c.isConnection {
			c.expect("beside the transaction", readsOf(b, client.outside), outside)
		}
		return nil
	}))
	c.expect("after the transaction", readsOf(b, client.outside), outside)
}

func repeatsOnlyOutside(c cell)   { c.expectReads(c.base, 1, 3) }
func fallsBackOnlyOutside(c cell) { c.expectReads(c.settings.spare, 0, c.sharedOut()) }

// sharedOut returns how many reads outside a transaction reach another implementation, of those
// that could. None of a connection's do, since each may depend on the calls before it.
func (c cell) sharedOut() int {
	if c.name == "Connection" {
		return 0
	}
	return 1
}

func servesNothingDirtyOrStale(c cell) {
	client, committed := c.client(), 0
	for value, outcome := range []error{errBroken, nil, errBroken, nil} {
		value++
		c.valueOf(client.outside)
		err := client.inTx(func(in calls) error {
			c.must(in.put(value))
			c.expect("the transaction's own write", c.valueOf(in), value)
			if !c.isConnection {
				c.expect("a read beside the transaction", c.valueOf(client.outside), committed)
				c.expect("reads for a second one", readsOf(c.base, client.outside), 0)
				c.expect("the transaction's own write, after those", c.valueOf(in), value)
			}
			return outcome
		})
		if !errors.Is(err, outcome) {
			c.Fatalf("the transaction returned %v, want %v", err, outcome)
		}
		if outcome == nil {
			committed = value
		}
		c.expect("a read after the transaction", c.valueOf(client.outside), committed)
		c.expect("reads for a second one", readsOf(c.base, client.outside), 0)
	}
}

func staysOnOneMember(c cell) {
	client := c.client()
	for range 3 {
		c.must(client.inTx(func(in calls) error {
			c.valueOf(in)
			c.valueOf(in)
			return in.put(1)
		}))
	}
	c.expect("statements on another member than their transaction", c.base.strangers+c.settings.spare.strangers, 0)
	c.expect("reads outside that the second member gets, of two", readsOf(c.settings.spare, client.outside)+readsOf(c.settings.spare, client.outside), c.sharedOut())
}

func takesTurns(c cell) {
	// A pool does not follow, so it does not see the calls on a value that is handed out.
	if slices.Contains(c.stack, "pool") && c.follow != "" && c.follow != "Querier" && c.follow != "Tx" {
		return
	}
	c.base.slowness, c.settings.spare.slowness = time.Second, time.Second
	client := c.client()
	var beside sync.WaitGroup
	c.must(client.inTx(func(in calls) error {
		beside.Go(func() { _, _ = client.outside.get() })
		var inside sync.WaitGroup
		for range 3 {
			inside.Go(func() { _, _ = in.get() })
		}
		inside.Wait()
		return nil
	}))
	beside.Wait()
	c.expect("calls that overlapped", c.base.overlaps+c.settings.spare.overlaps, 0)
}

func admitsWhatIsInsideItsTrial(c cell) {
	client := c.client()
	c.must(client.inTx(func(in calls) error {
		if _, err := client.outside.get(); c.inCallback && err == nil {
			c.Errorf("%v: a call beside the trial was admitted", c.stack)
		}
		c.valueOf(in)
		return in.put(1)
	}))
}

// There is one slot, so a call that waited for it inside a callback would wait for ever.
func needsNoSlotInside(c cell) {
	client := c.client()
	c.must(client.inTx(func(in calls) error {
		c.must(in.put(1))
		c.expect("the transaction's own write", c.valueOf(in), 1)
		return nil
	}))
	c.expect("a read after the transaction", c.valueOf(client.outside), 1)
}

func logsNoFailure(c cell) {
	var log bytes.Buffer
	c.settings.values["Logger"] = slog.New(slog.NewTextHandler(&log, nil))
	c.must(c.client().inTx(func(in calls) error { return in.put(1) }))
	if !strings.Contains(log.String(), ".Put") || strings.Contains(log.String(), "level=ERROR") && !c.logsDeferredRollback {
		c.Errorf("%v: the log must have Put, and no failure:\n%s", c.stack, &log)
	}
}
