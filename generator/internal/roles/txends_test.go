package roles

import (
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
)

func TestWhatEndsATransactionHasTheRoleEnd(t *testing.T) {
	const beginWithAString = "Begin(ctx) (string, error); Commit(ctx, id string) error"
	for methods, isEnd := range map[string]bool{
		"CommitTx(ctx, tx Tx) error":                                              true,
		"RollbackTransaction(ctx, tx Tx, cause string) error":                     true,
		"EndTx(ctx, tx Tx, err error) error":                                      true,
		"Discard(ctx, tx Tx)":                                                     true,
		"Rollback(ctx, db Querier) error":                                         true,
		"Rollback(ctx, q *Query) error":                                           true,
		"Rollback(ctx, id TxID) error; " + beginWithAnID:                          true,
		"CancelTx(ctx, id TxID) error; " + beginWithAnID:                          true,
		"Release(ctx, id TxID) error; " + beginWithAnID:                           true,
		"AbortTransaction(ctx, in *Input) error; " + beginWithAnID:                true,
		"Rollback(ctx, id string) error; " + beginWithAString:                     true,
		"Cancel(ctx, id TxID, order int) error; " + beginWithAnID:                 false,
		"Cancel(ctx, order string) error; " + beginWithAString:                    false,
		"Finish(ctx, db Querier, job int) error":                                  false,
		"Close(ctx, db Querier) error":                                            false,
		"Rollback(ctx, release string) error":                                     false,
		"CancelTransaction(ctx, payment string) error":                            false,
		"Commit(ctx, message string) error; Begin(ctx) (Tx, error)":               false,
		"Rollback(ctx, name string) error; Begin() error; Commit() error":         false,
		"Rollback(ctx, release string) error; InTx(ctx, fn func(Tx) error) error": false,
	} {
		m := trace(t, methods)
		if (m.Role == model.End) != isEnd || (m.Ending != nil) != isEnd {
			t.Errorf("%s: the role is %s and the ending %v", methods, m.Role, m.Ending)
		}
	}
}

func TestABeginStaysWhereItsEndGoes(t *testing.T) {
	target := traceAll(t, "Begin(ctx) (string, error); Commit(ctx, id string) error", model.LatestEdition())
	for _, m := range target.Methods {
		if !m.Stays {
			t.Errorf("%s may go to another implementation", m.Name)
		}
	}
}

func TestATransactionThatIsLeftOpenOutlivesItsBegin(t *testing.T) {
	for methods, outlives := range map[string]bool{
		"Begin(ctx) error; Commit() error; Rollback() error":                    true,
		"Begin(ctx) (depth int, err error); Commit(ctx) error":                  true,
		"StartTransaction(ctx) (string, error); Rollback(ctx, id string) error": true,
		beginWithAnID: true,
		"Begin() error; Commit() error; Rollback() error":  false,
		"InTx(ctx, fn func(context.Context) error) error":  false,
		"BeginCheckout(ctx, item *Item) (Querier, error)":  false,
		"StartTransaction(ctx, item *Item) (*Item, error)": false,
	} {
		target := traceAll(t, methods, model.LatestEdition())
		Finish(target, target)
		for _, m := range target.Methods {
			if want := outlives && strings.HasPrefix(methods, m.Name+"("); (m.Outlives != nil) != want {
				t.Errorf("%s: what outlives %s is %q", methods, m.Name, m.Outlives)
			}
		}
	}
}
