// Package scan finds the decogen directives in a Go file, reading it by the
// rules of "go generate".
package scan

import (
	"errors"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
)

// A Directive is a go:generate line.
type Directive struct {
	Pos      token.Position
	Env      []string // what "env" sets before the command, each as KEY=VALUE
	Launcher Launcher // the command
	Args     []string // what follows the command, with variables expanded
}

// File returns the directives that run decogen in src, the file at filename in package pkg.
func File(filename, pkg, src string) ([]Directive, error) {
	return directivesOf("decogen", filename, pkg, src)
}

// Gowrap is [File] for the directives that run "gowrap gen".
func Gowrap(filename, pkg, src string) []Directive {
	found, _ := directivesOf("gowrap", filename, pkg, src) // another tool's faults are not ours to report
	return slices.DeleteFunc(found, func(d Directive) bool { return len(d.Args) == 0 || d.Args[0] != "gen" })
}

// directivesOf returns the directives that run program, and the faults in lines that mention it.
func directivesOf(program, filename, pkg, src string) (found []Directive, _ error) {
	commands, err := commandsOf(program, filename, pkg, src)
	for _, c := range commands {
		if d, ok := c.runs(program); ok {
			found = append(found, d)
		}
	}
	return found, err
}

// runs returns the directive of c, if c runs program.
func (c command) runs(program string) (_ Directive, ok bool) {
	env, start := envPrefix(c.expanded)
	i := start + programIndex(c.expanded[start:])
	d := Directive{Pos: c.pos, Env: env, Launcher: c.written[start : i+1], Args: c.expanded[i+1:]}
	isGen := len(d.Args) > 0 && d.Args[0] == "gen" // which takes its variables only from the process
	return d, programName(c.expanded[i]) == program && (start == 0 || !isGen)
}

// commandsOf returns what go generate would run in src, and the faults in lines that mention program.
func commandsOf(program, filename, pkg, src string) ([]command, error) {
	var found []command
	var errs diag.List
	aliases := map[string]command{} // what -command has defined
	number := 0
	for line := range strings.Lines(src) {
		number++
		rest, ok := strings.CutPrefix(line, "//go:generate")
		if !ok || rest == "" || rest[0] != ' ' && rest[0] != '\t' {
			continue
		}
		pos := token.Position{Filename: filename, Line: number}
		words, err := split(strings.TrimSuffix(strings.TrimSuffix(rest, "\n"), "\r"))
		if err != nil && strings.Contains(line, program) {
			errs.At(pos, "%w in the directive", err)
		}
		if len(words) == 0 {
			continue
		}
		c := command{written: words, expanded: slices.Clone(words)}
		if alias, ok := aliases[words[0]]; ok {
			c = command{written: slices.Concat(alias.written, words[1:]), expanded: slices.Concat(alias.expanded, words[1:])}
		}
		for i, word := range c.expanded {
			c.expanded[i] = os.Expand(word, func(name string) string { return variable(name, pos, pkg) })
		}
		if c.expanded[0] == "-command" && len(c.expanded) > 2 {
			aliases[c.expanded[1]] = command{written: c.written[2:], expanded: c.expanded[2:]}
		} else {
			c.pos = pos
			found = append(found, c)
		}
	}
	return found, errs.Err()
}

// A command is the words of a directive, before and after their variables are expanded.
type command struct {
	pos               token.Position
	written, expanded []string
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
