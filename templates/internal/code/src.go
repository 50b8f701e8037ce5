package code

import (
	"fmt"
	"regexp"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/names"
)

// placeholder matches a $ that has a line to itself, or else any other $ with the letters after it.
var placeholder = regexp.MustCompile(`(?m)^[\t ]*\$\n|\$[a-z]*`)

// standard holds the packages that the text given to Src may name.
var standard = map[string]string{
	"atomic":  "sync/atomic",
	"cmp":     "cmp",
	"context": "context",
	"debug":   "runtime/debug",
	"fmt":     "fmt",
	"reflect": "reflect",
	"slog":    "log/slog",
	"time":    "time",
}

// Src writes Go text, so that a generator can look like its output:
//
//	Src("call := $.Start($, $)", d.Ref("log"), m.Ctx(), Lit(m.Label))
//
// Each $ stands for the next of pieces, and $slog for that package of the standard library.
// A line that has only a $ is dropped if its piece is empty. A $ cannot stand within a
// string or a comment, since Jennifer puts spaces around each piece.
//
// Src panics unless text uses all of pieces and no more, which is a mistake in the kind.
func Src(text string, pieces ...Code) *Statement {
	text = strings.TrimSpace(text) + "\n"
	statement, used := &Statement{}, 0
	var pending strings.Builder // the text since the last piece
	flush := func() {
		if words := strings.Trim(pending.String(), " \t"); words != "" {
			statement.Id(words)
		}
		pending.Reset()
	}

	done := 0
	for _, at := range placeholder.FindAllStringIndex(text, -1) {
		pending.WriteString(text[done:at[0]])
		match := text[at[0]:at[1]]
		done = at[1]
		if name := strings.Trim(match, "$ \t\n"); name != "" {
			pending.WriteString(standardPackage(name))
			continue
		}
		if used++; used > len(pieces) {
			continue
		}
		piece, isWholeLine := pieces[used-1], strings.HasSuffix(match, "\n")
		if isWholeLine && Text(piece) == "" {
			continue
		}
		flush()
		statement.Add(piece)
		if isWholeLine {
			pending.WriteString("\n")
		}
	}
	if used != len(pieces) {
		panic(fmt.Sprintf("code.Src: %q has %d placeholders for %d pieces", text, used, len(pieces)))
	}
	rest := strings.TrimRight(pending.String()+text[done:], " \t\n")
	pending.Reset()
	pending.WriteString(rest)
	flush()
	return statement
}

func standardPackage(name string) string {
	path, ok := standard[name]
	if !ok {
		panic("code.Src: $" + name + " is not among the packages that it knows")
	}
	return names.Package(path, "")
}
