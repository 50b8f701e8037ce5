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

//go:generate go tool decogen --with recover,otel,prometheus,log,hooks,validate,cache,retry,breaker,ratelimit,timeout --values all
type Catalog interface {
	// Product looks a product up.
	//
	//decogen:role read
	//decogen:cache
	Product(ctx context.Context, sku SKU) (Product, error)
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

func (c client) Product(ctx context.Context, sku SKU) (product Product, _ error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.upstream+"/"+url.PathEscape(string(sku)), nil)
	if err != nil {
		return product, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return product, err
	}
	defer response.Body.Close()
	switch response.StatusCode {
	case http.StatusOK:
		err = json.NewDecoder(response.Body).Decode(&product)
	case http.StatusNotFound:
		err = errNotFound
	default:
		err = fmt.Errorf("the upstream answered %s", response.Status)
	}
	return product, err
}
