// Package scan finds the decogen directives in a Go file, reading it by the
// rules of "go generate".
package scan

import (
	"errors"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
)

// A Directive is a go:generate line that runs decogen.
type Directive struct {
	Pos  token.Position
	Args []string // what follows the command
}

// File returns the directives in src, the file at filename in package pkg.
func File(filename, pkg, src string) ([]Directive, error) {
	var found []Directive
	var errs diag.List
	commands := map[string][]string{}
	number := 0
	for line := range strings.Lines(src) {
		number++
		rest, ok := strings.CutPrefix(line, "//go:generate")
		if !ok || rest == "" || rest[0] != ' ' && rest[0] != '\t' {
			continue
		}
		pos := token.Position{Filename: filename, Line: number}
		words, err := split(strings.TrimSuffix(strings.TrimSuffix(rest, "\n"), "\r"))
		if err != nil && strings.Contains(line, "decogen") { // other tools' lines are not our concern
			errs.At(pos, "%w in the directive", err)
		}
		if len(words) == 0 {
			continue
		}
		if command, ok := commands[words[0]]; ok {
			words = slices.Concat(command, words[1:])
		}
		for i, word := range words {
			words[i] = os.Expand(word, func(name string) string { return variable(name, pos, pkg) })
		}
		if words[0] == "-command" && len(words) > 2 {
			commands[words[1]] = words[2:]
		} else if args, ok := decogenArgs(words); ok {
			found = append(found, Directive{pos, args})
		}
	}
	return found, errs.Err()
}

// split cuts a line into words. A word that starts with a double quote is a Go
// string literal.
func split(line string) (words []string, _ error) {
	for line = strings.TrimLeft(line, " \t"); line != ""; line = strings.TrimLeft(line, " \t") {
		if line[0] != '"' {
			end := strings.IndexAny(line+" ", " \t")
			words, line = append(words, line[:end]), line[end:]
			continue
		}
		quoted, err := strconv.QuotedPrefix(line)
		if err != nil {
			return nil, errors.New("bad quoted string")
		}
		if line = line[len(quoted):]; line != "" && line[0] != ' ' && line[0] != '\t' {
			return nil, errors.New("no space after a quoted string")
		}
		word, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		words = append(words, word)
	}
	return words, nil
}

func variable(name string, pos token.Position, pkg string) string {
	switch name {
	case "GOFILE":
		return filepath.Base(pos.Filename)
	case "GOLINE":
		return strconv.Itoa(pos.Line)
	case "GOPACKAGE":
		return pkg
	case "GOOS":
		return load.Build(nil).GOOS
	case "GOARCH":
		return load.Build(nil).GOARCH
	case "GOROOT":
		return load.GOROOT()
	case "PWD":
		return filepath.Dir(pos.Filename)
	case "DOLLAR":
		return "$"
	}
	return os.Getenv(name)
}

// valueFlags are the flags of "go run" and "go tool" that take the next word.
var valueFlags = strings.Fields(`C p asmflags buildmode compiler covermode coverpkg exec gccgoflags gcflags
	installsuffix ldflags mod modfile overlay pgo pkgdir tags toolexec`)

// decogenArgs returns the arguments that words pass to decogen, if they run it.
func decogenArgs(words []string) ([]string, bool) {
	if len(words) > 2 && program(words[0]) == "go" && (words[1] == "run" || words[1] == "tool") {
		for words = words[2:]; len(words) > 1 && strings.HasPrefix(words[0], "-"); words = words[1:] {
			if slices.Contains(valueFlags, strings.TrimLeft(words[0], "-")) && len(words) > 2 {
				words = words[1:]
			}
		}
	}
	return words[1:], program(words[0]) == "decogen"
}

func program(word string) string {
	name, _, _ := strings.Cut(path.Base(strings.ReplaceAll(word, `\`, "/")), "@")
	return strings.TrimSuffix(name, ".exe")
}
