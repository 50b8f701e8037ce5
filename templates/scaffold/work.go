package scaffold

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/builtin"
	"github.com/decogen/decogen/templates/internal/code"
)

func init() {
	builtin.PostponeWork = func(m builtin.Method, work Code) Code { return m.(*Method).postponeWork(work) }
}

// postponeWork is [Method.Postpone] for a decogen.Work, which is merged with its like and is
// told how the transaction has ended.
func (m *Method) postponeWork(work Code) Code {
	if m.Postpone(func() Code { return Null() }) == nil {
		return nil
	}
	inside := m.Inside()
	postpone := m.d.scope().Dot("PostponeWork").Call(append([]Code{m.Ctx(), work}, m.txValues()...)...)
	if code.Text(inside) == "true" {
		return postpone
	}
	return code.All(Parens(inside), postpone)
}
