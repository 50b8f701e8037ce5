package scaffold

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/builtin"
)

// A decogen.Work is merged with its like, and is told how the transaction has ended. Only the
// cache postpones one, so the scaffold does not export the way to do that.
func init() {
	builtin.PostponeWork = func(m builtin.Method, work Code) Code {
		return m.(*Method).postpone("PostponeWork", func() Code { return work })
	}
}
