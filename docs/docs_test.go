// Package docs_test keeps the manual true.
package docs_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/internal/testutil"
	"github.com/decogen/decogen/support/deco"
)

var (
	block       = regexp.MustCompile("(?s)```(go|text|tmpl)\n(.*?)```")
	link        = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\w -]`)
	durations   = regexp.MustCompile(`\b[0-9.]+(ns|µs|ms|s)\b`)
)

func pages(t *testing.T) []string {
	t.Helper()
	pages, err := filepath.Glob("*.md")
	testutil.Must(t, err)
	return append(pages, "../README.md")
}

func normal(text string) string {
	return strings.Join(strings.Fields(durations.ReplaceAllString(strings.ReplaceAll(text, "go tool decogen", "decogen"), "")), " ")
}

// Each snippet must be part of a file that tests compile and run, and each
// sample part of an output that they check. The tutorial's blocks are marked in
// another way, and TestTutorial follows them.
func TestSnippetsAndSamplesAreReal(t *testing.T) {
	sources := map[string]string{}
	languages := map[string]string{".go": "go", ".txt": "text", ".tmpl": "tmpl"}
	for _, dir := range []string{"examples", "templates", "support"} {
		testutil.Must(t, filepath.WalkDir(testutil.Root(dir), func(path string, _ fs.DirEntry, err error) error {
			if language := languages[filepath.Ext(path)]; language != "" {
				sources[language] += normal(testutil.Read(t, path)) + "\n"
			}
			return err
		}))
	}
	for _, page := range pages(t) {
		for _, match := range block.FindAllStringSubmatch(testutil.Read(t, page), -1) {
			pieces := []string{match[2]}
			if match[1] == "text" { // a sample may leave out lines
				pieces = strings.Split(match[2], "\n")
			}
			for _, piece := range pieces {
				if !strings.Contains(sources[match[1]], normal(piece)) {
					t.Errorf("%s: this is in no example:\n%s", page, piece)
				}
			}
		}
	}
}

func TestLinksLead(t *testing.T) {
	for _, page := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(block.ReplaceAllString(testutil.Read(t, page), ""), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if match[2] != "" && !slices.Contains(anchors(testutil.Read(t, target)), match[2]) {
				t.Errorf("%s: %s has no heading %s", page, target, match[2])
			}
		}
	}
}

func TestTheIndexHasEveryPage(t *testing.T) {
	_, index, _ := strings.Cut(testutil.Read(t, "../README.md"), "## How do I")
	for _, page := range pages(t) {
		if page != "../README.md" && !strings.Contains(index, "(docs/"+page) {
			t.Errorf("the README's index does not lead to %s", page)
		}
	}
}

// anchors returns the names by which a link can reach the headings of a page.
func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		name := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(name, " ", "-"))
	}
	return names
}

func TestEverythingIsDocumented(t *testing.T) {
	found := func(pattern, file string) (names []string) {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(testutil.Read(t, testutil.Root(file)), -1) {
			names = append(names, match[1])
		}
		return names
	}
	for _, c := range []struct {
		page, before string
		names        []string
	}{
		{"kinds.md", "[`", testutil.Kinds()},
		{"logging.md", "| `", fieldsOf[deco.Log]()},
		{"command-line.md", "`--", found(`(?:list|rules|text|toggle)\("([\w-]+)"`, "cmd/decogen/flags.go")},
		{"command-line.md", "`decogen ", found(`\t\{Name: "(\w+)"`, "cmd/decogen/app.go")},
		{"templates.md", "`", found(`\t\t"(\w+)": `, "templates/internal/text/helpers.go")},
	} {
		text := testutil.Read(t, c.page)
		missing := slices.DeleteFunc(slices.Clone(c.names), func(name string) bool { return strings.Contains(text, c.before+name) })
		if len(c.names) < 5 || len(missing) > 0 {
			t.Errorf("%s lacks %v of %v", c.page, missing, c.names)
		}
	}
}

func fieldsOf[T any]() (names []string) {
	for field := range reflect.TypeFor[T]().Fields() {
		names = append(names, field.Name)
	}
	return names
}
