package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/settings"
	"github.com/decogen/decogen/templates"
)

// This file finds the cause of a command line that is wrong.

// introduction is for someone who has run decogen with nothing after it.
const introduction = `this tool writes typed decorators for Go interfaces, such as one that logs each call.

Run "decogen init" once in your module, and it says what to do next. To generate from the
shell, name a target with --type.
`

// onUsageError adds a suggestion to what urfave/cli says of a flag that it does not know.
func onUsageError(c *cli.Context, err error, _ bool) error {
	name, isUnknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !isUnknown {
		return usageError{err}
	}
	var known []string
	for _, flag := range c.Command.Flags {
		known = append(known, "--"+flag.Names()[0])
	}
	isDirectiveFlag := slices.ContainsFunc(options(), func(o option) bool { return o.name == name })
	if isDirectiveFlag {
		return usagef("%w; that flag goes on a directive, or in %s", err, settingsName)
	}
	return usagef("%w%s", err, diag.Hint("--"+name, known))
}

// strayWordCause returns why the first argument of c is no flag's value, if the flag before it
// shows that, or "". args are all the words of the command line.
func strayWordCause(c *cli.Context, args []string) string {
	before, word := args[:len(args)-c.NArg()], c.Args().First()
	o, value, ok := lastFlag(before)
	switch {
	case !ok || c.App.Command(word) != nil:
		return ""
	case o.holds == settings.Bool && (word == "true" || word == "false"):
		return "write --" + o.name + "=" + word
	case o.holds != settings.List || o.path:
		return ""
	case o.name == "type" && filepath.Ext(word) != "" && exists(word):
		return "the shell has expanded the glob of --type, so put quotes around it"
	case strings.HasSuffix(value, ",") || strings.HasPrefix(word, ",") || o.name == "with" && isKind(word):
		rest := c.Args().Slice()
		if i := slices.IndexFunc(rest, func(word string) bool { return strings.HasPrefix(word, "-") }); i >= 0 {
			rest = rest[:i]
		}
		return "a list has commas and no spaces, as in --" + o.name + " " + strings.Join(o.split(value+","+strings.Join(rest, ",")), ",")
	}
	return ""
}

// lastFlag returns the flag that words end in, and its value.
func lastFlag(words []string) (_ option, value string, ok bool) {
	for _, word := range slices.Backward(words[max(len(words)-2, 0):]) {
		if !strings.HasPrefix(word, "-") {
			value = word
			continue
		}
		name, joined, _ := strings.Cut(strings.TrimLeft(word, "-"), "=")
		for _, o := range options() {
			if o.name == name || o.alias != "" && o.alias == name {
				return o, joined + value, true
			}
		}
	}
	return option{}, "", false
}

func isKind(word string) bool {
	name, _, _ := strings.Cut(word, ",")
	return slices.ContainsFunc(templates.Builtin(), func(kind templates.Kind) bool { return kind.Name == name })
}
