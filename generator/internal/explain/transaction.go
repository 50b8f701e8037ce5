package explain

import (
	"strings"

	"github.com/decogen/decogen/generator/model"
)

// A Transaction says how the transaction that a method begins reaches other calls.
type Transaction struct {
	Travels []model.Route `json:"travels"`
	Lost    string        `json:"lost,omitempty"` // why it cannot be followed
}

func transactionOf(m *model.Method) *Transaction {
	if m.Begins == nil {
		return nil
	}
	return &Transaction{Travels: append([]model.Route{}, m.Begins.Routes...), Lost: m.Begins.Lost}
}

// String says it for people. It returns "" if t is nil.
func (t *Transaction) String() string {
	switch {
	case t == nil:
		return ""
	case t.Lost != "":
		return "a transaction that cannot be followed: " + t.Lost
	}
	var ways []string
	for _, route := range t.Travels {
		if route == model.ByConnection {
			ways = append(ways, "by the connection")
		} else {
			ways = append(ways, "by a "+string(route))
		}
	}
	return "a transaction that travels " + strings.Join(ways, " and ")
}
