package keys

import "context"

type (
	Account struct{ ID int }
	Handle  struct{ id int }
	TxID    int
	Querier interface{ Exec(query string) error }
	Session interface{ User() string }
	Handler interface{ Handle(row int) error }
	Request struct {
		Tx   Tx
		Page int
	}
	Option   func(*settings)
	settings struct{ tx Tx }

	Tx interface {
		Querier
		Commit() error
		Rollback() error
	}
)

// database is all the interfaces but Tx.
type database struct{ id int }

func (*database) Exec(string) error { return nil }
func (*database) User() string      { return "" }
func (*database) Handle(int) error  { return nil }

type transaction struct{ database }

func (*transaction) Commit() error   { return nil }
func (*transaction) Rollback() error { return nil }

type requestKey struct{}

// samples have at least two values for each type that a parameter, or its elements, may have.
var samples = []any{
	"a", "b", TxID(1), TxID(2), Account{1}, Account{2}, &Account{1}, &Account{2}, &Handle{1}, &Handle{2},
	&database{1}, &database{2}, &transaction{database{3}}, &transaction{database{4}},
	Request{Page: 1}, Request{Page: 2}, &Request{Page: 1}, &Request{Page: 2}, &Request{Tx: &transaction{}},
	Option(func(*settings) {}), Option(func(s *settings) { s.tx = nil }),
	map[string]Tx{"a": nil}, map[string]Tx{"b": nil},
	context.WithValue(context.Background(), requestKey{}, 1), context.WithValue(context.Background(), requestKey{}, 2),
}

// A store is one of the random interfaces.
type store struct {
	methods  string
	base     any
	newCache func() any
}

var (
	stores []store
	loads  int
)

func fresh() int { loads++; return loads }
