package recipes

import (
	"context"
	"log/slog"
	"sync"
)

// LoggedOnDemand logs every failure, and the successes of the methods that are in watched.
func LoggedOnDemand(store Store, logger *slog.Logger, watched *sync.Map) Store {
	return StoreWithLog{
		Logger: logger, // at the level Info, so it drops what is at Debug
		LevelOf: func(method string, err error) slog.Level {
			if err != nil {
				return slog.LevelError
			}
			if _, on := watched.Load(method); on {
				return slog.LevelInfo
			}
			return slog.LevelDebug
		},
	}.Wrap(store)
}

type debugKey struct{}

// WithDebug marks a request, so that all its calls are logged.
func WithDebug(ctx context.Context) context.Context {
	return context.WithValue(ctx, debugKey{}, true)
}

// LoggedIfDebugging logs every failure, and the successes of the requests that are marked.
func LoggedIfDebugging(store Store, logger, debugLogger *slog.Logger) Store {
	return StoreWithLog{
		Level:  slog.LevelDebug,
		Logger: logger, // at the level Info, so it drops what is at Debug
		LoggerOf: func(ctx context.Context) *slog.Logger {
			if ctx.Value(debugKey{}) != nil {
				return debugLogger // at the level Debug
			}
			return nil
		},
	}.Wrap(store)
}
