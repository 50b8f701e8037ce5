package store

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"strings"
	"testing"
	"testing/iotest"
)

type base struct{ Store }

func (base) Export(_ context.Context, user User) (io.ReadCloser, error) {
	return io.NopCloser(iotest.ErrReader(errors.New(user.Password + " was refused"))), nil
}

func TestADownloadIsLoggedAndMasked(t *testing.T) {
	var out strings.Builder
	r, _ := StoreWithLog{Logger: slog.New(slog.NewTextHandler(&out, nil))}.Wrap(base{}).Export(t.Context(), User{"ann", "hunter2"})
	io.ReadAll(r)
	for _, want := range []string{"ERROR msg=Store.Export.stream args.user.Name=ann args.user.Password=[REDACTED]", `error="[REDACTED] was refused"`} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %s in %s", want, &out)
		}
	}
}
