package contracts_test

import (
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"golang.org/x/net/nettest"

	. "github.com/decogen/decogen/integration/contracts"
)

const content = "hello, world, in more bytes than one read takes"

func folder(t *testing.T) string {
	dir := t.TempDir()
	is(t, os.CopyFS(dir, fstest.MapFS{"a.txt": {Data: []byte(content)}, "sub/b.txt": {}, "sub/c.txt": {Data: []byte("c")}}), nil)
	return dir
}

func TestReader(t *testing.T) {
	throughEach(t, func(t *testing.T, wrap wrapper[File]) {
		path := filepath.Join(folder(t), "a.txt")
		open := func() File {
			file := must(os.Open(path))(t)
			t.Cleanup(func() { _ = file.Close() })
			return file
		}
		file := wrap(open(), open)
		is(t, iotest.TestReader(file, []byte(content)), nil)
		is(t, file.Close(), nil)
		is(t, file.Close(), fs.ErrClosed)
	}, &FileWithRecover{}, &FileWithOTel{}, &FileWithPrometheus{}, &FileWithStats{}, &FileWithLog{}, &FileWithTree{}, &FileWithRecord{},
		&FileWithHooks{}, &FileWithIntercept{}, &FileWithValidate{}, &FileWithCache{}, &FileWithFallback{}, &FileWithRetry{},
		&FileWithRateLimit{}, &FileWithBreaker{}, &FileWithTimeout{}, &FileWithPool{}, &FileWithLock{})
}

func TestCloseReachesEveryMemberOfAPool(t *testing.T) {
	members := []*flaky{{}, {}, {}}
	is(t, FileWithPool{Others: []File{members[1], members[2]}}.Wrap(members[0]).Close(), nil)
	equal(t, members[0].closed && members[1].closed && members[2].closed, true)
}

func TestFollowedFS(t *testing.T) {
	throughEach(t, func(t *testing.T, wrap wrapper[fs.FS]) {
		dir := folder(t)
		files := wrap(os.DirFS(dir), func() fs.FS { return os.DirFS(dir) })
		if _, err := files.Open("missing"); !os.IsNotExist(err) {
			t.Errorf("got %v", err)
		}
		is(t, fstest.TestFS(files, "a.txt", "sub/b.txt", "sub/c.txt"), nil)

		request, response := httptest.NewRequest(http.MethodGet, "/a.txt", nil), httptest.NewRecorder()
		request.Header.Set("Range", "bytes=7-11")
		http.FileServerFS(files).ServeHTTP(response, request)
		equal(t, response.Code, http.StatusPartialContent)
		equal(t, response.Body.String(), "world")
	}, &FSWithRecover{}, &FSWithOTel{}, &FSWithPrometheus{}, &FSWithStats{}, &FSWithLog{}, &FSWithTree{}, &FSWithRecord{},
		&FSWithHooks{}, &FSWithIntercept{}, &FSWithValidate{}, &FSWithCache{}, &FSWithFallback{}, &FSWithRetry{},
		&FSWithRateLimit{}, &FSWithBreaker{}, &FSWithTimeout{}, &FSWithPool{}, &FSWithLock{})
}

func TestAFollowedFileHasTheInterfacesOfItsOwn(t *testing.T) {
	var stats FSWithStats
	files := stats.Wrap(fstest.MapFS{"a.txt": {Data: []byte(content)}})
	file, dir := must(files.Open("a.txt"))(t), must(files.Open("."))(t)
	_, fileLists := file.(fs.ReadDirFile)
	_, dirSeeks := dir.(io.Seeker)
	equal(t, fileLists || dirSeeks, false)
	equal(t, must(file.(io.Seeker).Seek(7, io.SeekStart))(t), 7)
	equal(t, strings.HasPrefix(string(must(io.ReadAll(file))(t)), "world"), true)
	equal(t, len(must(dir.(fs.ReadDirFile).ReadDir(-1))(t)), 1)
	for key, calls := range map[string]int64{"Open": 2, "File.Seek": 1, "File.Read": 2, "File.ReadDir": 1} {
		equal(t, stats.Snapshot()[key].Calls, calls)
		equal(t, stats.Snapshot()[key].Errors, 0)
	}
}

// pipe connects to a listener on loopback, which wrap decorates.
func pipe(wrap func(net.Listener) net.Listener) (accepted, dialed net.Conn, stop func(), err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, nil, nil, err
	}
	listener = wrap(listener)
	defer func() { _ = listener.Close() }()
	if dialed, err = net.Dial("tcp", listener.Addr().String()); err == nil {
		accepted, err = listener.Accept()
	}
	return accepted, dialed, func() { _, _ = accepted.Close(), dialed.Close() }, err
}

func TestConn(t *testing.T) {
	throughEach(t, func(t *testing.T, wrap wrapper[net.Conn]) {
		nettest.TestConn(t, func() (c1, c2 net.Conn, stop func(), err error) {
			if c1, c2, stop, err = pipe(func(l net.Listener) net.Listener { return l }); err == nil {
				c1 = wrap(c1, func() net.Conn { spare, _ := net.Pipe(); return spare })
			}
			return c1, c2, stop, err
		})
	}, &ConnWithRecover{}, &ConnWithOTel{}, &ConnWithPrometheus{}, &ConnWithStats{}, &ConnWithLog{}, &ConnWithTree{}, &ConnWithRecord{},
		&ConnWithHooks{}, &ConnWithIntercept{}, &ConnWithValidate{}, &ConnWithCache{}, &ConnWithFallback{}, &ConnWithRetry{},
		&ConnWithRateLimit{}, &ConnWithBulkhead{}, &ConnWithBreaker{}, &ConnWithTimeout{}, &ConnWithPool{}, &ConnWithLock{})
}

func TestConnsOfAFollowedListener(t *testing.T) {
	var stats ListenerWithStats
	nettest.TestConn(t, func() (c1, c2 net.Conn, stop func(), err error) {
		return pipe(func(l net.Listener) net.Listener {
			return stats.Wrap(stack(l, nil, &ListenerWithLog{}, &ListenerWithRetry{}, &ListenerWithLock{}))
		})
	})
	equal(t, stats.Snapshot()["Conn.Read"].Calls > 0, true)
}
