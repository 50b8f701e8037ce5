package edition3

import (
	"context"
	"fmt"
	"log/slog"
	"testing"
	"time"

	"github.com/google/uuid"
)

func TestAResultIsNamedAfterItsType(t *testing.T) {
	ctx, ann := t.Context(), &User{ID: 7}
	s, j := logged(&users{user: ann, list: []*User{ann, ann}, n: 3, entry: Entry{entryID}})
	_, _ = s.Get(ctx, 7)
	_, _ = s.List(ctx)
	_, _ = s.Search(ctx)
	_, _ = s.GetLastID(ctx)
	_, _, _ = s.Compare(ctx)
	_, _, _ = s.Export(ctx, nil)
	j.expect(t,
		"INFO Users.Get args.id=7 results.user.ID=7",
		"INFO Users.List results.users.len=2",
		"INFO Users.Search results.page.Total=3",
		"INFO Users.GetLastID results.uuid="+entryID.String(),
		"INFO Users.Compare results.result0.ID=7 results.result1.ID=7",
		"INFO Users.Export results.n=3 results.last.ID=7")
}

func TestEdition2IsAsItWas(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	store, j := &users{user: &User{ID: 7}, n: 42}, &journal{}
	s := OldWithLog{Logger: j.logger()}.Wrap(store)
	_, _ = s.Get(ctx, 7)
	_ = s.Delete(ctx, 2)
	_ = s.Create(ctx, &User{})
	cancel()
	store.err = ctx.Err()
	_, _ = s.List(ctx)
	j.expect(t,
		"INFO Users.Get args.id=7 results.result0.ID=7 results.result0.TeamID=<nil> results.result0.Manager=<nil> "+
			"results.result0.RoleIDs=0 results.result0.Tags=0",
		"INFO Users.Delete args.ids=1",
		"INFO Users.Create args.u.ID=0 args.u.TeamID=<nil> args.u.Manager=<nil> args.u.RoleIDs=0 args.u.Tags=0",
		`ERROR Users.List results.result0=0 error="context canceled"`)
}

func TestAFlagNamesAResultInEitherWay(t *testing.T) {
	j := &journal{}
	s := NamedWithLog{Logger: j.logger()}.Wrap(accounts{})
	s.Find(7)
	s.Home()
	j.expect(t, "INFO Accounts.Find results.user.Email=ann@example.com", "INFO Accounts.Home results.url=https://example.com")

	s = AccountsWithLog{Logger: j.logger()}.Wrap(accounts{})
	s.Find(7)
	s.Demo()
	s.Sample()
	j.expect(t,
		"INFO Accounts.Find args.id=7 results.user=[REDACTED]",
		"INFO Accounts.Demo results.token=demo",
		"INFO Accounts.Sample results.token=sample")
}

func TestRevealingAParameterUnmasksNoResultOfThatName(t *testing.T) {
	j := &journal{}
	s := AccountsWithLog{Logger: j.logger()}.Wrap(accounts{})
	s.Tag("word")
	s.Issue()
	j.expect(t, "INFO Accounts.Tag args.token=word", "INFO Accounts.Issue results.token=[REDACTED]")
}

