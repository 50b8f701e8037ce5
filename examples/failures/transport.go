package main

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/cenkalti/backoff/v5"
)

//go:generate go tool decogen --from net/http --type RoundTripper --with log,retry,bulkhead,breaker --fails ServerError

// ServerError says which responses are failures.
func ServerError(resp *http.Response) error {
	if resp.StatusCode < 500 {
		return nil
	}
	if seconds, err := strconv.Atoi(resp.Header.Get("Retry-After")); err == nil {
		return fmt.Errorf("%s: %w", resp.Status, backoff.RetryAfter(seconds))
	}
	return errors.New(resp.Status)
}
