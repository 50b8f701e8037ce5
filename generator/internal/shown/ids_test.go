package shown_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

// An example is a package with one interface, and what --values ids shows of its first method.
type example struct {
	pkg, iface string // by default app and Store
	methods    string
	types      string
	keys       []string
	edition    int
	filled     string // the paths of the IDs that a call may fill in
	shown      string // paths, apart by spaces
	omitted    string // likewise; checked only if it is set
}

const commonTypes = `
type (
	User    struct{ ID, Name string }
	Team    struct{ ID, Title string }
	Session struct{ ID, UserID string }
)
`

func check(t *testing.T, examples map[string]example) {
	t.Helper()
	root := t.TempDir()
	files := map[string]string{"go.mod": "module example.com/app\n\ngo 1.26\n"}
	var requests []generator.Request
	byPackage := map[string]string{}
	for name, e := range examples {
		if e.pkg == "" {
			e.pkg = "app"
		}
		if e.iface == "" {
			e.iface = "Store"
		}
		dir := fmt.Sprint("p", len(requests))
		files[dir+"/a.go"] = fmt.Sprintf("package %s\ntype %s interface{ %s }\n%s\n%s", e.pkg, e.iface, e.methods, e.types, commonTypes)
		requests = append(requests, generator.Request{
			Dir: filepath.Join(root, dir), Types: []string{e.iface}, Kinds: []string{"log"}, Values: "ids", Keys: e.keys, Edition: e.edition,
		})
		first, _, _ := strings.Cut(e.methods, "(")
		byPackage["example.com/app/"+dir+" "+e.iface+"."+first] = name
	}
	testutil.Write(t, root, files)
	text, err := generator.ExplainJSON(t.Context(), requests...)
	testutil.Must(t, err)
	var methods []struct {
		Package, Method        string
		Shown, Omitted, Filled []string
	}
	testutil.Must(t, json.Unmarshal([]byte(text), &methods))
	for _, m := range methods {
		name, ok := byPackage[m.Package+" "+m.Method]
		if !ok {
			continue
		}
		delete(byPackage, m.Package+" "+m.Method)
		if e := examples[name]; !slices.Equal(m.Shown, strings.Fields(e.shown)) {
			t.Errorf("%s: it shows %q, want %q", name, m.Shown, e.shown)
		} else if e.omitted != "" && !slices.Equal(m.Omitted, strings.Fields(e.omitted)) {
			t.Errorf("%s: it omits %q, want %q", name, m.Omitted, e.omitted)
		} else if !slices.Equal(m.Filled, strings.Fields(e.filled)) {
			t.Errorf("%s: it shows %q once filled in, want %q", name, m.Filled, e.filled)
		}
	}
	if len(byPackage) > 0 {
		t.Errorf("not explained: %v", byPackage)
	}
}

func TestTheIDOfACredentialIsLeftOut(t *testing.T) {
	check(t, map[string]example{
		"an ordinary ID":       {methods: "Get(id string) *User", shown: "id result0.ID"},
		"by the interface":     {iface: "Sessions", methods: "Delete(id string)"},
		"by the package":       {pkg: "session", methods: "Delete(id string)"},
		"by the result":        {methods: "Get(id string) *Session", shown: "result0.UserID"},
		"by a parameter":       {methods: "Put(id string, s Session)", shown: "s.UserID"},
		"by a method like it":  {methods: "Delete(id string); Get(id string) *Session"},
		"by the one that adds": {methods: "Revoke(id string); Create(userID string) *Session"},
		"by the same noun":     {methods: "DeleteRefresh(id string); GetRefresh(id string) RefreshToken", types: "type RefreshToken struct{}"},
		"by a secret name":     {methods: "GetAuthCode(id string) error"},
		"of a named type":      {methods: "Put(s AdminSession)", types: "type ObjectID string; type AdminSession struct{ ID ObjectID }"},
		"that is promoted":     {methods: "List(q Search)", types: "type Search struct{ Session; Limit int }", shown: "q.UserID q.Limit"},
		"in a request":         {iface: "SessionService", methods: "Get(req *GetRequest)", types: "type GetRequest struct{ Id string }"},
		"in a record":          {pkg: "sessions", methods: "Save(r Record)", types: "type Record struct{ ID string }"},
		"behind an alias":      {methods: "Put(v *Visit)", types: "type Visit = Session", shown: "v.UserID"},
		"that is old or new":   {iface: "Sessions", methods: "Rotate(oldID, newID, newUserID string)", shown: "newUserID"},
		"of a code in OAuth":   {pkg: "oauth", methods: "Save(c Code, refreshID string)", types: "type Code struct{ ID, ClientID string }", shown: "c.ClientID"},
		"that looks one up":    {iface: "OIDCStorage", methods: "GetGrant(id string) error"},

		"not a code's elsewhere":             {methods: "GetCode(id string) error", shown: "id"},
		"not a client's in OAuth":            {pkg: "oauth", methods: "GetClient(id string) error", shown: "id"},
		"not an order's new one":             {methods: "Renumber(oldID, newID string)", shown: "oldID newID"},
		"not a user's in a session store":    {iface: "Sessions", methods: "DeleteAll(userID string, u User)", shown: "userID u.ID"},
		"nor one whose type says whose":      {iface: "Sessions", methods: "DeleteAll(id UserID)", types: "type UserID int", shown: "id"},
		"nor one beside a login":             {methods: "Delete(id int); Get(id int) *User; Login(name string) *Session", shown: "id"},
		"nor an order's beside a session":    {methods: "DeleteOrder(s *Session, id int)", shown: "s.UserID id"},
		"nor a user's in a package auth":     {pkg: "auth", methods: "DeleteUser(id int)", shown: "id"},
		"nor a message's in a package email": {pkg: "email", methods: "Resend(id int)", shown: "id"},
	})
}

