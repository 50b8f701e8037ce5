package edition3

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/decogen/decogen/integration/internal/versus"
)

// handLog is what one would write by hand to log the same attributes.
type handLog struct {
	Users
	logger *slog.Logger
}

func group(key string, attrs ...slog.Attr) slog.Attr {
	return slog.Attr{Key: key, Value: slog.GroupValue(attrs...)}
}

func handUser(key string, u *User) slog.Attr {
	fields := append(make([]slog.Attr, 0, 5), slog.Int("ID", u.ID))
	if u.TeamID != nil {
		fields = append(fields, slog.Int("TeamID", *u.TeamID))
	}
	if u.Manager != nil {
		fields = append(fields, group("Manager", slog.Int("ID", u.Manager.ID)))
	}
	if u.RoleIDs != nil {
		fields = append(fields, handIDs("RoleIDs", u.RoleIDs))
	}
	if u.Tags != nil {
		fields = append(fields, group("Tags", slog.Int("len", len(u.Tags))))
	}
	return group(key, fields...)
}

func handIDs(key string, ids []int) slog.Attr {
	return slog.Any(key, slices.Clone(ids[:min(len(ids), 10)]))
}

func (h handLog) Get(ctx context.Context, id int) (*User, error) {
	start := time.Now()
	user, err := h.Users.Get(ctx, id)
	args, duration := group("args", slog.Int("id", id)), slog.Duration("duration", time.Since(start))
	if errors.Is(err, ErrNotFound) {
		h.logger.LogAttrs(ctx, slog.LevelInfo, "Users.Get", args, duration, slog.String("signal", err.Error()))
	} else {
		h.logger.LogAttrs(ctx, slog.LevelInfo, "Users.Get", args, group("results", handUser("user", user)), duration)
	}
	return user, err
}

func (h handLog) List(ctx context.Context) ([]*User, error) {
	start := time.Now()
	list, err := h.Users.List(ctx)
	results := group("results", group("users", slog.Int("len", len(list))))
	h.logger.LogAttrs(ctx, slog.LevelInfo, "Users.List", results, slog.Duration("duration", time.Since(start)))
	return list, err
}

func (h handLog) Delete(ctx context.Context, ids ...int) error {
	args, start := group("args", handIDs("ids", ids)), time.Now()
	err := h.Users.Delete(ctx, ids...)
	h.logger.LogAttrs(ctx, slog.LevelInfo, "Users.Delete", args, slog.Duration("duration", time.Since(start)))
	return err
}

func (h handLog) Create(ctx context.Context, u *User) error {
	args, isNew, start := group("args", handUser("u", u)), u.ID == 0, time.Now()
	err := h.Users.Create(ctx, u)
	if duration := slog.Duration("duration", time.Since(start)); isNew {
		h.logger.LogAttrs(ctx, slog.LevelInfo, "Users.Create", args, group("results", group("u", slog.Int("ID", u.ID))), duration)
	} else {
		h.logger.LogAttrs(ctx, slog.LevelInfo, "Users.Create", args, duration)
	}
	return err
}

// A match is a call that is made through the generated log, and through the hand-written one.
type match struct {
	name string
	call func(context.Context, Users)
}

func matches() []match {
	ids, u := []int{1001, 1002, 1003}, &User{}
	return []match{
		{"get", func(ctx context.Context, s Users) { _, _ = s.Get(ctx, 7) }},
		{"list", func(ctx context.Context, s Users) { _, _ = s.List(ctx) }},
		{"ids", func(ctx context.Context, s Users) { _ = s.Delete(ctx, ids...) }},
		{"filled", func(ctx context.Context, s Users) { u.ID = 0; _ = s.Create(ctx, u) }},
		{"unchanged", func(ctx context.Context, s Users) { u.ID = 7; _ = s.Create(ctx, u) }},
	}
}

// signal is the match of a call that returns an error. It is not an even one: only the generated log
// looks for secrets among the arguments, which the error may quote.
var signal = match{"signal", func(ctx context.Context, s Users) { _, _ = s.Get(ctx, missingID) }}

// sides returns the two ways to make the call, which both log to w.
func (m match) sides(ctx context.Context, w io.Writer) (generated, hand func()) {
	ann := &User{ID: 7, TeamID: new(3), Tags: []string{"a"}}
	store, logger := &users{user: ann, list: []*User{ann}, n: 42}, slog.New(slog.NewJSONHandler(w, nil))
	var byHand Users = handLog{store, logger}
	decorated := UsersWithLog{Logger: logger}.Wrap(store)
	return func() { m.call(ctx, decorated) }, func() { m.call(ctx, byHand) }
}

func TestBothSidesOfAMatchLogTheSame(t *testing.T) {
	for _, m := range append(matches(), signal) {
		j := &journal{}
		generated, hand := m.sides(t.Context(), j)
		hand()
		want := strings.TrimSpace(varying.ReplaceAllString(j.String(), ""))
		j.Reset()
		generated()
		j.expect(t, want)
	}
}

func BenchmarkEdition3(b *testing.B) {
	for _, m := range append(matches(), signal) {
		b.Run(m.name, func(b *testing.B) {
			generated, hand := m.sides(b.Context(), io.Discard)
			versus.Run(b, 1000, generated, hand)
		})
	}
}
