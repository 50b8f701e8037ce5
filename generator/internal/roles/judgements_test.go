package roles

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator/model"
)

// These lists say what users can expect, whichever rules bring it about. Each line is a
// method, and after semicolons the other methods of its receiver. ctx is a context.
var judgements = map[string]string{
	"sure read": `
		Get(ctx, id int) (*User, error)
		GetUser(id int) (*User, error)
		BatchGetItem(ctx, in *Request, opts ...func(*Filter)) (*Response, error)
		GetOrDefault(ctx, key string) (string, error)
		GetUploadURL(ctx, id int) (string, error)
		GetPullRequest(ctx, number int) (*Item, error)
		GetMessage(ctx, id int) (*Message, error)
		GetTokenByID(ctx, id int) (*Secret, error)
		GetByUpdateTime(ctx, since time.Time) ([]User, error)
		GetByNameAndTag(ctx, name, tag string) (*Repo, error)
		GetByNameAndTag(context.Context, string, string) (*Repo, error)
		GetRepoByNameAndTag(ctx, arg KeyParams) (Repo, error)
		FindByLoginOrEmail(ctx, text string) (*User, error)
		FindByUserAndSession(ctx, userID, sessionID int) (*Item, error)
		DescribeInstances(ctx, in *Request) (*Response, error)
		QueryByID(ctx, id int) (User, error)
		LookupHost(ctx, host string) ([]string, error)
		Stat(ctx, path string) (*Report, error)
		Read(ctx, id string) ([]byte, error)
		FetchUser(ctx, id int) (*User, error)
		Load(ctx, key string) (Item, bool, error)
		List(ctx, filter Filter) (*UserPage, error)
		ListAndCount(ctx, filter Filter) ([]User, int, error)
		ListOpenIssues(ctx, repo *Repo) ([]Item, error)
		ListObjectsV2(ctx, in *Request) (*Response, error)
		ListForUser(ctx, id int) ([]Order, error)
		Search(ctx, text string) (*Response, error)
		Count(ctx) (int64, error)
		CountUnread(ctx, user int) (int, error)
		CountByStatus(ctx) (map[string]int, error)
		Exists(ctx, id int) (bool, error)
		IsMember(ctx, org, user int) (bool, error)
		BySlug(ctx, slug string) (*Order, error)
		UserByID(ctx, id int) (*User, error)
		OrdersByUser(ctx, id int) ([]Order, error)
		SecretFind(repo *Repo, name string) (*Secret, error)
		OrgSecretFind(org int64, name string) (*Secret, error)
		OrgSecretList(org int64) ([]*Secret, error)
		UserFindByEmail(ctx, email string) (*User, error)
		RepoList(user *User) ([]*Repo, error)
		RepoListLatest(user *User) ([]*Repo, error)
		WorkflowGetTree(ctx, id int) ([]Item, error)
		TagList(ctx) ([]Tag, error)
		PipelineCount() (int, error)
		GadgetCount(ctx) (int, error); GadgetCreate(ctx, g *Gadget) error
		LoadOrder(ctx, id int) (*Order, error)
		LoadHistory(ctx, id int) ([]Item, error)
		GetTicket(ctx, ticketID int) (*Item, error)
		GetTicket(ctx, id int) (*Item, error); CreateTicket(ctx, t *Item) error
		FindReservation(ctx, guest string) (*Reservation, error)
		GetCountryCode(ctx, name string) (string, error)
		GetQuote(ctx, currency string, amount int) (*Item, error)
		FindByAmount(ctx, amount int) ([]Payment, error)
		GetRoute(ctx, origin, destination string) (*Item, error)
		GetPending(ctx) ([]Order, error)
		IsAllowed(ctx, user, action string) (bool, error)
		XRead(ctx, a *Request) *Response
		GetLogEvents(ctx, logGroup, logStream string) (*Response, error)
		GetLag(ctx, topic, consumerGroup string) (int, error)
		GetTopic(ctx, topic, group string) (*Item, error)
		ListMessages(ctx, topic, consumerGroup string) ([]Message, error)
		BucketExists(ctx, name string) (bool, error)`,
	"read": `
		Payment(ctx, id string) (*Payment, error)
		SelectSeat(ctx, seat string) (*Order, error)
		MatchOrder(ctx, order *Order) (*Order, error)
		Status(ctx, id int) error
		Get(ctx, key string, into any) error
		Get(ctx) (*Item, error); Done(item *Item)
		Get(ctx, name string, create bool) (*User, error)
		Get(ctx, name string) (Delivery, error)
		GetJob(ctx, workerID string) (*Item, error); Ack(ctx, id int) error
		GetMessages(ctx, limit int) ([]Message, error)
		GetAccessToken(ctx, code string) (string, error)
		GetUniqueName(ctx) (string, error)
		GetWithLock(ctx, id int) (*Order, error)
		GetForUpdateByID(ctx, id int) (*Order, error)
		GetByIDAndTouch(ctx, id int) (*Order, error)
		GetIfAbsent(ctx, key string, value Item) (Item, error)
		TryGetLock(ctx, name string) (bool, error)
		FindNextJob(ctx) (*Item, error)
		FetchEvents(ctx, topic string) ([]Item, error)
		ReadAll(ctx, user int) (int, error)
		ReadReceiptCreate(ctx, id int) (*Item, error)
		ReadReceiptSend(ctx, id int) (*Item, error)
		LoadUsers(ctx, users []User) (*Report, error)
		ListForSale(ctx, o *Order) error
		ListForSale(ctx, o *Order) (*Listing, error)
		ListItem(ctx, item Item) (Listing, error)
		ListItems(ctx, items []Item) ([]Listing, error)
		ListCreate(ctx, name string) ([]Item, error)
		ListAdd(ctx, id int, item Item) ([]Item, error)
		SearchIndexUpdate(ctx, id int) (*Response, error)
		CountVisit(ctx, id int) error
		CountVisit(ctx, id int) (int, error)
		ReadNotification(ctx, id int) (*Message, error)
		LoadBalancerResize(ctx, id int) (*Item, error)
		GetInvoiceNumber(ctx) (int, error)
		GetOneTimePassword(ctx, user int) (string, error)
		GetByIDLocked(ctx, id int) (*Order, error)
		GetByIDAndBan(ctx, id int, banReason string) (*User, error)
		GetTask(ctx, workerName string) (*Item, error)
		LoadVan(ctx, id int, parcels []string) (*Report, error)
		LoadVan(ctx, in *Request) (*Response, error)
		GetAdvance(ctx, employee int, amountCents int) (*Payment, error)
		FetchArchive(ctx, url, targetDir string) (*Item, error)
		FetchReady(ctx, limit int) ([]Message, error)
		GetAvailable(ctx, consumer string) ([]Item, error)
		GetTicket(ctx, userID int) (*Item, error)
		GetSequence(ctx, sequenceID int) (int, error)
		GetActivationCode(ctx, phone string) (string, error)
		FindTable(ctx, guests int) (*Reservation, error)
		GetWeeklyPrize(ctx, player int) (*Item, error)
		IsDuplicate(ctx, key string) (bool, error)
		ContainerInspect(ctx, id string) (*Report, error)
		DraftByID(ctx, id int) (DraftInfo, error)
		UserHistory(ctx, id int) ([]User, error)
		Branches(ctx, repo *Repo) ([]string, error)
		Region() string`,
	"idempotent": `
		SetList(ctx, id int, items []Item) ([]Item, error)
		EnsureExists(ctx, name string) (bool, error)
		Upsert(ctx, user *User) error
		Put(ctx, key string, value []byte, ttl time.Duration) error`,
	"write": `
		Create(ctx, user *User) error
		GetOrCreate(ctx, name string) (*User, error)
		FindOrInsert(ctx, name string) (*User, error)
		GetAndDelete(ctx, id int) (*User, error)
		FindOneAndUpdate(ctx, filter, update any) (*User, error)
		FindByIDAndUpdate(ctx, id int, update any) (*User, error)
		GetByIDAndLock(ctx, id int) (*Order, error)
		GetByIDAndTag(ctx, id int) (*Order, error)
		LoadOrStore(key, value any) (any, bool)
		LoadAndDelete(key any) (any, bool)
		LoadFixtures(ctx) error
		IncPlayCount(ctx, id int) (int, error)
		UpdateList(ctx, id int) ([]Item, error)
		AddToList(ctx, item Item) ([]Item, error)
		MarkRead(ctx, id int) (*Message, error)
		ResetCount(ctx) (int, error)
		FetchMessage(ctx) (Message, error)
		GetNextID(ctx) (int, error)
		GetNewToken(ctx) (string, error)
		GetLock(ctx, name string) (bool, error)
		IssueRefund(ctx, id int) (bool, error)
		HashPassword(ctx, password string) (string, error)
		ShuffleList(ctx, id int) ([]Item, error)
		ShuffleItemList(ctx, id int) ([]Item, error)
		BumpCount(ctx, id int) (int, error)
		ArchiveSearch(ctx, id int) ([]Item, error)
		LogSearch(ctx, logID int) ([]Item, error)
		CacheGet(ctx, key string) error
		GetForUpdate(ctx, id int) (*Order, error)
		CheckIn(ctx, guest string) (*Order, error)
		Fetch(ctx, count int) ([]Message, error)
		CacheGetResult(ctx, key string) (bool, error)
		BatchByRegion(ctx, orders []Order) ([]Item, error)
		UserResetCount(ctx, id int) (int, error)
		UserListAdd(ctx, id int) ([]User, error)
		UserFindOrCreate(ctx, name string) (*User, error)
		CronGetLock(ctx, id int) (bool, error)
		CreateIfNotExists(ctx, name string) (bool, error)
		ByIDAndDelete(ctx, id int) (*User, error)
		OrderBySKU(ctx, sku string) (*Order, error)
		Query(ctx, query string, args ...any) ([]Item, error)
		SetNX(ctx, key, value string) (bool, error)
		Close(ctx, ticket int) error
		Send(ctx, message *Message) error`,
	"sure begin": `
		InTx(ctx, fn func(context.Context) error) error
		WithTransaction(ctx, fn func(Store) error) error
		Atomically(fn func() error) error
		Begin(ctx) (Store, error)
		BeginTx(ctx, level int) (Session, error)
		NewTransaction(update bool) Draft
		Update(fn func(Tx) error) error
		Begin(ctx) error; Rollback(ctx) error
		Start(ctx) (Tx, error)`,
	"begin": `
		WithLock(ctx, key string, fn func(Store) error) error
		NewDraft(ctx) (Draft, error)
		BeginCheckout(ctx, cart *Order) (Session, error)`,
	"sure read, at an offset":  `ReadAt(ctx, p []byte, offset int64) (int, error)`,
	"read, at an offset":       `ReadAt(offset int64) ([]byte, error)`,
	"idempotent, at an offset": `WriteAt(offset int64, p []byte) error`,
	"write, consumes": `
		XReadGroup(ctx, a *Request) *Response
		HGetDel(ctx, key string, fields ...string) *Response
		GetBatch(ctx, url string, visibilityTimeout time.Duration) (*Response, error)
		Read(ctx, stream string, noAck bool) ([]Item, error)
		Read(ctx, stream, group, consumer string) ([]Item, error)
		FetchRecords(ctx, topic, groupID string) ([]Item, error)
		GetEvents(ctx, stream, consumerGroup string) ([]Item, error)`,
	"write, acquires":     `Acquire(ctx) error; Release()`,
	"sure local, reports": `Error() error`,
	"local": `
		Key() string; Next() bool
		SetReadTimeout(d time.Duration) error; Next() bool`,
	"sure step, receives": `
		ReadNext(ctx) (*Item, error)
		Recv() (*Message, error)
		RecvMsg(into *Message) error
		Read(items []Item) (int, error)
		Readdir(count int) ([]Item, error)
		ReadBytes(delim byte) ([]byte, error)
		Next(into *Item) error
		Scan() bool`,
	"step, receives":   `Poll(ctx) (*Item, error); Next() bool`,
	"sure step, peeks": `Decode(into any) error; Next() bool`,
	"step, peeks": `
		TryNext(ctx) bool
		Decode(ctx, into any) error; Next() bool
		Skip(n int) error; Next() bool`,
	"sure step, pages":  `NextResultSet(ctx) bool`,
	"step, pages":       `NextResultSet(ctx) error; Next() bool`,
	"sure step, drains": `WriteTo(w io.Writer) (int, error)`,
	"step, drains":      `All(ctx, into any) error; Next(ctx) bool`,
	"sure step, sends": `
		Write(p []byte) error
		WriteRune(r rune) error
		WriteRows(rows []Item) (int, error)
		Encode(v any) error
		SendMsg(message *Message) error
		ReadFrom(r io.Reader) (int, error)`,
	"step, sends": `
		Send(item *Item) error; Recv() (*Item, error)
		Write(ctx, item *Item) error; Flush() error
		Printf(format string, args ...any); Write(p []byte) error`,
	"sure step, moves": `Seek(offset, whence int) error`,
	"step, moves":      `Sync() error; Write(p []byte) error`,
	"sure end, closes": `
		Stop()
		CloseNow() error`,
	"sure end, commits": `
		CommitTx(ctx) error
		Commit(ctx, digest string) error; Write(p []byte) error`,
	"sure end, rolls back":   `Abort(ctx) error`,
	"sure end, ends sending": `CloseSend(ctx) error`,
	"sure end, concludes": `
		CloseAndRecv() (*Item, error)
		CloseAndReceiveContext(ctx) (*Item, error)`,
	"sure end, releases": `
		Unlock(ctx) error
		Release(); Acquire(ctx) error`,
	"end, releases":      `Release(item *Item)`,
	"sure end, finishes": `Cancel()`,
	"end, finishes":      `SendAndClose(reply *Response) error`,
}

