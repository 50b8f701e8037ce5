package main

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/decogen/decogen/examples/internal/demo"
	"github.com/decogen/decogen/examples/shop/store"
)

// An output takes what the server's goroutines write.
type output struct {
	mu   sync.Mutex
	text strings.Builder
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

// varying matches what differs from run to run: the durations of a record, and those of a tree with their bars.
var varying = regexp.MustCompile(` \S*duration=\S+| +\S+s  [█·]+`)

// expect checks, and then forgets, what has been written.
func (o *output) expect(t *testing.T, want ...string) {
	t.Helper()
	o.mu.Lock()
	defer o.mu.Unlock()
	if got := strings.TrimSpace(varying.ReplaceAllString(o.text.String(), "")); got != strings.Join(want, "\n") {
		t.Errorf("got:\n%s\nwant:\n%s", got, strings.Join(want, "\n"))
	}
	o.text.Reset()
}

// A testShop is the shop on a server of its own.
type testShop struct {
	*testing.T
	server            *httptest.Server
	log, audit, trees output
}

func start(t *testing.T, slow time.Duration) *testShop {
	db, err := store.Open(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	s := &testShop{T: t}
	s.server = httptest.NewServer(newShop(db, config{logger: demo.Logger(&s.log), auditLog: demo.Logger(&s.audit), trees: &s.trees, slow: slow}))
	t.Cleanup(func() {
		s.server.Close()
		db.Close()
	})
	return s
}

// send makes a request, such as "GET /products", as user, and checks its status. A short answer is
// sent only when its handler returns, so by then the request's records have been written.
func (s *testShop) send(user, request, body string, status int) {
	s.Helper()
	method, path, _ := strings.Cut(request, " ")
	req, err := http.NewRequestWithContext(s.Context(), method, s.server.URL+path, strings.NewReader(body))
	if err != nil {
		s.Fatal(err)
	}
	if user != "" {
		req.Header.Set("Authorization", "token-of-"+user)
	}
	resp, err := s.server.Client().Do(req)
	if err != nil {
		s.Fatal(err)
	}
	if resp.Body.Close(); resp.StatusCode != status {
		s.Errorf("%s by %q: got the status %d, want %d", request, user, resp.StatusCode, status)
	}
}

func TestEachCallIsLoggedAndEachWriteAudited(t *testing.T) {
	s := start(t, time.Hour)
	s.send("bob", "GET /orders/count", "", http.StatusOK)
	s.log.expect(t,
		`level=INFO msg=UserStore.GetByToken results.user.ID=2 results.user.Admin=false request=1`,
		`level=INFO msg=OrderStore.CountByUser args.userID=2 results.count=0 request=1`,
		`level=INFO msg=OrderService.CountOrders args.userID=2 results.count=0 request=1`,
		`level=INFO msg=request path=/orders/count status=200 calls.count=3 calls.errors=0`+
			` calls.UserStore.GetByToken.count=1 calls.UserStore.GetByToken.errors=0`+
			` calls.OrderService.CountOrders.count=1 calls.OrderService.CountOrders.errors=0`+
			` calls.OrderStore.CountByUser.count=1 calls.OrderStore.CountByUser.errors=0 request=1`,
	)
	s.audit.expect(t)

	s.send("bob", "POST /orders", "[1, 2]", http.StatusOK)
	s.audit.expect(t,
		`level=INFO msg=audit user=2 call.method=PaymentService.Charge call.outcome=succeeded call.args.userID=2 request=2`,
		`level=INFO msg=audit user=2 call.method=OrderStore.Create call.outcome=succeeded`+
			` call.args.order.ID=0 call.args.order.UserID=2 call.args.order.ProductIDs="[1 2]" call.results.order.ID=1 request=2`,
		`level=INFO msg=audit user=2 call.method=OrderService.Place call.outcome=succeeded call.args.userID=2 call.args.productIDs="[1 2]"`+
			` call.results.order.ID=1 call.results.order.UserID=2 call.results.order.ProductIDs="[1 2]" request=2`,
	)
	s.trees.expect(t)
}

func TestTheAuditTrailSaysWhatCameOfEachAttempt(t *testing.T) {
	s := start(t, time.Hour)
	s.send("", "GET /products", "", http.StatusOK)
	s.send("", "POST /orders", "[1]", http.StatusForbidden)
	s.send("bob", "DELETE /products/1", "", http.StatusForbidden)
	s.send("ann", "DELETE /products/1", "", http.StatusOK)
	s.send("ann", "DELETE /products/1", "", http.StatusNotFound)
	s.send("eve", "DELETE /products/2", "", http.StatusForbidden)
	s.audit.expect(t,
		`level=INFO msg=audit user=0 call.method=OrderService.Place call.outcome=refused`+
			` call.args.userID=0 call.args.productIDs=[1] call.error=forbidden request=2`,
		`level=INFO msg=audit user=2 call.method=ProductStore.Delete call.outcome=refused call.args.id=1 call.error=forbidden request=3`,
		`level=INFO msg=audit user=1 call.method=ProductStore.Delete call.outcome=succeeded call.args.id=1 request=4`,
		`level=INFO msg=audit user=1 call.method=ProductStore.Delete call.outcome=signaled call.args.id=1 call.signal="not found" request=5`,
	)
	s.trees.expect(t)
}

func TestAFailureIsOneErrorAndATree(t *testing.T) {
	s := start(t, time.Hour)
	s.send("bob", "POST /orders", "[1, 2, 3]", http.StatusInternalServerError)
	var errorRecords []string
	for record := range strings.Lines(s.log.text.String()) {
		if strings.HasPrefix(record, "level=ERROR") {
			errorRecords = append(errorRecords, record)
		}
	}
	if len(errorRecords) != 1 || !strings.Contains(errorRecords[0], "msg=PaymentService.Charge") {
		t.Errorf("the records at Error are %q", errorRecords)
	}
	s.trees.expect(t,
		`UserStore.GetByToken  → {ID=2, Admin=false}`,
		`OrderService.Place  userID=2, productIDs=[1, 2, 3] → error: "payment: the bank's fraud check is down"`,
		`├─ ProductStore.Get ×3  id=1 … id=3`,
		`└─ PaymentService.Charge  userID=2 → error: "the bank's fraud check is down"`,
	)
}

func TestASlowRequestPrintsItsTree(t *testing.T) {
	s := start(t, time.Nanosecond)
	s.send("", "GET /products", "", http.StatusOK)
	s.trees.expect(t, "ProductStore.List  limit=20 → {len=3}")
}
