package logs

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/decogen/decogen/support/deco"
)

// The tree is drawn by package deco, and is tested here, where there is a log to collect calls.

// taking returns a logged job that takes so many milliseconds, and then runs the rest.
func taking(label string, milliseconds time.Duration, rest jobFunc) job {
	return logged(label, silent, jobFunc(func(ctx context.Context, text *string) error {
		time.Sleep(milliseconds * time.Millisecond)
		return rest(ctx, text)
	}))
}

func expectTree(t *testing.T, calls *deco.Calls, want string) {
	t.Helper()
	if got := calls.String(); got != want[1:] {
		t.Errorf("got:\n%swant:%s", got, want)
	}
}

func TestTheTreeOfARequest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		lookUp, load := taking("Cache.Get", 0, returning(errMissing).Do), taking("DB.Get", 1, returning(nil).Do)
		product := taking("Products.Get", 0, func(ctx context.Context, id *string) error {
			_ = lookUp.Do(ctx, id)
			return load.Do(ctx, id)
		})
		ctx, calls := deco.Collect(t.Context())
		_ = taking("Checkout.Place", 0, func(ctx context.Context, _ *string) error {
			var parallel sync.WaitGroup
			parallel.Go(func() { _ = taking("Users.Get", 20, returning(nil).Do).Do(ctx, new("ann")) })
			time.Sleep(10 * time.Millisecond)
			parallel.Go(func() { _ = taking("Prices.Quote", 20, returning(nil).Do).Do(ctx, nil) })
			parallel.Wait()
			for id := range 50 {
				_ = product.Do(ctx, new(strconv.Itoa(id)))
			}
			return taking("Orders.Create", 40, returning(errors.New("out of stock")).Do).Do(ctx, nil)
		}).Do(ctx, new("cart"))
		expectTree(t, calls, `
Checkout.Place       120ms  ████████████████████████  text="cart" → error: "out of stock"
├─ Users.Get          20ms  ████····················  text="ann"
├─ Prices.Quote       20ms  ··████··················
├─ Products.Get ×50   50ms  ······██████████········  text="0" … text="49"
│  ├─ Cache.Get ×50     0s  ······██████████········  text="0" … text="49" → signal: "not found"
│  └─ DB.Get ×50      50ms  ······██████████········  text="0" … text="49"
└─ Orders.Create      40ms  ················████████  → error: "out of stock"
`)
	})
}

func TestFoldingHidesNoFailure(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		send := taking("Mail.Send", 1, func(_ context.Context, to *string) error {
			return map[string]error{"c": errBroken}[*to]
		})
		notify := taking("Users.Notify", 0, func(ctx context.Context, to *string) error {
			_ = send.Do(ctx, to)
			return nil
		})
		ctx, calls := deco.Collect(t.Context())
		for to := range strings.SplitSeq("abcd", "") {
			_ = notify.Do(ctx, &to)
		}
		_ = taking("Queue.Wait", 2, func(context.Context, *string) error {
			expectTree(t, calls, `
Users.Notify ×2  2ms  ████████················  text="a" … text="b"
└─ Mail.Send ×2  2ms  ████████················  text="a" … text="b"
Users.Notify     1ms  ········████············  text="c"
└─ Mail.Send     1ms  ········████············  text="c" → error: "broken"
Users.Notify     1ms  ············████········  text="d"
└─ Mail.Send     1ms  ············████········  text="d"
Queue.Wait       2ms  ················████████  → running
`)
			return nil
		}).Do(ctx, nil)
	})
}

func TestAValueCannotForgeALine(t *testing.T) {
	const forged = "x\n└─ Admin.Grant\r\u2028\u0085\x1b[2K\u202e\xff"
	ctx, calls := deco.Collect(t.Context())
	_ = logged("Job.Do", silent, returning(errors.New(forged))).Do(ctx, new(forged))
	panicOf(func() { _ = taking("Job.Do", 0, func(context.Context, *string) error { panic(forged) }).Do(ctx, nil) })
	tree := calls.String()
	if strings.Count(tree, "\n") != 2 || strings.ContainsAny(tree, "\r\u2028\u0085\x1b\u202e") || strings.ToValidUTF8(tree, "") != tree {
		t.Errorf("got %q", tree)
	}
}
