package main

import (
	"bufio"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
)

// The test runs each replica as a process of its own: this same binary, with asReplica set.
const asReplica = "RUN_AS_REPLICA"

func TestMain(m *testing.M) {
	if os.Getenv(asReplica) != "" {
		main()
	}
	os.Exit(m.Run())
}

func TestTwoReplicas(t *testing.T) {
	redisAddress, database := freeAddress(t), filepath.Join(t.TempDir(), "users.db")
	killRedis := startRedis(t, redisAddress)
	a, b := startReplica(t, redisAddress, database), startReplica(t, redisAddress, database)
	bothSubscribed := func() bool { return a.status().Subscribed && b.status().Subscribed }
	eventually(t, "both replicas subscribe", bothSubscribed)

	// A write in one replica evicts that user in the other, and nobody else.
	b.expect("1", ErrNotFound.Error())
	a.save("2", "Bob")
	a.save("1", "Ann")
	eventually(t, "b learns that Ann exists", func() bool { return b.name("1") == "Ann" })
	eventually(t, "b caches both users", func() bool { return b.hits("1") && b.hits("2") })
	a.save("1", "Anna")
	eventually(t, "b learns the new name", func() bool { return b.name("1") == "Anna" })
	if !b.hits("2") {
		t.Error("a write about Ann evicted Bob")
	}

	// Without Redis no message arrives, and b still gives no old name.
	killRedis()
	eventually(t, "b notices, and clears its cache", func() bool { s := b.status(); return !s.Subscribed && s.Entries == 0 })
	b.expect("1", "Anna")
	a.save("1", "Annie")
	b.expect("1", "Annie")
	b.expect("2", "Bob") // which is stored
	a.save("2", "Bobby") // of which b does not hear

	// When Redis is back, what was stored in the meantime is gone, and messages flow again.
	startRedis(t, redisAddress)
	eventually(t, "both replicas subscribe again", bothSubscribed)
	b.expect("2", "Bobby")
	eventually(t, "a caches again", func() bool { return a.hits("1") })
	b.save("1", "Anne")
	eventually(t, "a learns of b's write", func() bool { return a.name("1") == "Anne" })
}

// A replica whose publishing fails may still be subscribed, and so may the others.
func TestAMessageThatWasNotPublishedClearsTheOthers(t *testing.T) {
	redisAddress, database := freeAddress(t), filepath.Join(t.TempDir(), "users.db")
	startRedis(t, redisAddress)
	a, b := startReplica(t, redisAddress, database), startReplica(t, redisAddress, database)
	a.save("1", "Ann")
	eventually(t, "b caches Ann", func() bool { return b.hits("1") })

	admin := redis.NewClient(&redis.Options{Addr: redisAddress})
	defer func() { _ = admin.Close() }()
	must(t, admin.ACLSetUser(t.Context(), "default", "-publish").Err())
	a.save("1", "Anna")
	must(t, admin.ACLSetUser(t.Context(), "default", "+publish").Err())
	eventually(t, "b learns the new name", func() bool { return b.name("1") == "Anna" })
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("timed out waiting until %s", what)
		}
	}
}

func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, listener.Close())
	return listener.Addr().String()
}

// start starts a process, which is killed when the test ends if not before.
func start(t *testing.T, process *exec.Cmd) (kill func()) {
	t.Helper()
	must(t, process.Start())
	kill = func() {
		_ = process.Process.Kill() // it may have been killed already
		_ = process.Wait()
	}
	t.Cleanup(kill)
	return kill
}

func startRedis(t *testing.T, address string) (kill func()) {
	t.Helper()
	if _, err := exec.LookPath("redis-server"); err != nil {
		t.Fatal("this test needs redis-server on the PATH; on Debian, install the package of that name")
	}
	host, port, _ := net.SplitHostPort(address)
	kill = start(t, exec.Command("redis-server", "--bind", host, "--port", port, "--save", "", "--dir", t.TempDir()))
	eventually(t, "Redis listens", func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	})
	return kill
}

type replica struct {
	t   *testing.T
	url string
}

func startReplica(t *testing.T, redisAddress, database string) replica {
	t.Helper()
	process := exec.Command(os.Args[0], "-listen", "127.0.0.1:0", "-redis", redisAddress, "-db", database)
	process.Env = append(os.Environ(), asReplica+"=1", "GORACE=halt_on_error=1")
	process.Stderr = t.Output()
	stdout, err := process.StdoutPipe()
	must(t, err)
	start(t, process)
	line, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	return replica{t, "http://" + strings.TrimSpace(strings.TrimPrefix(line, "listening on"))}
}

func (r replica) request(method, path, body string) string {
	r.t.Helper()
	request, err := http.NewRequestWithContext(r.t.Context(), method, r.url+path, strings.NewReader(body))
	must(r.t, err)
	response, err := http.DefaultClient.Do(request)
	must(r.t, err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	must(r.t, err)
	if response.StatusCode >= http.StatusInternalServerError {
		r.t.Fatalf("%s %s: %s", method, path, answer)
	}
	return strings.TrimSpace(string(answer))
}

func (r replica) save(id, name string)  { r.request(http.MethodPut, "/users/"+id, name) }
func (r replica) name(id string) string { return r.request(http.MethodGet, "/users/"+id, "") }

func (r replica) expect(id, name string) {
	r.t.Helper()
	if got := r.name(id); got != name {
		r.t.Errorf("user %s is %q, want %q", id, got, name)
	}
}

func (r replica) status() (s status) {
	must(r.t, json.Unmarshal([]byte(r.request(http.MethodGet, "/status", "")), &s))
	return s
}

// hits reads a user, and reports whether that came from the cache.
func (r replica) hits(id string) bool {
	before := r.status().Hits
	r.name(id)
	return r.status().Hits > before
}
