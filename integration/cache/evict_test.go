package cache

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
)

// writes lists each sort of write, with what it must evict and no more.
var writes = []struct {
	name    string
	write   func(context.Context, *fixture)
	evicted []string
}{
	{"a field of an argument", func(ctx context.Context, f *fixture) { _ = f.users.Update(ctx, &User{ID: 1}) }, aboutUserOne},
	{"a user that is not cached", func(ctx context.Context, f *fixture) { _ = f.users.Update(ctx, &User{ID: 7}) }, aboutNoUser},
	{"a nil argument", func(ctx context.Context, f *fixture) { _ = f.users.Update(ctx, nil) }, everything},
	{"a slice", func(ctx context.Context, f *fixture) { _ = f.users.UpdateMany(ctx, &User{ID: 7}, &User{ID: 2}) }, aboutUserTwo},
	{"an empty slice", func(ctx context.Context, f *fixture) { _ = f.users.UpdateMany(ctx) }, aboutNoUser},
	{"a nil in a slice", func(ctx context.Context, f *fixture) { _ = f.users.UpdateMany(ctx, &User{ID: 7}, nil) }, everything},
	{"a result", func(ctx context.Context, f *fixture) { _, _ = f.users.Touch(ctx, "1") }, aboutUserOne},
	{"no entity", func(ctx context.Context, f *fixture) { _ = f.users.Import(ctx, nil) }, everything},
	{"Forget", func(_ context.Context, f *fixture) { f.ForgetUser(2) }, aboutUserTwo},
	{"Clear", func(_ context.Context, f *fixture) { f.Clear() }, everything},
	{"an ID that the call changes", func(ctx context.Context, f *fixture) {
		user := &User{ID: 1}
		f.backend.duringWrite = func() error { user.ID = 3; return nil }
		_ = f.users.Update(ctx, user)
	}, []string{"Get 1", "GetByEmail 1", "GetPair", "List"}},
	{"a failure", func(ctx context.Context, f *fixture) {
		f.backend.duringWrite = func() error { return errBroken }
		_ = f.users.Update(ctx, &User{ID: 1})
	}, aboutUserOne},
	{"the result of a failure", func(ctx context.Context, f *fixture) {
		f.backend.duringWrite = func() error { return errBroken }
		_, _ = f.users.Touch(ctx, "1")
	}, everything},
	{"a panic", func(ctx context.Context, f *fixture) {
		defer func() { _ = recover() }()
		f.backend.duringWrite = func() error { panic(errBroken) }
		_ = f.users.Update(ctx, &User{ID: 1})
	}, aboutUserOne},
	{"the result of a panic", func(ctx context.Context, f *fixture) {
		defer func() { _ = recover() }()
		f.backend.duringWrite = func() error { panic(errBroken) }
		_, _ = f.users.Touch(ctx, "1")
	}, everything},
}

func TestWhatAWriteEvicts(t *testing.T) {
	for _, c := range writes {
		t.Run(c.name, func(t *testing.T) {
			f := warm(t)
			c.write(t.Context(), f)
			check(t, "entries left", f.Stats().Entries, len(everything)-len(c.evicted))
			check(t, "loaded again", f.readAll(t.Context()), c.evicted)
		})
	}
}

type tenantKey struct{}

func TestAWriteEvictsInEveryScopeAndDecorator(t *testing.T) {
	f := newFixture(&UsersWithCache{Scope: func(ctx context.Context) string { return ctx.Value(tenantKey{}).(string) }})
	second := newFixture(f.UsersWithCache)
	north, south := context.WithValue(t.Context(), tenantKey{}, "north"), context.WithValue(t.Context(), tenantKey{}, "south")
	f.readAll(north)
	check(t, "the first loads of another tenant", f.readAll(south), everything)
	second.readAll(south)

	_ = f.users.Update(north, &User{ID: 1})
	check(t, "the writer's tenant", f.readAll(north), aboutUserOne)
	check(t, "another tenant", f.readAll(south), aboutUserOne)
	check(t, "another decorator with the same options", second.readAll(south), aboutUserOne)
}

func TestEveryWriteEvictsANilResult(t *testing.T) {
	f := newFixture(&UsersWithCache{})
	read := func() []string {
		_, _ = f.users.Get(t.Context(), nilUser)
		_, _ = f.users.GetByEmail(t.Context(), "50")
		return f.backend.takeLoads()
	}
	read()
	check(t, "loads before a write", read(), nil)
	f.ForgetUser(1)
	check(t, "loads after it", read(), []string{"Get 50", "GetByEmail 50"})
}

// shop counts its loads. The latest order of "ann" is annsOrder, and nobody else has one.
type shop struct {
	loads    int
	repriced []uuid.UUID
}

var annsOrder, otherOrder = uuid.UUID{1}, uuid.UUID{2}

func (s *shop) Order(_ context.Context, id uuid.UUID) (Order, *Refusal) {
	if s.loads++; id != annsOrder {
		return Order{}, &Refusal{Cause: ErrNotFound}
	}
	return Order{ID: id}, nil
}

func (s *shop) Latest(name Name) Order {
	if s.loads++; name != "ann" {
		return Order{}
	}
	return Order{ID: annsOrder}
}

