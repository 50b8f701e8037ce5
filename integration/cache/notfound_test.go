package cache

import (
	"cmp"
	"context"
	"strings"
	"testing"
)

// catalog has one product, "pen", and counts its loads.
type catalog struct{ loads int }

func (c *catalog) Value(_ context.Context, sku string) (Product, error) {
	if c.loads++; sku != "pen" {
		return Product{}, nil
	}
	return Product{SKU: sku, Title: "A pen"}, nil
}

func (c *catalog) Defaults(ctx context.Context, sku string) (Product, error) {
	p, err := c.Value(ctx, sku)
	p.Title = cmp.Or(p.Title, "Untitled")
	return p, err
}

func (c *catalog) Pair(ctx context.Context, sku string) (Product, bool) {
	p, _ := c.Value(ctx, sku)
	return p, p.SKU != ""
}

func (c *catalog) Pointer(ctx context.Context, sku string) (*Product, error) {
	p, err := c.Value(ctx, sku)
	return &p, err
}

func (c *catalog) Title(ctx context.Context, sku string) (string, error) {
	p, err := c.Value(ctx, sku)
	return p.Title, err
}

func (c *catalog) Exists(ctx context.Context, sku string) bool {
	_, found := c.Pair(ctx, sku)
	return found
}

func (c *catalog) Tags(ctx context.Context, sku string) ([]string, error) {
	title, err := c.Title(ctx, sku)
	return strings.Fields(title), err
}

func (*catalog) Add(context.Context, Product) error           { return nil }
func (*catalog) Rename(context.Context, string, string) error { return nil }

// Each write is made in another replica, which must tell this one enough.
func TestAZeroResultSaysNotFound(t *testing.T) {
	ctx := t.Context()
	add, rename := func(c Catalog) { _ = c.Add(ctx, Product{Title: "Ink"}) }, func(c Catalog) { _ = c.Rename(ctx, "cup", "A cup") }
	for _, c := range []struct {
		name, sku string
		write     func(Catalog)
		evicted   []string
	}{
		{"a new product may be the missing one", "ink", add, []string{"Defaults", "Exists", "Pair", "Pointer", "Tags", "Title", "Value"}},
		{"any write evicts a struct without an ID", "ink", rename, []string{"Defaults", "Pair", "Value"}},
		{"a new product is not one that was found", "pen", add, nil},
		{"nor is another", "pen", rename, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			backend, reader := &catalog{}, &CatalogWithCache{}
			writer := &CatalogWithCache{Announce: func(_ context.Context, message string) { reader.Apply(message) }}
			cached := reader.Wrap(backend)
			misses := missesOf(&backend.loads, map[string]func(){
				"Value":    func() { _, _ = cached.Value(ctx, c.sku) },
				"Defaults": func() { _, _ = cached.Defaults(ctx, c.sku) },
				"Pair":     func() { cached.Pair(ctx, c.sku) },
				"Pointer":  func() { _, _ = cached.Pointer(ctx, c.sku) },
				"Title":    func() { _, _ = cached.Title(ctx, c.sku) },
				"Exists":   func() { cached.Exists(ctx, c.sku) },
				"Tags":     func() { _, _ = cached.Tags(ctx, c.sku) },
			})
			misses()
			check(t, "loaded again before the write", misses(), nil)
			c.write(writer.Wrap(backend))
			check(t, "loaded again after it", misses(), c.evicted)
		})
	}
}

type zeroRows[V any] struct{ loads int }

func (z *zeroRows[V]) Get(int) (zero V) { z.loads++; return zero }
func (*zeroRows[V]) Put(int, V)         {}

// loadsAroundAWrite returns how often two reads of a zero V load, with a write of another row between them.
func loadsAroundAWrite[V any]() int {
	backend := &zeroRows[V]{}
	rows := new(TableWithCache[int, V]).Wrap(backend)
	rows.Put(2, rows.Get(1))
	rows.Get(1)
	return backend.loads
}

func TestAZeroResultOfATypeParameter(t *testing.T) {
	check(t, "loads of a struct", loadsAroundAWrite[User](), 2)
	check(t, "loads of a nil pointer", loadsAroundAWrite[*User](), 2)
	check(t, "loads of a number", loadsAroundAWrite[int](), 1)
}
