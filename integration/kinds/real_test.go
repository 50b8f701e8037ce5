package kinds_test

import (
	"container/list"
	"context"
	"database/sql/driver"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	. "github.com/decogen/decogen/integration/kinds"
)

func TestRoundTripperAroundARealClient(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		http.SetCookie(w, &http.Cookie{Name: "session", Value: "s3cret"})
		fmt.Fprint(w, r.Header.Get("Authorization"), " ", string(body))
	}))
	defer server.Close()
	var j journal
	client := &http.Client{Transport: RoundTripperWithLog{Logger: j.logger(slog.LevelDebug)}.Wrap(server.Client().Transport)}
	request, err := http.NewRequest(http.MethodPost, server.URL+"/orders", strings.NewReader("payload"))
	is(t, err, nil)
	request.Header.Set("Authorization", "s3cret")
	response, err := client.Do(request)
	is(t, err, nil)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	is(t, err, nil)
	equal(t, string(body), "s3cret payload")
	contains(t, j.String(), "RoundTripper.RoundTrip", "/orders", `"StatusCode":200`)
	lacks(t, j.String(), "s3cret", "payload")
}

func TestFSAroundARealFolder(t *testing.T) {
	dir := t.TempDir()
	is(t, os.WriteFile(filepath.Join(dir, "a.txt"), []byte("text"), 0o666), nil)
	var j journal
	files := FSWithLog{Logger: j.logger(slog.LevelInfo)}.Wrap(os.DirFS(dir))
	is(t, fstest.TestFS(files, "a.txt"), nil)
	is(t, errOf(files.Open("missing")), fs.ErrNotExist)
	contains(t, j.String(), `"msg":"FS.ReadFile"`, `"result0":"4 bytes"`, `"result0":"*os.File"`, `"level":"ERROR"`)
}

type conn struct{ driver.Conn }

func (conn) Close() error { return errBroken }

func TestDriverConn(t *testing.T) {
	var j journal
	c := ConnWithLog{Logger: j.logger(slog.LevelInfo)}.Wrap(conn{})
	is(t, c.Close(), errBroken)
	equal(t, j.entries(t)[0].Msg, "Conn.Close")
	_, pings := c.(driver.Pinger)
	equal(t, pings, false)
}

type readerFrom struct{}

func (readerFrom) ReadFrom(r io.Reader) (int64, error) { return io.Copy(io.Discard, r) }

func TestOptionalInterfacesSurviveAStack(t *testing.T) {
	recorder := httptest.NewRecorder()
	type (
		plain    struct{ http.ResponseWriter }
		flushing struct {
			plain
			http.Flusher
		}
		reading struct {
			plain
			readerFrom
		}
		both struct {
			flushing
			readerFrom
		}
	)
	p := plain{recorder}
	for want, base := range map[string]http.ResponseWriter{
		"": p, "Flush": flushing{p, recorder}, "ReadFrom": reading{plain: p}, "FlushReadFrom": both{flushing: flushing{p, recorder}},
	} {
		seen, stats := "", &ResponseWriterWithStats{}
		w := ChainResponseWriter(base, stats.Wrap, ResponseWriterWithHooks{After: func(_ context.Context, method string, _ []slog.Attr) {
			seen += strings.TrimPrefix(method, "ResponseWriter.")
		}}.Wrap)
		if flusher, ok := w.(http.Flusher); ok {
			flusher.Flush()
			equal(t, stats.Snapshot()["Flush"].Calls, 1)
		}
		if reader, ok := w.(io.ReaderFrom); ok {
			is(t, errOf(reader.ReadFrom(strings.NewReader("x"))), nil)
		}
		equal(t, seen, want)
		equal(t, ResponseWriterLayers(w)[:2], []string{"stats", "hooks"})
	}
	equal(t, recorder.Flushed, true)
	contains(t, fmt.Sprint(panicOf(func() { ResponseWriterWithPool{Others: []http.ResponseWriter{p}}.Wrap(recorder) })), "lacks an optional interface")
}

func TestConcreteTarget(t *testing.T) {
	stats := &ListWithStats{}
	l := ChainList(list.New(), stats.Wrap)
	l.PushBack(1)
	equal(t, l.Len(), 1)
	equal(t, stats.Snapshot()["PushBack"].Calls, 1)
	equal(t, len(stats.Snapshot()), 4) // --only Push*
	equal(t, ListLayers(l), []string{"stats", "*list.List"})
}
