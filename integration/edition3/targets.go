// Package edition3 runs the output of edition 3, where it differs from that of edition 2.
package edition3

import (
	"context"
	"errors"
	"io"
	"net/url"

	"github.com/google/uuid"
)

// ErrNotFound is a signal.
var ErrNotFound = errors.New("not found")

// The values of the targets.
type (
	User struct {
		ID       int
		Email    string
		Password string
		TeamID   *int
		Manager  *Manager
		RoleIDs  []int
		Tags     []string
	}
	Manager struct{ ID int }
	Entry   struct{ ID uuid.UUID }
	Session struct{ ID, UserID string }
	Token   string
	// A Base is embedded by pointer, so that the ID of a Note may lie behind nil.
	Base struct{ ID uint }
	Note struct{ *Base }
	// A Draft has an ID that is nil until it is saved.
	Draft struct{ ID *string }
	// A Page is generic.
	Page[T any] struct {
		Items []T
		Total int
	}
)

// Users has a method for each way in which edition 3 shows a value.
//
//go:generate go tool decogen --edition 3 --strict --with log,hooks,tree --signal ErrNotFound
//go:generate go tool decogen --type Users --name Old --out old_decogen.go --edition 2 --with log --signal ErrNotFound
//go:generate go tool decogen --type Users --name Whole --out whole_decogen.go --edition 3 --with log,hooks --values all
type Users interface {
	Get(ctx context.Context, id int) (*User, error)
	GetEntry(ctx context.Context, id uuid.UUID) (Entry, error)
	GetLastID(ctx context.Context) (uuid.UUID, error)
	List(ctx context.Context) ([]*User, error)
	Search(ctx context.Context) (Page[User], error)
	Compare(ctx context.Context) (*User, *User, error)
	Export(ctx context.Context, w io.Writer) (n int, last *User, err error)

	Delete(ctx context.Context, ids ...int) error
	DeleteEntries(ctx context.Context, ids []uuid.UUID) error
	DeleteOrders(ctx context.Context, orderIDs []string) error
	Revoke(ctx context.Context, sessionIDs []string) error

	Create(ctx context.Context, u *User) error
	Save(ctx context.Context, entry *Entry, note *Note, draft *Draft) error
	Register(ctx context.Context, user *User) (*User, error)
	AddSession(ctx context.Context, s *Session) error
	Submit(ctx context.Context, u *User) error
	Check(ctx context.Context, u *User) (bool, error)
}

// Accounts has flags that name results by their keys. Its --reveal token is for the parameter of Tag.
//
//go:generate go tool decogen --edition 3 --with log --values all --reveal token,Demo.token,Sample.result0 --redact Find.user
//go:generate go tool decogen --name Named --out named_decogen.go --edition 3 --with log --values named --show Find.user.Email,Home.result0
type Accounts interface {
	Tag(token string)
	Issue() Token
	Demo() Token
	Sample() Token
	Find(id int) *User
	Home() *url.URL
}

// Counters has writes with each sort of mark for the cache.
//
//go:generate go tool decogen --edition 3 --strict --with cache --cache Get --invalidate Put --entity counter=id --skip cache:Touch
//go:generate go tool decogen --type Counters --name Only --out only_decogen.go --edition 3 --with cache --cache Get --only cache:Get
type Counters interface {
	Get(ctx context.Context, id int) (int, error)
	Put(ctx context.Context, id int) error
	ResetGroup(ctx context.Context, id int) error
	Touch(ctx context.Context, id int) error
	//decogen:skip cache
	Notify(ctx context.Context) error
	CountAll(ctx context.Context) (int, error)
}

// Logins names its result by its type, which is also the name of a parameter.
//
//go:generate go tool decogen --edition 3 --with cache --cache Find,Newest --invalidate Put --entity user=user.ID,user=Find.user.ID
type Logins interface {
	Find(user string) *User
	Newest() *User
	Put(user *User)
}

// Odd has the names and types that the generated code could trip over. It only has to compile.
//
//go:generate go tool decogen --edition 3 --with log,hooks,tree
//go:generate go tool decogen --type Odd --name OddWhole --out oddwhole_decogen.go --edition 3 --with log,hooks,tree --values all
type Odd[T any, ID comparable] interface {
	Create(lacksID *MayBeNew, v *Key, call *Row[T]) *Fault
	Add(row *Row[ID], ids []ID, levelIDs LevelIDs)
	Find(ids ...LevelID) (T, []T, Row[T], LevelIDs, *Fault)
}

// The values of Odd.
type (
	MayBeNew   struct{ ID *uuid.UUID }
	Key        struct{ ID int8 }
	Row[T any] struct {
		ID   string
		Item T
	}
	LevelID  uint64
	LevelIDs []LevelID
	Fault    struct{}
)

func (*Fault) Error() string { return "fault" }
