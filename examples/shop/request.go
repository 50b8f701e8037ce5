package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/examples/shop/store"
	"github.com/decogen/decogen/support/deco"
)

type (
	requestKey struct{}
	userKey    struct{}
)

// requestID returns what the log adds to each record.
func requestID(ctx context.Context) []slog.Attr {
	return []slog.Attr{slog.Any("request", ctx.Value(requestKey{}))}
}

// observed gives each request an ID and one record, and prints the calls of one that fails or is slow.
func (c config) observed(next http.Handler) http.Handler {
	var lastID atomic.Int64
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		id, start, response := lastID.Add(1), time.Now(), &statusWriter{w, http.StatusOK}

		ctx, calls := deco.Collect(context.WithValue(r.Context(), requestKey{}, id))
		next.ServeHTTP(response, r.WithContext(ctx))
		c.logger.Info("request", "path", r.URL.Path, "status", response.status, "calls", calls, "request", id)
		if response.status >= 500 || time.Since(start) > c.slow {
			fmt.Fprint(c.trees, calls)
		}
	})
}

type statusWriter struct {
	http.ResponseWriter
	status int
}

func (w *statusWriter) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

// authenticated puts the user whose token a request has into its context.
func authenticated(users store.UserStore, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if token := r.Header.Get("Authorization"); token != "" {
			user, err := users.GetByToken(r.Context(), token)
			if errors.Is(err, store.ErrNotFound) {
				err = errForbidden
			}
			if err != nil {
				respond(w, nil, err)
				return
			}
			r = r.WithContext(context.WithValue(r.Context(), userKey{}, *user))
		}
		next.ServeHTTP(w, r)
	})
}

// userOf returns the user of a request. A guest has the ID 0.
func userOf(ctx context.Context) store.User {
	user, _ := ctx.Value(userKey{}).(store.User)
	return user
}