func TestOnlyAnEnumIsTakenForOne(t *testing.T) {
	put := func(types, shown string) example { return example{methods: "Put(v T)", types: types, shown: shown} }
	check(t, map[string]example{
		"numbered with iota":        put("type T int; const (A T = iota; B)", "v"),
		"numbered by hand":          put("type T uint8; const (A T = 1; B T = 2; C = T(4))", "v"),
		"named after its type":      put("type T = Level; type Level int; const (LevelLow Level = -40; LevelHigh Level = 80)", "v"),
		"of strings":                put(`type T string; const (A T = "a"; B T = "b")`, "v"),
		"only a String method":      put(`type T int; func (T) String() string { return "" }`, ""),
		"units":                     put("type T int; const (Penny T = 1; Pound = 100 * Penny; Grand T = 100000)", ""),
		"bounds":                    put("type T int; const (MinT T = 0; MaxT T = 1)", ""),
		"an amount":                 put("type T struct{ Pay Cents }; type Cents int; const (Free Cents = iota; One)", ""),
		"an amount called Limit":    put("type T struct{ Limit Cents }; type Cents int", ""),
		"an address":                put(`type T struct{ To Email }; type Email string; const (A Email = "a@b"; B Email = "b@b")`, ""),
		"only placeholders":         put("type T = Quota; type Quota int; const (QuotaNone Quota = 0; QuotaDefault Quota = 5000)", ""),
		"a placeholder and a value": put("type T int; const (Unknown T = 0; Shipped T = 1)", "v"),
		"something intimate":        put("type T struct{ MaritalStatus Kind; Pregnant, Active bool }; type Kind int; const (A Kind = iota; B)", "v.Active"),
		"a personal enum":           put("type T struct{ Gender Kind }; type Kind int; const (A Kind = iota; B)", ""),
	})
}

func TestKeys(t *testing.T) {
	keys := []string{"path", "slug", "ref", "key", "version", "file_name", "nothing"}
	with := func(e example) example { e.keys = keys; return e }
	check(t, map[string]example{
		"without keys":       {methods: "Get(path, password string, u User)", shown: "u.ID", omitted: "path"},
		"the last word":      with(example{methods: "Copy(path, sourcePath, href, pathology string, version int)", shown: "path sourcePath version", omitted: "href pathology"}),
		"a field":            with(example{methods: "Get(req *Page)", types: "type Page struct{ Slug *string; Title string }", shown: "req.Slug"}),
		"several words":      with(example{methods: "Get(oldFileName, name string)", shown: "oldFileName"}),
		"no other type":      with(example{methods: "Get(path any, ref float64)"}),
		"no result":          with(example{methods: "Get() (path string, p Page)", types: "type Page struct{ Slug string }"}),
		"no secret":          with(example{methods: "Get(secretPath, apiKey, sessionKey, emailSlug, key string)", shown: "key"}),
		"no secret method's": with(example{methods: "ValidateAPIKey(key string)"}),
		"no session store's": with(example{iface: "SessionStore", methods: "Get(key string)"}),
	})
}