var actNames = map[model.Act]string{
	model.Receives: "receives", model.Peeks: "peeks", model.Drains: "drains", model.Pages: "pages",
	model.Sends: "sends", model.Moves: "moves", model.Closes: "closes", model.Commits: "commits",
	model.RollsBack: "rolls back", model.Finishes: "finishes", model.EndsSending: "ends sending",
	model.Concludes: "concludes", model.Releases: "releases", model.Reports: "reports",
	model.Acquires: "acquires", model.Reaches: "at an offset", model.Consumes: "consumes",
}

// A judgement is a line of judgements, ready to be checked.
type judgement struct {
	line, want string
	target     *model.Target
	method     *model.Method
}

func parseJudgements(t *testing.T) (parsed []judgement) {
	for want, lines := range judgements {
		for line := range strings.Lines(strings.TrimSpace(lines)) {
			line = strings.TrimSpace(line)
			target, m := parseStore(t, strings.ReplaceAll(line, "(ctx", "(ctx context.Context"))
			target.Edition = model.LatestEdition()
			parsed = append(parsed, judgement{line, want, target, m})
		}
	}
	return parsed
}

// check judges the method by the rules as they are now.
func (j judgement) check() error {
	Assign(j.target, j.target)
	got := string(j.method.Role)
	if j.method.Sure {
		got = "sure " + got
	}
	if j.method.Act != model.NoAct {
		got += ", " + actNames[j.method.Act]
	}
	if got != j.want {
		return fmt.Errorf("%s: got %s by %q, want %s", j.line, got, j.method.Rule, j.want)
	}
	return nil
}

func TestJudgements(t *testing.T) {
	for _, j := range parseJudgements(t) {
		if err := j.check(); err != nil {
			t.Error(err)
		}
	}
}

// A rule that is deleted takes its own examples with it, so the lists above must miss it.
func TestJudgementsNeedEveryRule(t *testing.T) {
	decidedBy := map[string][]judgement{}
	for _, j := range parseJudgements(t) {
		Assign(j.target, j.target)
		decidedBy[j.method.Rule] = append(decidedBy[j.method.Rule], j)
	}
	for _, table := range tables {
		for i, rule := range table {
			table[i].matches = func(*method) bool { return false }
			missed := slices.ContainsFunc(decidedBy[rule.name], func(j judgement) bool { return j.check() != nil })
			table[i] = rule
			if !missed {
				t.Errorf("no judgement needs the rule %q; add one", rule.name)
			}
		}
	}
}
