package cache

import "context"

// A Product is known by its SKU, which the store picks.
type Product struct {
	SKU   string
	Title string
}

// Catalog says "not found" without an error in each way that it can. Add is given a product that
// has no SKU yet, and Rename one that has.
//
//go:generate go tool decogen --with cache --cache * --invalidate Add,Rename --entity product=sku,product=p.SKU
type Catalog interface {
	Value(ctx context.Context, sku string) (Product, error)
	Defaults(ctx context.Context, sku string) (Product, error)
	Pair(ctx context.Context, sku string) (Product, bool)
	Pointer(ctx context.Context, sku string) (*Product, error)
	Title(ctx context.Context, sku string) (string, error)
	Exists(ctx context.Context, sku string) bool
	Tags(ctx context.Context, sku string) ([]string, error)

	Add(ctx context.Context, p Product) error
	Rename(ctx context.Context, sku, title string) error
}