func (s *shop) Stock(...uint64) (int, bool)      { s.loads++; return 1, true }
func (s *shop) Balance(Name) int                 { s.loads++; return 1 }
func (s *shop) Visits(netip.Addr, time.Time) int { s.loads++; return 1 }
func (s *shop) Signal() int                      { s.loads++; return 1 }
func (s *shop) Place(*Order)                     {}
func (s *shop) Reprice(*Item) []uuid.UUID        { return s.repriced }
func (s *shop) Block(netip.Addr, time.Time)      {}

func shopOptions() *ShopWithCache {
	return &ShopWithCache{StockKey: func(skus ...uint64) string { return fmt.Sprint(skus) }}
}

// Each write is made in one replica, so that the entity also has to survive a message.
func TestEntitiesOfOtherTypes(t *testing.T) {
	const hugeSKU, oddName = uint64(1<<64 - 1), Name("\xff\x00\"é")
	home, elsewhere := netip.MustParseAddr("::1"), netip.MustParseAddr("127.0.0.2")
	noon := time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	order := func(id uuid.UUID, name Name, sku uint64) *Order {
		return &Order{ID: id, Customer: &Customer{Name: &name}, Items: []*Item{{SKU: 99}, {SKU: sku}}}
	}
	all := []string{"Balance", "Latest", "Latest of nobody", "Order", "Stock", "Visits"}
	for _, c := range []struct {
		name    string
		write   func(Shop, *ShopWithCache)
		evicted []string // beside "Latest of nobody", which is about no entity
	}{
		{"none that is cached", func(s Shop, _ *ShopWithCache) { s.Place(order(otherOrder, "bob", 9)) }, nil},
		{"a UUID", func(s Shop, _ *ShopWithCache) { s.Place(order(annsOrder, "bob", 9)) }, []string{"Latest", "Order"}},
		{"the argument of a read that has a result too", func(s Shop, _ *ShopWithCache) { s.Place(order(otherOrder, "ann", 9)) }, []string{"Latest"}},
		{"a string that is not text", func(s Shop, _ *ShopWithCache) { s.Place(order(otherOrder, oddName, 9)) }, []string{"Balance"}},
		{"the largest integer", func(s Shop, _ *ShopWithCache) { s.Place(order(otherOrder, "bob", hugeSKU)) }, []string{"Stock"}},
		{"the same value of another entity", func(_ Shop, o *ShopWithCache) { o.ForgetCustomer("5") }, nil},
		{"Forget", func(_ Shop, o *ShopWithCache) { o.ForgetStockItem(5) }, []string{"Stock"}},
		{"an argument and a slice result", func(s Shop, _ *ShopWithCache) { s.Reprice(&Item{SKU: 5}) }, []string{"Latest", "Order", "Stock"}},
		{"an address", func(s Shop, _ *ShopWithCache) { s.Block(home, time.Time{}) }, []string{"Visits"}},
		{"an instant in another zone", func(s Shop, _ *ShopWithCache) { s.Block(elsewhere, noon.In(time.FixedZone("", 3600))) }, []string{"Visits"}},
		{"a nil on the way", func(s Shop, _ *ShopWithCache) { s.Place(&Order{}) }, all},
		{"a nil at the end", func(s Shop, _ *ShopWithCache) { s.Place(&Order{Customer: &Customer{}}) }, all},
	} {
		t.Run(c.name, func(t *testing.T) {
			backend, reader, writer := &shop{repriced: []uuid.UUID{otherOrder, annsOrder}}, shopOptions(), shopOptions()
			writer.Announce = func(_ context.Context, message string) { reader.Apply(message) }
			s := reader.Wrap(backend)
			misses := missesOf(&backend.loads, map[string]func(){
				"Order":            func() { _, _ = s.Order(t.Context(), annsOrder) },
				"Stock":            func() { s.Stock(5, hugeSKU) },
				"Balance":          func() { s.Balance(oddName) },
				"Latest":           func() { s.Latest("ann") },
				"Latest of nobody": func() { s.Latest("nobody") },
				"Visits":           func() { s.Visits(home, noon) },
			})
			misses()
			c.write(writer.Wrap(backend), writer)
			want := slices.Compact(slices.Sorted(slices.Values(append(c.evicted, "Latest of nobody"))))
			check(t, "loaded again", misses(), want)
		})
	}
}

type table[K comparable] struct{ loads int }

func (t *table[K]) Get(K) int  { t.loads++; return 0 }
func (t *table[K]) Put(K, int) {}

// evictedByPut returns which of two rows a write of the first evicts.
func evictedByPut[K comparable](written, other K) []string {
	backend := &table[K]{}
	rows := new(TableWithCache[K, int]).Wrap(backend)
	misses := missesOf(&backend.loads, map[string]func(){"written": func() { rows.Get(written) }, "other": func() { rows.Get(other) }})
	misses()
	rows.Put(written, 0)
	return misses()
}

// A brittle has no text for its zero value.
type brittle struct{ text *string }

func (b brittle) String() string { return *b.text }

func TestAnEntityThatIsATypeParameter(t *testing.T) {
	one, both := []string{"written"}, []string{"other", "written"}
	check(t, "a negative integer", evictedByPut[int8](-1, 1), one)
	check(t, "an unsigned integer", evictedByPut[uint](1, 2), one)
	check(t, "a string", evictedByPut[Name]("a", "b"), one)
	check(t, "a UUID", evictedByPut(annsOrder, otherOrder), one)
	check(t, "a type without text", evictedByPut([2]int{1}, [2]int{2}), both)
	check(t, "a String method that panics", evictedByPut(brittle{}, brittle{new(string)}), both)
}
