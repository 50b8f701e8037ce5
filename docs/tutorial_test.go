package docs_test

import (
	"flag"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/internal/testutil"
)

var update = flag.Bool("update", false, "rewrite the output of the commands in tutorial.md")

var (
	// A step is a fenced block: its language, the file that it is for, and its text.
	step = regexp.MustCompile("(?ms)^```(\\w*)(?: file=(\\S+))?\n(.*?)^```$")

	timestamps = regexp.MustCompile(`\d{4}/\d\d/\d\d \d\d:\d\d:\d\d`)

	// The bar of a call in a tree, and the spaces that align its duration, depend on how long the calls took.
	bars = regexp.MustCompile(` +[█·]+`)

	// What the go command says about fetching modules depends on its cache and on the day.
	fetching = regexp.MustCompile(`(?m)^go: (downloading|finding|found|added|upgraded) .*\n`)
)

// TestTutorial does what a reader of tutorial.md does, in an empty folder. Each fenced
// block of the page is a step:
//
//	go file=NAME    the whole text of a file
//	diff file=NAME  a change to a file
//	console         commands, each after "$ " and followed by all that it prints
func TestTutorial(t *testing.T) {
	testutil.Sweep(t) // it fetches decogen's dependencies, and builds it anew
	dir, page := t.TempDir(), testutil.Read(t, "tutorial.md")
	commands := 0
	followed := step.ReplaceAllStringFunc(page, func(block string) string {
		match := step.FindStringSubmatch(block)
		switch language, file, text := match[1], match[2], match[3]; {
		case language == "go" && file != "":
			testutil.Write(t, dir, map[string]string{file: text})
		case language == "diff" && file != "":
			testutil.Write(t, dir, map[string]string{file: patch(t, testutil.Read(t, dir, file), text)})
		case language == "console":
			var got strings.Builder
			for line := range strings.Lines(text) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					got.WriteString(line + runCommand(t, dir, command))
					commands++
				}
			}
			if withoutTimes(got.String()) == withoutTimes(text) {
				break
			}
			if *update {
				return "```console\n" + got.String() + "```"
			}
			t.Errorf("the tutorial says:\n%s\nbut a reader sees:\n%s", text, &got)
		default:
			t.Errorf("this block is no step that can be followed:\n%s", block)
		}
		return block
	})
	if commands == 0 {
		t.Error("found no command to run")
	}
	if *update {
		testutil.Must(t, os.WriteFile("tutorial.md", []byte(followed), 0o666))
	}
}

// patch applies a diff of one hunk, which must fit at exactly one place in text.
func patch(t *testing.T, text, diff string) string {
	t.Helper()
	before, after := "\n", "\n" // so that only whole lines match
	for line := range strings.Lines(diff) {
		if line == "\n" { // an editor has trimmed the mark of an unchanged empty line
			line = " \n"
		}
		mark, rest := line[0], line[1:]
		if !slices.Contains([]byte(" +-"), mark) {
			t.Fatalf("this line of a diff has no mark: %q", line)
		}
		if mark != '+' {
			before += rest
		}
		if mark != '-' {
			after += rest
		}
	}
	if places := strings.Count(text, before); places != 1 {
		t.Fatalf("this diff fits at %d places:\n%s", places, diff)
	}
	return strings.Replace(text, before, after, 1)
}

// runCommand runs a command of the tutorial in dir, and returns what it prints.
func runCommand(t *testing.T, dir, command string) string {
	t.Helper()
	words := strings.Fields(command)
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, "/path/to/decogen", testutil.Root())
	}
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.TrimSpace(command), err, out)
	}
	return fetching.ReplaceAllString(string(out), "")
}

func withoutTimes(text string) string {
	for _, pattern := range []*regexp.Regexp{timestamps, durations, bars} {
		text = pattern.ReplaceAllString(text, "")
	}
	return text
}
