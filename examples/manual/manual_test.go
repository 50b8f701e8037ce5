package manual

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/rs/zerolog"
	"github.com/sirupsen/logrus"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

type fake struct{ calls int }

func (*fake) Price(context.Context, string) (int, error) { return 1, nil }
func (*fake) Buy(context.Context, Order) error           { return nil }
func (f *fake) Total(_ context.Context, _ string, items []string) (int, error) {
	f.calls++
	return len(items), nil
}

func TestOtherLoggers(t *testing.T) {
	var zapped, zeroed, logrused strings.Builder
	l := logrus.New()
	l.SetOutput(&logrused)
	l.SetFormatter(&logrus.JSONFormatter{})
	core := zapcore.NewCore(zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig()), zapcore.AddSync(&zapped), zap.InfoLevel)
	shop := WithZerolog(WithZap(WithLogrus(&fake{}, l), zap.New(core)), zerolog.New(&zeroed).Level(zerolog.InfoLevel))
	if err := shop.Buy(t.Context(), Order{Items: []string{"tea"}, Card: "s3cret", Note: "s3cret"}); err != nil {
		t.Fatal(err)
	}
	for _, log := range []string{zapped.String(), zeroed.String(), logrused.String()} {
		if !strings.Contains(log, `"Shop.Buy"`) || !strings.Contains(log, `Items":["tea"]`) || strings.Contains(log, "s3cret") {
			t.Errorf("got %s", log)
		}
	}
}

func TestCacheKey(t *testing.T) {
	base := &fake{}
	cache := &ShopWithCache{
		TotalKey: func(_ context.Context, _ string, items []string) string { return fmt.Sprintf("%q", items) },
	}
	shop := cache.Wrap(base)
	for _, items := range [][]string{{"a", "b"}, {"a b"}, {"a", "b"}} {
		if total, err := shop.Total(t.Context(), "EUR", items); total != len(items) || err != nil {
			t.Errorf("got %d, %v", total, err)
		}
	}
	if base.calls != 2 {
		t.Errorf("%d calls", base.calls)
	}
}
