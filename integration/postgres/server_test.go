package postgres

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/decogen/decogen/internal/testutil"
)

// patience bounds every wait. It is for a machine that is very busy, and a test that passes never uses it up.
const patience = 40 * time.Second

// eventually reports whether done comes to hold.
func eventually(done func() bool) bool {
	for deadline := time.Now().Add(patience); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// A server is a PostgreSQL that belongs to one test.
type server struct{ address, password string }

func (s server) url(database, application string) string {
	return fmt.Sprintf("postgres://test:%s@%s/%s?sslmode=disable&application_name=%s", s.password, s.address, database, application)
}

// findPrograms returns the folder of PostgreSQL's programs, which Debian keeps off the PATH.
func findPrograms(t *testing.T) string {
	if initdb, err := exec.LookPath("initdb"); err == nil {
		return filepath.Dir(initdb)
	}
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if len(found) == 0 {
		t.Skip("this test needs PostgreSQL, and initdb is neither on the PATH nor in /usr/lib/postgresql")
	}
	return filepath.Dir(found[len(found)-1])
}

// startServer starts a server on loopback, with its data in a temporary folder.
func startServer(t *testing.T) server {
	programs, s := findPrograms(t), server{password: rand.Text()}
	dir, err := os.MkdirTemp("", "postgres") // another user could not enter t.TempDir()
	testutil.Must(t, err)
	t.Cleanup(func() { testutil.Must(t, os.RemoveAll(dir)) })
	passwordFile := filepath.Join(dir, "password")
	testutil.Must(t, os.WriteFile(passwordFile, []byte(s.password), 0o600))
	attributes := processAttributes(t, dir, passwordFile)
	command := func(program string, args ...string) *exec.Cmd {
		cmd := exec.Command(filepath.Join(programs, program), args...)
		cmd.Dir, cmd.SysProcAttr = dir, attributes
		return cmd
	}

	initdb := command("initdb", "-D", "data", "-U", "test", "--pwfile", passwordFile, "--auth", "password", "--no-locale", "--no-sync")
	if out, err := initdb.CombinedOutput(); err != nil {
		t.Fatalf("initdb: %v\n%s", err, out)
	}
	logFile, err := os.Create(filepath.Join(dir, "log"))
	testutil.Must(t, err)
	defer func() { testutil.Must(t, logFile.Close()) }()
	for range 3 { // another process may take the port first
		port := freePort(t)
		s.address = net.JoinHostPort("127.0.0.1", port)
		postgres := command("postgres", "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", "", "-c", "fsync=off")
		postgres.Stdout, postgres.Stderr = logFile, logFile
		if s.run(t, postgres) {
			return s
		}
	}
	t.Fatalf("PostgreSQL did not start:\n%s", testutil.Read(t, logFile.Name()))
	return s
}

func freePort(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testutil.Must(t, err)
	testutil.Must(t, listener.Close())
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

// run starts postgres until the end of the test, and reports whether it has come to accept connections.
func (s server) run(t *testing.T, postgres *exec.Cmd) (isUp bool) {
	testutil.Must(t, postgres.Start())
	running, exited := context.WithCancel(context.Background())
	go func() {
		defer exited()
		_ = postgres.Wait() // its log says more
	}()
	t.Cleanup(func() {
		if postgres.Process.Signal(os.Interrupt) != nil { // a fast shutdown, where there are signals
			_ = postgres.Process.Kill() // it may have exited
		}
		<-running.Done()
	})
	eventually(func() bool {
		conn, err := pgx.Connect(running, s.url("postgres", "test"))
		isUp = err == nil && conn.Close(running) == nil
		return isUp || running.Err() != nil
	})
	return isUp
}

// connect returns a connection of the test's own, which no decorator sees.
func (s server) connect(t *testing.T, database string) *pgx.Conn {
	conn, err := pgx.Connect(t.Context(), s.url(database, "test"))
	testutil.Must(t, err)
	t.Cleanup(func() { testutil.Must(t, conn.Close(context.Background())) })
	return conn
}
