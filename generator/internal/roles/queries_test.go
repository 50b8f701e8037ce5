package roles

import (
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
)

func isSureReadIn(t *testing.T, number int, method string) bool {
	t.Helper()
	edition, _ := model.LookupEdition(number)
	m := assignIn(t, edition, strings.Replace(method, "(ctx", "(ctx context.Context", 1))
	return m.Role == model.Read && m.Sure
}

func TestFiltersAndQueriesAreSureReadsFromEdition3(t *testing.T) {
	for _, method := range []string{
		"ListUsers(ctx, find *FindUser) ([]*User, error)",
		"ListUsers(ctx, opts FindUser) ([]*User, error)",
		"CountUsers(ctx, f *FindUser) (int, error)",
		"SearchUsers(ctx, filter User) ([]User, error)",
		"QueryByID(ctx, id int) (User, error)",
		"QueryByEmail(ctx, email string) (*User, error)",
		"QueryOrdersByUser(ctx, userID string) ([]Order, error)",
		"Query(ctx, filter Filter, page int) ([]User, error)",
		"Query(ctx, query UserQuery) ([]User, error)",
		"QueryUser(ctx, id string) (*User, error)",
		"QueryUsers(ctx) ([]User, error)",
	} {
		if isSureReadIn(t, 2, method) || !isSureReadIn(t, 3, method) {
			t.Errorf("%s: want a sure read in edition 3, and not before", method)
		}
	}
}

// To repeat it was unsafe, so this is a correction and no matter for an edition.
func TestAListThatMayPutThingsUpForSaleIsSureInNoEdition(t *testing.T) {
	for edition := 1; edition <= 3; edition++ {
		if isSureReadIn(t, edition, "ListForSale(ctx, items []*Item) ([]*Item, error)") {
			t.Errorf("it is a sure read in edition %d", edition)
		}
	}
}

func TestWhatLooksLikeAFilterOrAQueryMayWrite(t *testing.T) {
	for _, method := range []string{
		"ListUsers(ctx, users []*User) ([]*User, error)",
		"ListUsers(ctx, finds []FindUser) ([]*User, error)",
		"ListItems(ctx, item *Item) ([]Listing, error)",
		"ListItems(ctx, item *ListItem) ([]ListItem, error)",
		"ListForSale(ctx, items []*Item) ([]*Item, error)",
		"ListForSale(ctx, item *Item) ([]Listing, error)",
		"ListOnShelf(ctx, items ...Item) ([]Item, error)",
		"LoadUsers(ctx, find *FindUser) ([]*User, error)",
		"ListUsersForUpdate(ctx, find *FindUser) ([]*User, error)",
		"Query(ctx, text string) ([]User, error)",
		"Query(ctx, req *QueryRequest) ([]User, error)",
		"Query(ctx, s Statement) ([]User, error)",
		"Query(ctx, q any) ([]User, error)",
		"Query(ctx, filter Filter) ([]Row, error)",
		"Query(ctx, req *Request) (*Response, error)",
		"Query(ctx, filter Filter) error",
		"QueryUsers(ctx, where string, args ...any) ([]User, error)",
		"QueryByName(ctx, name string, args ...any) ([]User, error)",
		"QueryByTenant(ctx, tenant, query string) ([]User, error)",
		"QueryBySQL(ctx, text string) ([]User, error)",
		"QueryByIDForUpdate(ctx, id int) (User, error)",
		"QueryByIDAndLock(ctx, id int) (User, error)",
		"QueryOrCreateByName(ctx, name string) (User, error)",
		"QueryCancelByID(ctx, id int) (bool, error)",
		"QueryNextOrder(ctx) (*Order, error)",
	} {
		if isSureReadIn(t, 3, method) {
			t.Errorf("%s is a sure read", method)
		}
	}
}

func TestAListThatSaysWhatItsArgumentIsForStaysSure(t *testing.T) {
	for _, method := range []string{
		"ListForUser(ctx, u *User) ([]Order, error)",
		"ListForOwner(ctx, u *User) ([]Order, error)",
		"ListForParents(ctx, parents []*Item) ([]*Item, error)",
		"ListAfter(ctx, last *Item) ([]*Item, error)",
		"ListForSale(ctx, sellerID int) ([]Item, error)",
		"ListForSale(ctx, f Filter) ([]Item, error)",
	} {
		if !isSureReadIn(t, 3, method) {
			t.Errorf("%s is no sure read", method)
		}
	}
}
