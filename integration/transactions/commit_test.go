package transactions_test

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/decogen/decogen/integration/transactions"
)

// loseCommit makes the commit of the latest transaction fail as its context ends, while the
// backend carries it out a second later.
func (b *backend) loseCommit(cancel func()) {
	t := b.begun[len(b.begun)-1]
	t.over = true
	cancel()
	time.AfterFunc(time.Second, func() { _ = b.put(nil, t.value) })
}

func TestTheCacheAllowsForACommitThatIsInDoubt(t *testing.T) {
	for _, w := range ways {
		if w.connect == nil || w.isNoted("cache") && !strings.Contains(w.safeAnyway, "cache") {
			continue
		}
		for _, stack := range [][]string{{"cache"}, {"log", "cache", "timeout"}} {
			t.Run(w.name+"/"+strings.Join(stack, ","), func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					var messages []string
					base, options := &backend{}, newSettings()
					options.values["Announce"] = func(_ context.Context, message string) { messages = append(messages, message) }
					ctx := &revivable{Context: context.Background()}
					c := w.connect(ctx, base, options, stack...)
					err := c.inTx(func(inside calls) error {
						defer base.loseCommit(func() { ctx.err = context.Canceled })
						_ = inside.put(1)
						return inside.put(2)
					})
					ctx.err = nil
					if got, _ := c.outside.get(); err == nil || got != 0 {
						t.Fatalf("the commit gave %v and left %d, want it to fail and to come late", err, got)
					}
					time.Sleep(10 * time.Second)
					if got, _ := c.outside.get(); got != 2 {
						t.Errorf("ten seconds after the commit, Get gave %d", got)
					}
					if len(messages) == 0 || !strings.Contains(messages[0], `"inDoubt":true`) {
						t.Errorf("the other replicas were told %q", messages)
					}
				})
			})
		}
	}
}

// A revivable context has ended while err is set, so that one client can make later calls too.
type revivable struct {
	context.Context
	err error
}

func (r *revivable) Err() error { return r.err }

// The cache does not see the begin, so the manager's decorator has to say how the commit ended.
func TestTheCacheAllowsForACommitInDoubtOfAnotherInterface(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &backend{}
		manager := CallbackContextWithTimeout{Timeout: time.Hour}.Wrap(callbackContext{statements{backend: base}})
		repository := new(RepositoryWithCache).Wrap(statements{backend: base})
		ctx, cancel := context.WithCancel(t.Context())
		_ = manager.InTx(ctx, func(ctx context.Context) error {
			defer base.loseCommit(cancel)
			return repository.Put(ctx, 1)
		})
		before, _ := repository.Get(t.Context())
		time.Sleep(10 * time.Second)
		if after, _ := repository.Get(t.Context()); before != 0 || after != 1 {
			t.Errorf("Get gave %d before the commit and %d ten seconds later, want 0 and 1", before, after)
		}
	})
}
