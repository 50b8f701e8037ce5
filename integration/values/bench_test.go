package values_test

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/decogen/decogen/integration/internal/versus"
	. "github.com/decogen/decogen/integration/values"
	"github.com/decogen/decogen/integration/values/internal/orders"
)

// byHand is a hand-written wrapper, which logs the attributes that show returns.
func byHand[T any](logger *slog.Logger, next func(context.Context, T) error, show func(T) slog.Attr) func(context.Context, T) error {
	return func(ctx context.Context, value T) error {
		start := time.Now()
		err := next(ctx, value)
		logger.LogAttrs(ctx, slog.LevelInfo, "Plain.Take", show(value), slog.Duration("duration", time.Since(start)))
		return err
	}
}

func unmasked(value any) slog.Attr { return slog.GroupAttrs("args", slog.Any("value", value)) }

// listed names each field of a Checkout, and masks the secrets.
func listed(value any) slog.Attr {
	c := value.(*Checkout)
	return slog.GroupAttrs("args", slog.GroupAttrs("value", slog.String("ID", c.ID),
		slog.GroupAttrs("Customer", slog.Int("ID", c.Customer.ID), slog.String("Name", c.Customer.Name), slog.String("Email", c.Customer.Email),
			slog.String("Password", "[REDACTED]"), slog.Bool("Admin", c.Customer.Admin)),
		slog.GroupAttrs("Shipping", slog.String("Street", c.Shipping.Street), slog.String("City", c.Shipping.City), slog.String("Region", c.Shipping.Region),
			slog.String("Zip", c.Shipping.Zip), slog.String("Country", c.Shipping.Country)),
		slog.GroupAttrs("Payment", slog.String("Method", c.Payment.Method), slog.String("Currency", c.Payment.Currency), slog.String("CardNumber", "[REDACTED]"),
			slog.Int64("Cents", c.Payment.Cents), slog.Bool("Saved", c.Payment.Saved)),
		slog.Bool("Express", c.Express)))
}

// fourValues names what Till's directive does.
func fourValues(c *Checkout) slog.Attr {
	return slog.GroupAttrs("args", slog.GroupAttrs("value", slog.String("ID", c.ID), slog.Bool("Express", c.Express),
		slog.GroupAttrs("Customer", slog.Int("ID", c.Customer.ID)), slog.GroupAttrs("Payment", slog.String("Currency", c.Payment.Currency))))
}

// pagesByHand logs what the directive of Pages does.
type pagesByHand struct {
	next   Pages
	logger *slog.Logger
}

func (h *pagesByHand) Move(ctx context.Context, id int, slug, path string, by Author) error {
	start := time.Now()
	err := h.next.Move(ctx, id, slug, path, by)
	args := slog.GroupAttrs("args", slog.Int("id", id), slog.String("slug", slug), slog.String("path", path), slog.String("by", string(by)))
	h.logger.LogAttrs(ctx, slog.LevelInfo, "Pages.Move", args, slog.Duration("duration", time.Since(start)))
	return err
}

type till struct{}

func (till) Take(context.Context, *Checkout) error { return nil }

type pair struct {
	name            string
	generated, hand func()
}

// pairs returns the calls to compare, as programs run them: to a JSON handler inside
// another, and to the text handler.
func pairs() (all []pair) {
	ctx, ann := context.Background(), Account{ID: 1042, Name: "Ann", Email: "ann@example.com", Password: "hunter2", Admin: true}
	accounts := make([]Account, 32)
	for i := range accounts {
		accounts[i], accounts[i].ID = ann, i
	}
	order := &orders.Order{Id: "o-1042", State: orders.State_PAID, Labels: map[string]string{"zone": "eu", "channel": "web"}, Placed: timestamppb.New(when)}
	for i := range int32(3) {
		order.Items = append(order.Items, &orders.Item{Sku: fmt.Sprint("sku-", i), Quantity: i + 1})
	}
	request := &Checkout{ID: "c-1042", Customer: ann, Express: true,
		Shipping: Address{Street: "1 Main Street", City: "Oslo", Region: "Oslo", Zip: "0150", Country: "NO"},
		Payment:  &Payment{Method: "card", Currency: "NOK", CardNumber: "4111111111111111", Cents: 12950, Saved: true}}
	for i, handler := range []slog.Handler{struct{ slog.Handler }{slog.NewJSONHandler(io.Discard, nil)}, slog.NewTextHandler(io.Discard, nil)} {
		logger, to := slog.New(handler), []string{"-json", "-text"}[i]
		add := func(name string, value any, show func(any) slog.Attr) {
			generated, hand := PlainWithLog{Logger: logger}.Wrap(sink{}), byHand(logger, sink{}.Take, show)
			all = append(all, pair{name + to, func() { _ = generated.Take(ctx, value) }, func() { _ = hand(ctx, value) }})
		}
		generated, hand := TillWithLog{Logger: logger}.Wrap(till{}), byHand(logger, till{}.Take, fourValues)
		all = append(all, pair{"named" + to, func() { _ = generated.Take(ctx, request) }, func() { _ = hand(ctx, request) }})
		keyed, keyedByHand := PagesWithLog{Logger: logger}.Wrap(pages{}), Pages(&pagesByHand{pages{}, logger})
		move := func(p Pages) func() {
			return func() { _ = p.Move(ctx, 1042, "about-us", "/docs/company/about-us.md", System) }
		}
		all = append(all, pair{"keys" + to, move(keyed), move(keyedByHand)})
		add("request-listed", request, listed)
		add("request", request, unmasked)
		add("slice", accounts, unmasked)
		add("protobuf", order, unmasked)
	}
	return all
}

func BenchmarkValues(b *testing.B) {
	for _, p := range pairs() {
		b.Run(p.name, func(b *testing.B) { versus.Run(b, 500, p.generated, p.hand) })
	}
}
