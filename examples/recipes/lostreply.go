package recipes

import (
	"context"
	"sync/atomic"
)

// LoseFirstReply makes each call, but reports the first one that succeeds as a failure.
func LoseFirstReply(orders Orders) Orders {
	var lost atomic.Bool
	return OrdersWithIntercept{
		Func: func(ctx context.Context, _ string, _ []any, next func(context.Context) ([]any, error)) error {
			_, err := next(ctx)
			if err == nil && lost.CompareAndSwap(false, true) {
				return ErrInjected
			}
			return err
		},
	}.Wrap(orders)
}
