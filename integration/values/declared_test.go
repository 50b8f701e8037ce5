package values_test

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"sync"
	"testing"

	"google.golang.org/protobuf/types/known/timestamppb"

	. "github.com/decogen/decogen/integration/values"
	"github.com/decogen/decogen/integration/values/internal/orders"
)

type shop struct{}

func (shop) Place(context.Context, *orders.Order) (*orders.Receipt, error) {
	return orders.Receipt_builder{Memo: new(secret), Lines: []string{"tea", "milk"}}.Build(), nil
}

func (shop) Pay(_ context.Context, value *Checkout, _ string, _ map[string]int, _ any, _ int) error {
	if value == nil {
		return nil
	}
	return errors.New("wrong password " + value.Customer.Password)
}
func (shop) Link(*Node[string]) error { return nil }

// declared returns what log, tree and the general hooks each show of the calls that use makes.
func declared(use func(Shop)) []string {
	var log, tree, hooks strings.Builder
	use(ChainShop(shop{}, ShopWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap, ShopWithTree{Out: &tree}.Wrap,
		ShopWithHooks{Before: func(ctx context.Context, method string, args []slog.Attr) error {
			slog.New(slog.NewTextHandler(&hooks, nil)).LogAttrs(ctx, slog.LevelInfo, method, args...)
			return nil
		}}.Wrap))
	return []string{log.String(), tree.String(), hooks.String()}
}

func TestIDsShowOnlyWhatIdentifies(t *testing.T) {
	var (
		labels  = map[string]int{}
		writing sync.WaitGroup
	)
	writing.Go(func() { labels["colour"]++ }) // a race, if the map is read
	loop := &Node[string]{NodeID: "n-1", Valid: "until May", Value: "private"}
	loop.Next = loop
	texts := declared(func(s Shop) {
		_ = s.Pay(t.Context(), &Checkout{ID: "c-1", Customer: Account{ID: 4711, Email: "ann@example.com", Password: secret}}, "s-1", labels, labels, 25)
		_, _ = s.Place(t.Context(), &orders.Order{Id: "o-1", Memo: secret, State: orders.State_PAID, Placed: timestamppb.New(when)})
		_ = s.Link(loop)
	})
	writing.Wait()
	for _, text := range texts {
		shows(t, text, "c-1", "4711", "25", "o-1", "PAID", "2026-03-04", "n-1", "!ann@", "!s-1", "!colour", "!May", "!private", "!tea")
	}
	shows(t, texts[0], "args.value.Customer.ID=4711", "results.result0.lines=2", `error="wrong password [REDACTED]"`)
}

func TestIDsAreSafeOnNil(t *testing.T) {
	for _, text := range declared(func(s Shop) {
		_ = s.Pay(t.Context(), nil, "", nil, nil, 0)
		_, _ = s.Place(t.Context(), nil)
		_ = s.Link(nil)
	}) {
		shows(t, text, "Pay", "Place", "Link", "!panic")
	}
}

// taken is an error that shows more to slog than its text does.
type taken struct{ account Account }

func (taken) Error() string          { return "the name is taken" }
func (e taken) LogValue() slog.Value { return slog.StringValue(e.account.Email) }

type directory struct{ panics bool }

func (directory) Find(Address) error { return nil }

func (d directory) Add(account Account) error {
	if d.panics {
		panic(account)
	}
	return taken{account}
}

func TestNamingOneStructShowsNoMoreOfErrorsAndPanics(t *testing.T) {
	for want, base := range map[string]directory{"the name is taken": {}, "values.Account": {panics: true}} {
		var log, tree strings.Builder
		d := ChainDirectory(base, DirectoryWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap, DirectoryWithTree{Out: &tree}.Wrap)
		_ = d.Find(Address{City: "Oslo"})
		func() {
			defer func() { _ = recover() }()
			_ = d.Add(Account{Email: "ann@example.com"})
		}()
		shows(t, log.String(), "Oslo", want, "!ann@")
		shows(t, tree.String(), "Oslo", want, "!ann@")
	}
}

type pages struct{}

func (pages) Move(context.Context, int, string, string, Author) error { return nil }

func TestKeysAreLoggedAndMasked(t *testing.T) {
	var log strings.Builder
	p := PagesWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap(pages{})
	_ = p.Move(t.Context(), 7, "about-us", "/about?tenant=acme", System)
	shows(t, log.String(), "args.slug=about-us", "/about?tenant=[REDACTED]", "args.by=system")
}

func TestAStringThatIsNoneOfItsConstantsIsNotLogged(t *testing.T) {
	var log strings.Builder
	_ = PagesWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap(pages{}).Move(t.Context(), 7, "", "", "Ann Lee")
	shows(t, log.String(), "args.by=[unlisted]", "!Ann")
}