func TestCountsAndPromotedIDs(t *testing.T) {
	check(t, map[string]example{
		"a count":                   {methods: "CountUsers() (int64, error)", shown: "result0"},
		"no count":                  {methods: "CountryOf() int"},
		"no amount":                 {methods: "CountTakings() Cents", types: "type Cents int"},
		"an ID that two have":       {methods: "Put(m Membership)", types: "type Membership struct{ User; *Team }", shown: "m.User.ID m.Team.ID"},
		"but not that of a session": {methods: "Put(l Login)", types: "type Login struct{ User; Session }", shown: "l.UserID l.User.ID"},
	})
}

func TestAParameterMayBeASessionsIDWhateverItsName(t *testing.T) {
	sessions := func(methods, types, shown string) example {
		return example{iface: "SessionStore", methods: methods, types: types, shown: shown}
	}
	check(t, map[string]example{
		"one that is spared":  sessions("DeleteOthers(userID, exceptID, survivorID string)", "", "userID"),
		"in a request":        sessions("Prune(req PruneRequest)", "type PruneRequest struct{ TeamID, SurvivorID string }", "req.TeamID"),
		"by the method":       {methods: "RevokeOtherSessions(userID, survivorID string)", shown: "userID"},
		"not a common thing":  sessions("Attach(cartID string)", "", "cartID"),
		"nor one that is set": sessions("Open(kioskID string); Get() Visit", "type Visit struct{ KioskID string }", "kioskID"),
		"nor a number":        sessions("Open(kioskID int)", "", "kioskID"),
		"nor another store's": {methods: "DeleteOthers(exceptID string)", shown: "exceptID"},
		"nor beside a login":  {methods: "Ship(parcelID string); Login(name string) *Session", shown: "parcelID"},
	})
}

func TestTheIDOfALinkIsLeftOut(t *testing.T) {
	link := "type ShareLink struct{ ID int; UID, PageID string }; type Page struct{}"
	check(t, map[string]example{
		"but not its row's":    {methods: "Resolve(uid string) ShareLink", types: link, shown: "result0.ID result0.PageID"},
		"by a method like it":  {methods: "Revoke(uid string); Resolve(uid string) ShareLink", types: link},
		"not that of its page": {methods: "Delete(id string); Get(id string) Page; Share(id string) ShareLink", types: link, shown: "id"},
	})
}

func TestIntimateFactsAreLeftOutInEveryForm(t *testing.T) {
	patient := func(fields, types string) example {
		types += "; type Kind int; const (A Kind = iota; B); type Patient struct{ Status Kind; " + fields + " }"
		return example{methods: "Put(p Patient)", types: strings.TrimPrefix(types, "; "), keys: []string{"code"}, shown: "p.Status"}
	}
	check(t, map[string]example{
		"a foreign key":       patient("GenderID, RaceID *int", ""),
		"a bool":              patient("HIVPositive bool", ""),
		"a bool, by its type": patient("Answer Smoker", "type Smoker bool"),
		"a count or a length": patient("PregnancyCount int; Allergies []string", ""),
		"a key":               patient("DiagnosisCode string", ""),
		"by its constants":    patient("Group G", "type G int; const (Unknown G = iota; Male; Female)"),
		"by its struct":       patient("Last HIVTest", "type HIVTest struct{ Reactive bool; Result Kind; Code string }"),
		"by its field":        patient("Religion Lookup; Ethnicity struct{ ID int }", "type Lookup struct{ ID int }"),
		"by an outer struct":  patient("Pregnancy struct{ Scan Scan }", "type Scan struct{ Twins bool }"),
		"by an embedded one":  patient("Disability", "type Disability struct{ Severe bool }"),
		"by its method":       {methods: "IsPregnant(id int) bool", shown: "id"},
		"by its request":      {methods: "Do(r HIVInput)", types: "type HIVInput struct{ ID int; Value bool }", shown: "r.ID"},
	})
}

func TestATotalIsACountUnlessItIsAnAmount(t *testing.T) {
	get := func(name, fields, shown string) example {
		return example{methods: "Get(v " + name + ")", types: "type " + name + " struct{ Total int; " + fields + " }", shown: shown}
	}
	check(t, map[string]example{
		"of an order":        get("Order", "ItemCount int", "v.ItemCount"),
		"beside a currency":  get("Summary", "Currency string", ""),
		"of a page":          get("OrderPage", "", "v.Total"),
		"of a job":           get("Progress", "", "v.Total"),
		"that is charged":    {methods: "Charge(userID string, total int)", shown: "userID"},
		"beside the orders":  {methods: "ByUser() (all []Order, total int)", types: "type Order struct{}", shown: "len(all) total"},
		"that Count returns": {iface: "OrderStore", methods: "Count() (total int)", shown: "total"},
	})
}