func TestASliceOfIDsShowsItsFirstElements(t *testing.T) {
	ctx := t.Context()
	s, j := logged(&users{})
	_ = s.Delete(ctx)
	_ = s.Delete(ctx, 2)
	_ = s.Delete(ctx, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
	_ = s.Delete(ctx, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)
	_ = s.DeleteEntries(ctx, []uuid.UUID{entryID})
	_ = s.DeleteOrders(ctx, []string{"a", "password=hunter2"})
	_ = s.Revoke(ctx, []string{"s3cret"})
	j.expect(t,
		"INFO Users.Delete args.ids=[]",
		"INFO Users.Delete args.ids=[2]",
		`INFO Users.Delete args.ids="[1 2 3 4 5 6 7 8 9 10]"`,
		`INFO Users.Delete args.ids="[1 2 3 4 5 6 7 8 9 10 [2 more]]"`,
		"INFO Users.DeleteEntries args.ids=["+entryID.String()+"]",
		`INFO Users.DeleteOrders args.orderIDs="[a password=[REDACTED]]"`,
		"INFO Users.Revoke args.sessionIDs.len=1")

	s = UsersWithLog{Logger: slog.New(slog.NewJSONHandler(j, nil))}.Wrap(&users{})
	_ = s.Delete(ctx)
	_ = s.Delete(ctx, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
	_ = s.DeleteOrders(ctx, []string{"a", "b"})
	_, _ = s.List(ctx)
	j.expect(t,
		`{"args":{"ids":[]}}`,
		`{"args":{"ids":[1,2,3,4,5,6,7,8,9,10,"[1 more]"]}}`,
		`{"args":{"orderIDs":["a","b"]}}`,
		`{"results":{"users":{"len":0}}}`)
}

func TestAnIDThatIsFilledInIsAResult(t *testing.T) {
	ctx := t.Context()
	s, j := logged(&users{n: 42})
	_ = s.Create(ctx, &User{})
	_ = s.Save(ctx, &Entry{}, &Note{}, &Draft{})
	_, _ = s.Register(ctx, &User{})
	j.expect(t,
		"INFO Users.Create args.u.ID=0 results.u.ID=42",
		"INFO Users.Save args.entry.ID="+uuid.Nil.String()+" results.entry.ID="+entryID.String()+" results.note.ID=5 results.draft.ID=d1",
		"INFO Users.Register args.user.ID=0 results.user.ID=42")
}

func TestNoOtherIDOfAnArgumentIsAResult(t *testing.T) {
	ctx, store := t.Context(), &users{}
	s, j := logged(store)
	_ = s.Create(ctx, nil)
	_ = s.Create(ctx, &User{ID: 7})
	_ = s.Create(ctx, &User{})
	_ = s.AddSession(ctx, &Session{UserID: "ann"})
	store.n, store.err = 42, errBroken
	_ = s.Create(ctx, &User{})
	j.expect(t,
		"INFO Users.Create args.u=<nil>",
		"INFO Users.Create args.u.ID=7",
		"INFO Users.Create args.u.ID=0",
		"INFO Users.AddSession args.s.UserID=ann",
		"ERROR Users.Create args.u.ID=0 error=broken")
}

// The race detector fails this test too, if the ID is read after the call.
func TestAnArgumentThatIsHandedOverIsNotReadAgain(t *testing.T) {
	store, done := &users{sent: make(chan *User)}, make(chan struct{})
	go func() {
		defer close(done)
		for u := range store.sent {
			u.ID = 42
		}
	}()
	s, j := logged(store)
	_ = s.Submit(t.Context(), &User{})
	_, _ = s.Check(t.Context(), &User{})
	close(store.sent)
	<-done
	j.expect(t, "INFO Users.Submit args.u.ID=0", "INFO Users.Check args.u.ID=0 results.result0=true")
}

func TestZeroResultsBesideAnErrorAreLeftOut(t *testing.T) {
	ctx, store := t.Context(), &users{err: errBroken}
	s, j := logged(store)
	_, _ = s.Get(ctx, 7)
	_, _ = s.GetLastID(ctx)
	_, _ = s.Search(ctx)
	_, _ = s.List(ctx)
	store.n = 512
	_, _, _ = s.Export(ctx, nil)
	store.err = ErrNotFound
	_, _ = s.GetEntry(ctx, entryID)
	store.err = nil
	_, _ = s.Get(ctx, 7)
	j.expect(t,
		"ERROR Users.Get args.id=7 error=broken",
		"ERROR Users.GetLastID error=broken",
		"ERROR Users.Search error=broken",
		"ERROR Users.List error=broken",
		"ERROR Users.Export results.n=512 error=broken",
		"INFO Users.GetEntry args.id="+entryID.String()+` signal="not found"`,
		"INFO Users.Get args.id=7 results.user=<nil>")
}

func TestAFieldIsLeftOutOnlyIfItIsNil(t *testing.T) {
	s, j := logged(&users{user: &User{TeamID: new(0), Manager: &Manager{}, RoleIDs: []int{3}, Tags: []string{}}})
	_, _ = s.Get(t.Context(), 7)
	j.expect(t, "INFO Users.Get args.id=7 results.user.ID=0 results.user.TeamID=0 results.user.Manager.ID=0 "+
		"results.user.RoleIDs=[3] results.user.Tags.len=0")
}

func TestWholeValuesFollowTheSameRules(t *testing.T) {
	ctx, j := t.Context(), &journal{}
	store := &users{n: 42, list: []*User{{ID: 7, Password: "hunter2", TeamID: new(3)}}}
	s := WholeWithLog{Logger: slog.New(slog.NewJSONHandler(j, nil))}.Wrap(store)
	_, _ = s.List(ctx)
	_ = s.Create(ctx, &User{Email: "ann"})
	store.err = errBroken
	_, _ = s.Get(ctx, 7)
	j.expect(t,
		`{"results":{"users":[{"ID":7,"Email":"","Password":"[REDACTED]","TeamID":3}]}}`,
		`{"args":{"u":{"ID":0,"Email":"ann","Password":"[REDACTED]"}},"results":{"u":{"ID":42}}}`,
		`{"args":{"id":7},"error":"broken"}`)
}

func TestOnlyTheCallersOwnCancellationIsNoError(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	late, stop := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer stop()
	timedOut, timeOut := context.WithCancelCause(t.Context())
	timeOut(context.DeadlineExceeded)

	for name, c := range map[string]struct {
		ctx     context.Context
		err     error
		levelOf func(string, error) slog.Level
		want    string
	}{
		"cancelled by its caller":  {ctx: cancelled, err: fmt.Errorf("query: %w", context.Canceled), want: "INFO"},
		"cancelled by another":     {ctx: t.Context(), err: context.Canceled, want: "ERROR"},
		"failed in another way":    {ctx: cancelled, err: errBroken, want: "ERROR"},
		"past its deadline":        {ctx: late, err: context.DeadlineExceeded, want: "ERROR"},
		"cancelled for a deadline": {ctx: timedOut, err: context.Canceled, want: "ERROR"},
		"with LevelOf": {ctx: cancelled, err: context.Canceled, want: "WARN", levelOf: func(string, error) slog.Level {
			return slog.LevelWarn
		}},
	} {
		t.Run(name, func(t *testing.T) {
			j := &journal{}
			_, _ = UsersWithLog{Logger: j.logger(), LevelOf: c.levelOf}.Wrap(&users{err: c.err}).List(c.ctx)
			text := c.err.Error()
			if text != errBroken.Error() {
				text = fmt.Sprintf("%q", text)
			}
			j.expect(t, c.want+" Users.List error="+text)
		})
	}
}
