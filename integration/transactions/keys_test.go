package transactions_test

import (
	"context"
	"testing"

	. "github.com/decogen/decogen/integration/transactions"
)

type orders struct {
	OrderBesideValue
	OrderBesideContext
	reads int
}

func (o *orders) GetBuyer(_ context.Context, order *Order) (string, error) {
	o.reads++
	if order == nil {
		return "nobody", nil
	}
	return order.Buyer, nil
}

func TestWhatABeginGivesBesideItsTransactionIsPartOfTheKey(t *testing.T) {
	type key = func(context.Context, *Order) string
	type getBuyer = func(context.Context, *Order) (string, error)
	byBuyer := func(_ context.Context, order *Order) string {
		if order == nil {
			return ""
		}
		return order.Buyer
	}
	for name, cached := range map[string]func(*orders, key) getBuyer{
		"value": func(o *orders, k key) getBuyer { return (&OrderBesideValueWithCache{GetBuyerKey: k}).Wrap(o).GetBuyer },
		"context": func(o *orders, k key) getBuyer {
			return (&OrderBesideContextWithCache{GetBuyerKey: k}).Wrap(o).GetBuyer
		},
	} {
		// Without a key function, only the call without an order is served from the cache.
		for wantReads, k := range map[int]key{3: byBuyer, 5: nil} {
			base := &orders{}
			get := cached(base, k)
			for range 2 {
				for want, order := range map[string]*Order{"nobody": nil, "Ida": {Buyer: "Ida"}, "Max": {Buyer: "Max"}} {
					if got, err := get(t.Context(), order); got != want || err != nil {
						t.Errorf("beside a %s: got %q and %v, want %q", name, got, err, want)
					}
				}
			}
			if base.reads != wantReads {
				t.Errorf("beside a %s: %d reads, want %d", name, base.reads, wantReads)
			}
		}
	}
}
