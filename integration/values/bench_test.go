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

// handLog passes the value unmasked to the handler.
type handLog struct {
	next   Sink
	logger *slog.Logger
}

func (h *handLog) Take(ctx context.Context, value any) error {
	start := time.Now()
	err := h.next.Take(ctx, value)
	h.logger.LogAttrs(ctx, slog.LevelInfo, "Plain.Take", slog.GroupAttrs("args", slog.Any("value", value)), slog.Duration("duration", time.Since(start)))
	return err
}

type (
	account struct {
		ID                    int
		Name, Email, Password string
		Admin                 bool
	}
	address struct{ Street, City, Region, Zip, Country string }
	payment struct {
		Method, Currency, CardNumber string
		Cents                        int64
		Saved                        bool
	}
	checkout struct {
		ID       string
		Customer account
		Shipping address
		Payment  payment
		Express  bool
	}
)

func BenchmarkValues(b *testing.B) {
	ann := account{1042, "Ann", "ann@example.com", "hunter2", true}
	accounts := make([]account, 32)
	for i := range accounts {
		accounts[i], accounts[i].ID = ann, i
	}
	order := &orders.Order{Id: "o-1042", State: orders.State_PAID, Labels: map[string]string{"zone": "eu", "channel": "web"}, Placed: timestamppb.New(when)}
	for i := range int32(3) {
		order.Items = append(order.Items, &orders.Item{Sku: fmt.Sprint("sku-", i), Quantity: i + 1})
	}
	request := &checkout{"c-1042", ann, address{"1 Main Street", "Oslo", "Oslo", "0150", "NO"}, payment{"card", "NOK", "4111111111111111", 12950, true}, true}
	plain := slog.NewJSONHandler(io.Discard, nil)
	for _, c := range []struct {
		name    string
		value   any
		handler slog.Handler
	}{
		{"request", request, plain}, {"slice", accounts, plain}, {"protobuf", order, plain},
		{"request-wrapped", request, struct{ slog.Handler }{plain}}, {"slice-wrapped", accounts, struct{ slog.Handler }{plain}},
	} {
		b.Run(c.name, func(b *testing.B) {
			logger, ctx := slog.New(c.handler), b.Context()
			generated, hand := PlainWithLog{Logger: logger}.Wrap(sink{}), Sink(&handLog{sink{}, logger})
			versus.Run(b, 500, func() { _ = generated.Take(ctx, c.value) }, func() { _ = hand.Take(ctx, c.value) })
		})
	}
}