func TestAKeyDoesNotShowWhatIsPrivate(t *testing.T) {
	with := func(e example) example { e.keys = []string{"number", "mobile_number", "region"}; return e }
	check(t, map[string]example{
		"by its name":   with(example{methods: "Refund(orderNumber, ibanNumber, mobileNumber string)", shown: "orderNumber"}),
		"by its method": with(example{methods: "CloseAccount(number int)"}),
		"by its struct": with(example{
			methods: "Put(o Order)", shown: "o.Number o.Region",
			types: "type Order struct{ Number, Region string; To Address; Card *Card };" +
				"type Address struct{ Region string }; type Card struct{ Number int }",
		}),
	})
}

func inEdition3(examples map[string]example) map[string]example {
	for name, e := range examples {
		e.edition = 3
		examples[name] = e
	}
	return examples
}

func TestASliceShowsItsElementsOnlyIfEachWouldBeShownAsAnID(t *testing.T) {
	check(t, inEdition3(map[string]example{
		"by its name":         {methods: "Delete(ids []int, userIDs []string, TeamIDList []uint32)", shown: "ids userIDs TeamIDList"},
		"by its element":      {methods: "Find(members ...UserID) []UserID", types: "type UserID int", shown: "members userIDs"},
		"by its own type":     {methods: "List() TeamIDs", types: "type TeamIDs []int", shown: "teamIDs"},
		"in a field":          {methods: "List(f Filter)", types: "type Filter struct{ IDs []int }", shown: "f.IDs"},
		"a user's in a store": {iface: "Sessions", methods: "DeleteAll(userIDs []string)", shown: "userIDs"},

		"not other values":     {methods: "Put(names []string, users []User, bids []int)", shown: "len(names) len(users) len(bids)"},
		"nor bytes":            {methods: "Get(id []byte, ids [][]byte)", shown: "len(id) len(ids)"},
		"nor pointers":         {methods: "Get(ids []*int)", shown: "len(ids)"},
		"nor keys":             {methods: "Get(paths []string)", keys: []string{"path"}, shown: "len(paths)"},
		"nor sessions":         {methods: "Drop(sessionIDs []string)", shown: "len(sessionIDs)"},
		"nor by the interface": {iface: "Sessions", methods: "Drop(ids, exceptIDs []string)", shown: "len(ids) len(exceptIDs)"},
		"nor by the element":   {methods: "Drop(ids []SessionID)", types: "type SessionID string", shown: "len(ids)"},
		"nor by the slice":     {methods: "Drop(ids SessionIDs)", types: "type SessionIDs []string", shown: "len(ids)"},
		"nor by the method":    {methods: "RevokeTokens(ids []string)", shown: "len(ids)"},
		"nor share links":      {methods: "Drop(shareIDs, taxIDs []string)", shown: "len(shareIDs) len(taxIDs)"},
		"nor intimate facts":   {methods: "Put(religionIDs []int)"},
		"nor secrets":          {methods: "Drop(tokens []Token)", types: "type Token string"},
	}))
}

func TestWhichIDACallMayFillIn(t *testing.T) {
	check(t, inEdition3(map[string]example{
		"its own":  {methods: "Create(u *User) error", shown: "u.ID", filled: "u.ID"},
		"ID first": {methods: "Add(m *Memo)", types: "type Memo struct{ UID, ID int }", shown: "m.UID m.ID", filled: "m.ID"},
		"by type":  {methods: "Add(m *Memo)", types: "type Memo struct{ UID, MemoID int }", shown: "m.UID m.MemoID", filled: "m.MemoID"},

		"not another's":                 {methods: "Add(m *Memo)", types: "type Memo struct{ UserID int }", shown: "m.UserID"},
		"nor a copy's":                  {methods: "Create(u User) error", shown: "u.ID"},
		"nor in a slice":                {methods: "Create(users []*User) error", shown: "len(users)"},
		"nor a private":                 {methods: "Create(s *Session) error", shown: "s.UserID"},
		"nor in a read":                 {methods: "CountFriends(u *User) int", shown: "u.ID result0"},
		"nor a request's":               {methods: "Ban(r *BanRequest)", types: "type BanRequest struct{ ID int }", shown: "r.ID"},
		"nor if returned":               {methods: "Create(u *User) User", shown: "u.ID user.ID"},
		"nor under a key that is taken": {methods: "Create(team *User) *Team", shown: "team.ID team.ID"},
	}))
}
