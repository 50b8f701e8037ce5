package main

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strings"

	"github.com/sony/gobreaker/v2"
)

type callerKey struct{}

var errUnauthorised = errors.New("send the header \"Authorization: Bearer demo\"")

// authorise is the BeforeProduct hook.
func authorise(ctx context.Context, _ SKU) error {
	if ctx.Value(callerKey{}) != "demo" {
		return errUnauthorised
	}
	return nil
}

func productHandler(catalog Catalog) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx := context.WithValue(r.Context(), callerKey{}, strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
		answer, err := catalog.Product(ctx, SKU(r.PathValue("sku")))
		if err == nil {
			err = failureOf(answer) // the decorators hand a failed answer back as it is
		}
		if err != nil {
			http.Error(w, err.Error(), status(err))
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(answer.Product) // a failure means that the client has gone
	}
}

func status(err error) int {
	switch {
	case errors.Is(err, errUnauthorised):
		return http.StatusUnauthorized
	case errors.Is(err, errInvalid):
		return http.StatusBadRequest
	case errors.Is(err, errNotFound):
		return http.StatusNotFound
	case errors.Is(err, gobreaker.ErrOpenState), errors.Is(err, gobreaker.ErrTooManyRequests):
		return http.StatusServiceUnavailable
	}
	return http.StatusBadGateway
}

// callersFault picks the errors that say nothing of the service's health.
func callersFault(err error) bool { return status(err) < 500 }
