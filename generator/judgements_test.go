package generator_test

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/testutil"
	"github.com/decogen/decogen/templates"
)

func judged(m *model.Method) (words []string) {
	for word, holds := range map[string]bool{
		"advances": m.Advances, "bound": m.Bound && !m.Advances && !m.Ends && !m.Reports, "reports": m.Reports,
		"ends": m.Ends, "eof": m.ReadsStream, "calls-back": m.CallsBack,
		"uses-up": m.UsesUp != "", "lives": m.Lives != "", "carries": m.Carrier != nil, "blocks": m.Blocks,
	} {
		if holds {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return words
}

func TestLookAlikes(t *testing.T) {
	root := t.TempDir()
	for methods, want := range map[string]string{
		"Read(C, string) ([]byte, error); Write(c C, id string, b []byte) error; Flush(C) error; Scan(C, int) ([]int, error)":    "",
		"Send(c C, to, body string) error; Commit(c C, repo string) error; Close(c C, ticket int) error; Get(...func(*T)) error": "",
		"Write([]string) error; Flush()":                                        "Flush advances; Write advances",
		"Read(C) (int, []byte, error); Write(C, int, []byte) error":             "Read advances blocks eof; Write advances",
		"ReadRows([]T) (int, error); WriteRows([]T) (int, error)":               "ReadRows advances eof; WriteRows advances",
		"WriteBatch([]T) (int, error); ReadUser(string) (T, error)":             "WriteBatch advances",
		"Read([]T) (int, error)":                                                "Read advances eof",
		"ReadContext(C, []byte) (int, error); WriteCtx(C, []byte) (int, error)": "ReadContext advances eof; WriteCtx advances",
		"Next() bool; Err() error":                                              "Err reports; Next advances",
		"NextRow() (T, error)":                                                  "NextRow advances eof",
		"NextMsgWithContext(C) (*T, error); Unsubscribe() error":                "NextMsgWithContext advances eof; Unsubscribe ends",
		"ReadChunk(C) ([]byte, error); FetchChunk(C) ([]byte, error)":           "FetchChunk advances eof; ReadChunk advances eof",
		"TryNext(C) bool; All(C, any) error; Ping(C) error":                     "All advances eof; Ping bound; TryNext advances",
		"Write([]byte) (int, error); Commit(c C, digest string) error":          "Commit ends; Write advances",
		"CloseNow() error; ShutdownContext(C) error; ForceClose() error":        "CloseNow ends; ForceClose ends; ShutdownContext ends",
		"CommitTx(C) error; ReleaseLock(C) error; CloseAll() error":             "CloseAll ends; CommitTx ends; ReleaseLock ends",
		"NextID(C) (int, error); ReadEvents(C) ([]T, error); ReadAll(C, []int) (int, error); All(C, any) error; Fetch(C) (T, error)": "",
		"CloseAccount(C) error; ReleaseLock(c C, name string) error; Kill(c C, id int) error; Unsubscribe(c C, mail string) error":   "",
		"EndSession(C) (T, error); ReadTimeout() (int, error); SendNow(c C, to string) error; Trylock() error":                       "",
		"Next(C) (*T, error); Ack(C, string) error; Close(C) error":                                                                  "Close ends; Next advances eof",
		"Send(*T) error; CloseAndRecv() (*T, error)":                                                                                 "CloseAndRecv ends eof; Send advances eof",
		"Each(func(T) error) error; Sub(handlers ...func(T)) error":                                                                  "Each calls-back; Sub calls-back uses-up",
		"Serve(interface{ Context() C }) error; Tail() (chan T, error)":                                                              "Serve carries; Tail lives",
	} {
		testutil.Write(t, root, map[string]string{"go.mod": "module example.com/app\n\ngo 1.26\n",
			"a.go": "package app\n\nimport \"context\"\n\ntype C = context.Context\ntype T struct{}\ntype S interface{ " + methods + " }\n"})
		var got []string
		_, err := generator.Generate(t.Context(), generator.Request{Dir: root, Types: []string{"S"}, Kinds: []string{"list"},
			Custom: []templates.Kind{{Name: "list", Build: func(d *templates.Decorator) {
				for _, m := range d.Methods {
					if words := judged(m.Method); len(words) > 0 {
						got = append(got, m.Name+" "+strings.Join(words, " "))
					}
				}
			}}}})
		testutil.Must(t, err)
		if slices.Sort(got); strings.Join(got, "; ") != want {
			t.Errorf("%s:\ngot  %q\nwant %s", methods, got, want)
		}
	}
}

// The golden file lists each judgement of the standard library's interfaces, for
// a reviewer to hold against their documented contracts.
func TestJudgementsOfTheStandardLibrary(t *testing.T) {
	testutil.Sweep(t)
	root, lines := t.TempDir(), make(chan string, 10_000)
	testutil.Write(t, root, map[string]string{"go.mod": "module example.com/app\n\ngo 1.26\n"})
	listing := templates.Kind{Name: "list", Build: func(d *templates.Decorator) {
		for _, m := range d.Methods {
			if words := judged(m.Method); len(words) > 0 {
				lines <- fmt.Sprintf("%s.%s: %s\n", d.Target.Package, m.Label, strings.Join(words, " "))
			}
		}
	}}
	std := testutil.StandardTypes(t, func(t types.Type) bool { return testutil.IsMethodSet(t) && !testutil.IsClosed(t) })
	var requests []generator.Request
	for _, path := range slices.Sorted(maps.Keys(std)) {
		for _, name := range std[path] {
			requests = append(requests, generator.Request{Dir: root, From: path, Types: []string{name.Name()}, Package: "app", Out: "-",
				Kinds: []string{"list"}, Custom: []templates.Kind{listing}})
		}
	}
	_, err := generator.Generate(t.Context(), requests...)
	testutil.Must(t, err)
	close(lines)
	var all []string
	for line := range lines {
		all = append(all, line)
	}
	slices.Sort(all)
	got := slices.Compact(all)
	if *update {
		testutil.Write(t, testutil.Root("testdata", "golden"), map[string]string{"judgements.txt": strings.Join(got, "")})
	}
	for line := range strings.Lines(testutil.Read(t, testutil.Root("testdata", "golden", "judgements.txt"))) {
		if !slices.Contains(got, line) { // a later Go may add to them
			t.Errorf("no longer so: %s", line)
		}
	}
}
