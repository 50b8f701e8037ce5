package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/templates"
)

// The script is static, so completing a word never runs a half-typed command.
const bashCompletion = `_decogen() {
	local word=${COMP_WORDS[COMP_CWORD]} words='%s'
	case ${COMP_WORDS[COMP_CWORD-1]} in
	--with)
		COMPREPLY=($(compgen -P "${word%%"${word##*,}"}" -W '%s' -- "${word##*,}"))
		return ;;
	completion) words='bash zsh fish' ;;
	run | check) words='--tags --strict' ;;
	explain) words='--tags --json' ;;
	-*) return ;;
	esac
	COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _decogen decogen
`

func completion(c *cli.Context) error {
	var words, kinds []string
	for _, command := range c.App.VisibleCommands() {
		words = append(words, command.Name)
	}
	for _, flag := range c.App.VisibleFlags() {
		words = append(words, "--"+flag.Names()[0])
	}
	for _, kind := range templates.Builtin() {
		kinds = append(kinds, kind.Name)
	}
	script := fmt.Sprintf(bashCompletion, strings.Join(words, " "), strings.Join(kinds, " "))
	switch strings.Join(c.Args().Slice(), " ") {
	case "bash":
	case "zsh":
		script = "autoload -U +X bashcompinit && bashcompinit\n" + script
	case "fish":
		flags, err := c.App.ToFishCompletion()
		if err != nil {
			return err
		}
		script = fmt.Sprintf("%scomplete -c decogen -l with -x -a '%s'\n", flags, strings.Join(kinds, " "))
	default:
		return usagef("completion takes one of bash, zsh and fish")
	}
	_, err := fmt.Fprint(c.App.Writer, script)
	return err
}
