package edition3

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/google/uuid"
)

var (
	errBroken = errors.New("broken")
	entryID   = uuid.MustParse("7c9e6679-7425-40de-944b-e07fc1f90ae7")
)

// users returns what it is given, and fills in the IDs that are not set.
type users struct {
	user  *User
	entry Entry
	list  []*User
	n     int
	err   error
	sent  chan *User // Submit hands its argument to it
}

// missingID is that of no user.
const missingID = 404

func (s *users) Get(_ context.Context, id int) (*User, error) {
	if id == missingID {
		return nil, ErrNotFound
	}
	return s.user, s.err
}

func (s *users) GetEntry(context.Context, uuid.UUID) (Entry, error) { return s.entry, s.err }
func (s *users) GetLastID(context.Context) (uuid.UUID, error)       { return s.entry.ID, s.err }
func (s *users) List(context.Context) ([]*User, error)              { return s.list, s.err }
func (s *users) Search(context.Context) (Page[User], error)         { return Page[User]{Total: s.n}, s.err }
func (s *users) Compare(context.Context) (*User, *User, error)      { return s.user, s.user, s.err }
func (s *users) Delete(context.Context, ...int) error               { return s.err }
func (s *users) DeleteEntries(context.Context, []uuid.UUID) error   { return s.err }
func (s *users) DeleteOrders(context.Context, []string) error       { return s.err }
func (s *users) Revoke(context.Context, []string) error             { return s.err }

func (s *users) Export(context.Context, io.Writer) (int, *User, error) { return s.n, s.user, s.err }

func (s *users) Create(_ context.Context, u *User) error {
	if u != nil && u.ID == 0 {
		u.ID = s.n
	}
	return s.err
}

func (s *users) Save(_ context.Context, entry *Entry, note *Note, draft *Draft) error {
	entry.ID, note.Base, draft.ID = entryID, &Base{ID: 5}, new("d1")
	return s.err
}

func (s *users) Register(ctx context.Context, user *User) (*User, error) {
	return user, s.Create(ctx, user)
}

func (s *users) AddSession(_ context.Context, session *Session) error {
	session.ID = "s3cret"
	return s.err
}

func (s *users) Submit(_ context.Context, u *User) error {
	s.sent <- u
	return nil
}

func (s *users) Check(ctx context.Context, u *User) (bool, error) { return true, s.Submit(ctx, u) }

type accounts struct{}

func (accounts) Tag(string)     {}
func (accounts) Issue() Token   { return "real" }
func (accounts) Demo() Token    { return "demo" }
func (accounts) Sample() Token  { return "sample" }
func (accounts) Find(int) *User { return &User{ID: 7, Email: "ann@example.com"} }
func (accounts) Home() *url.URL { return &url.URL{Scheme: "https", Host: "example.com"} }

// A journal takes records or lines, and gives them back without what varies.
type journal struct{ strings.Builder }

func (j *journal) logger() *slog.Logger { return slog.New(slog.NewTextHandler(j, nil)) }

var varying = regexp.MustCompile(`time=\S+ level=|msg=| duration=\S+| \([\d.]+.?s\)|"time":.*"msg":"[\w.]+",|,"duration":\d+`)

func (j *journal) expect(t *testing.T, want ...string) {
	t.Helper()
	if got := strings.TrimSpace(varying.ReplaceAllString(j.String(), "")); got != strings.Join(want, "\n") {
		t.Errorf("got:\n%s\nwant:\n%s", got, strings.Join(want, "\n"))
	}
	j.Reset()
}

// logged returns store behind a log, which writes to the journal.
func logged(store *users) (Users, *journal) {
	j := &journal{}
	return UsersWithLog{Logger: j.logger()}.Wrap(store), j
}
