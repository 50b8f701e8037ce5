package main

import (
	"encoding/binary"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/decogen/decogen/internal/testutil"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"decogen": main}) }

func TestScripts(t *testing.T) {
	inherited := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB", "GOFLAGS", "GOTOOLCHAIN"}
	values := strings.Split(testutil.Go(t, ".", append([]string{"env"}, inherited...)...), "\n")
	testscript.Run(t, testscript.Params{
		Dir: testutil.Root("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			for i, name := range inherited {
				env.Setenv(name, values[i])
			}
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// status N args... runs decogen, and wants the exit status N.
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				got := "0"
				if exit, ok := ts.Exec("decogen", args[1:]...).(*exec.ExitError); ok { //nolint:errorlint // Exec does not wrap it
					got = strings.TrimPrefix(exit.Error(), "exit status ")
				}
				if got != args[0] {
					ts.Fatalf("exit status %s, want %s", got, args[0])
				}
			},
			// windows FILE... gives files CRLF line ends, and with -bom a byte order mark.
			"windows": func(ts *testscript.TestScript, _ bool, args []string) {
				bom := ""
				if args[0] == "-bom" {
					bom, args = "\ufeff", args[1:]
				}
				for _, name := range args {
					ts.Check(os.WriteFile(ts.MkAbs(name), []byte(bom+strings.ReplaceAll(ts.ReadFile(name), "\n", "\r\n")), 0o666))
				}
			},
			// utf16 little|big FILE saves a file as PowerShell does.
			"utf16": func(ts *testscript.TestScript, _ bool, args []string) {
				order := map[string]binary.AppendByteOrder{"little": binary.LittleEndian, "big": binary.BigEndian}[args[0]]
				var data []byte
				for _, unit := range utf16.Encode([]rune("\ufeff" + strings.TrimPrefix(ts.ReadFile(args[1]), "\ufeff"))) {
					data = order.AppendUint16(data, unit)
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[1]), data, 0o666))
			},
			// backdate FILE makes a file old, and untouched FILE wants it still to be.
			"backdate": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.Chtimes(ts.MkAbs(args[0]), time.Unix(1e9, 0), time.Unix(1e9, 0)))
			},
			"untouched": func(ts *testscript.TestScript, _ bool, args []string) {
				info, err := os.Stat(ts.MkAbs(args[0]))
				if ts.Check(err); info.ModTime().Unix() != 1e9 {
					ts.Fatalf("%s was written", args[0])
				}
			},
		},
	})
}

type screen struct {
	sync.Mutex
	text string
}

func (s *screen) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	s.text += string(p)
	return len(p), nil
}

func TestProgressShowsOnlyForLongRuns(t *testing.T) {
	const line = "decogen: generating 3/50"
	for wait, want := range map[time.Duration]string{
		progressDelay - 1: "",
		progressDelay + 1: "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r",
	} {
		synctest.Test(t, func(t *testing.T) {
			var out screen
			bar := showProgress(&out)
			bar.set(3, 50)
			time.Sleep(wait)
			bar.stop()
			if out.text != want {
				t.Errorf("after %v: got %q, want %q", wait, out.text, want)
			}
		})
	}
}
