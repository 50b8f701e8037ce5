// Package manual holds the snippets of the manual that no other example has, so
// that they are compiled and run.
package manual

import (
	"context"
	"log/slog"

	"github.com/rs/zerolog"
	"github.com/sirupsen/logrus"
	logrusslog "github.com/sirupsen/logrus/hooks/slog"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"
)

type Order struct {
	Items []string
	Card  string
	Note  string `log:"-"`
}

//go:generate go tool decogen --with log,retry,cache --role read:Price,read:Total --values all
type Shop interface {
	//decogen:cache
	Price(ctx context.Context, item string) (int, error)

	//decogen:cache
	Total(ctx context.Context, currency string, items []string) (int, error)

	//decogen:role write
	//decogen:redact Card
	//decogen:invalidate
	Buy(ctx context.Context, order Order) error
}

// WithZap logs to a zap logger.
func WithZap(shop Shop, z *zap.Logger) Shop {
	return ShopWithLog{Logger: slog.New(zapslog.NewHandler(z.Core()))}.Wrap(shop)
}

// WithZerolog logs to a zerolog logger.
func WithZerolog(shop Shop, z zerolog.Logger) Shop {
	return ShopWithLog{Logger: slog.New(zerolog.NewSlogHandler(z))}.Wrap(shop)
}

// WithLogrus logs to a logrus logger.
func WithLogrus(shop Shop, l *logrus.Logger) Shop {
	return ShopWithLog{Logger: slog.New(logrusslog.NewHandler(l, nil))}.Wrap(shop)
}
