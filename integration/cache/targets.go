// Package cache holds the targets on which eviction by key, expiry and replicas are tested.
package cache

import (
	"context"
	"database/sql"
	"errors"
	"net/netip"
	"time"

	"github.com/google/uuid"
)

// ErrNotFound is declared a signal.
var ErrNotFound = errors.New("not found")

// A User is what Users holds. Each write raises its Version.
type User struct {
	ID      int
	Email   string
	Version int
	Reader  string // the tenant for whom it was loaded
}

// Users has a cached method and a write for each way of naming an entity, and two sorts
// of transaction.
//
//go:generate go tool decogen --with cache --signal ErrNotFound --follow Tx
type Users interface {
	//decogen:cache
	//decogen:entity user=id
	Get(ctx context.Context, id int) (*User, error)
	//decogen:cache
	//decogen:entity user=result0.ID
	GetByEmail(ctx context.Context, email string) (*User, error)
	//decogen:cache
	//decogen:entity user=ids
	GetPair(ctx context.Context, ids [2]int) ([]User, error)
	//decogen:cache
	List(ctx context.Context) ([]User, error)

	//decogen:invalidate
	//decogen:entity user=u.ID
	Update(ctx context.Context, u *User) error
	//decogen:invalidate
	//decogen:entity user=users.ID
	UpdateMany(ctx context.Context, users ...*User) error
	//decogen:invalidate
	//decogen:entity user=id
	Touch(ctx context.Context, email string) (id int, err error)
	//decogen:invalidate
	Import(ctx context.Context, users []User) error

	InTx(ctx context.Context, fn func(ctx context.Context) error) error
	Begin(ctx context.Context) (Tx, error)
}

// A Tx gets the entity of its Update from that of Users.
type Tx interface {
	Update(ctx context.Context, user *User) error
	Commit() error
	Rollback() error
}

// Accounts is the least that the benchmarks need.
//
//go:generate go tool decogen --with cache --cache Get --invalidate Update --entity user=id,user=Update.u.ID
type Accounts interface {
	Get(ctx context.Context, id int) (*User, error)
	Update(ctx context.Context, u *User) error
}

// An Order has entities of several types, behind pointers and slices.
type Order struct {
	ID       uuid.UUID
	Customer *Customer
	Items    []*Item
}

// A Customer's name is a string of a defined type.
type Customer struct{ Name *Name }

// A Name is any bytes.
type Name string

// An Item is a line of an Order.
type Item struct{ SKU uint64 }

// A Refusal is an error of a concrete type.
type Refusal struct{ Cause error }

func (r *Refusal) Error() string { return r.Cause.Error() }
func (r *Refusal) Unwrap() error { return r.Cause }

// Shop has several entities, and results of other shapes.
//
//go:generate go tool decogen --with cache --signal ErrNotFound --cache Order,Stock,Balance,Signal,Latest,Visits --invalidate Place,Reprice,Block
type Shop interface {
	//decogen:entity order=id
	Order(ctx context.Context, id uuid.UUID) (Order, *Refusal)
	//decogen:entity stock_item=skus
	Stock(skus ...uint64) (total int, known bool)
	//decogen:entity customer=name
	Balance(name Name) int
	//decogen:entity customer=name order=result0.ID
	Latest(name Name) Order
	//decogen:entity client=addr day=day
	Visits(addr netip.Addr, day time.Time) int
	// Signal's own TTL cannot be called SignalTTL.
	Signal() int

	//decogen:entity order=o.ID customer=o.Customer.Name stock_item=o.Items.SKU
	Place(o *Order)
	//decogen:entity stock_item=item.SKU order=result0
	Reprice(item *Item) []uuid.UUID
	//decogen:entity client=addr day=day
	Block(addr netip.Addr, day time.Time)
}

// A Reply may say that its call has failed.
type Reply struct {
	ID  int
	Err error
}

// ReplyError is the failure in a Reply.
func ReplyError(r Reply) error { return r.Err }

// Gateway fails by its results.
//
//go:generate go tool decogen --with cache --fails ReplyError --signal ErrNotFound --cache Get --invalidate Create --entity item=Get.id,item=Create.result0.ID
type Gateway interface {
	Get(id int) Reply
	Create() Reply
}

// Table has an entity whose type is known only at run time.
//
//go:generate go tool decogen --with cache --cache Get --invalidate Put --entity row=id
type Table[K comparable, V any] interface {
	Get(id K) V
	Put(id K, value V)
}

// A Period has times in every place where a key can have one.
type Period struct {
	time.Time
	Ends     [2]time.Time
	Reviewed sql.NullTime
	created  time.Time
}

// PeriodAt returns a Period whose times are all made by at.
func PeriodAt(at func() time.Time) Period {
	return Period{at(), [2]time.Time{at(), at()}, sql.NullTime{Time: at(), Valid: true}, at()}
}

// Rates has times in its keys.
//
//go:generate go tool decogen --with cache --cache *
type Rates interface {
	On(currency string, day time.Time) time.Time
	During(period Period) time.Time
}
