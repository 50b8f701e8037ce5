package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
)

//go:generate go tool decogen --with recover,otel,prometheus,log,hooks,validate,cache,retry,ratelimit,bulkhead,breaker,timeout --fails failureOf --signal errNotFound --show sku,result0.Status
type Catalog interface {
	// Product looks a product up.
	//
	//decogen:role read
	//decogen:cache
	Product(ctx context.Context, sku SKU) (Answer, error)
}

// An Answer is what the upstream said. As with many generated API clients, a bad status is no error.
type Answer struct {
	Status  int
	Product Product
}

// failureOf tells every decorator which answers are failures.
func failureOf(answer Answer) error {
	switch answer.Status {
	case http.StatusOK:
		return nil
	case http.StatusNotFound:
		return errNotFound
	}
	return fmt.Errorf("the upstream answered %d", answer.Status)
}

type Product struct {
	SKU   SKU `json:"sku"`
	Cents int `json:"cents"`
}

type SKU string

var (
	errInvalid  = errors.New("a SKU is a letter and some digits")
	errNotFound = errors.New("no such product")
	skuPattern  = regexp.MustCompile(`^[A-Z][0-9]+$`)
)

func (s SKU) Validate() error {
	if !skuPattern.MatchString(string(s)) {
		return errInvalid
	}
	return nil
}

// client is the real Catalog: one plain request, with no thought for failure.
type client struct{ upstream string }

func (c client) Product(ctx context.Context, sku SKU) (Answer, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.upstream+"/"+url.PathEscape(string(sku)), nil)
	if err != nil {
		return Answer{}, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return Answer{}, err
	}
	defer response.Body.Close()
	answer := Answer{Status: response.StatusCode}
	if answer.Status == http.StatusOK {
		err = json.NewDecoder(response.Body).Decode(&answer.Product)
	}
	return answer, err
}
