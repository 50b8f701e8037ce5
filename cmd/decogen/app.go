package main

import (
	"fmt"
	"go/token"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/templates"
)

const examples = `Run "decogen init" once. Then add a directive, run "go generate", and commit the files that it writes.

Examples:

   //go:generate go tool decogen --with log,retry
   type Store interface { ... }

   decogen --type Store --follow Tx --stream Open --signal ErrNotFound
   decogen --from net/http --type RoundTripper --out internal/wire/transport.go
   decogen explain
   decogen check ./...

Lists are comma-separated, and their flags may be repeated. Each flag is a key of decogen.yaml too.
Exit status: 0 done, 1 failed or stale, 2 wrong usage.`

func newApp() *cli.App {
	app := &cli.App{
		Name:                      "decogen",
		Usage:                     "write typed decorators for Go interfaces, types and functions",
		UsageText:                 "decogen [flags]\ndecogen COMMAND [arguments]",
		Description:               examples,
		Version:                   version(),
		Flags:                     requestFlags(),
		CustomAppHelpTemplate:     helpTemplate(),
		Action:                    generate,
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // main sets the status
		DisableSliceFlagSeparator: true,                         // a --var may hold commas
		Commands: []*cli.Command{
			{Name: "init", Usage: "write a decogen.yaml with the recommended settings", Action: initModule},
			{Name: "run", Usage: "carry out every decogen directive in the packages", ArgsUsage: "[packages]", Flags: []cli.Flag{tags.flag(), strict.flag()}, Action: run},
			{Name: "check", Usage: "show what is stale, missing or orphaned; write nothing", ArgsUsage: "[packages]", Flags: []cli.Flag{tags.flag(), strict.flag()}, Action: check},
			{Name: "explain", Usage: "say what the decorators in the packages do with each method; write nothing", ArgsUsage: "[packages]", Flags: []cli.Flag{tags.flag(), &cli.BoolFlag{Name: "json", Usage: "print an array, with an object for each method", DisableDefaultText: true}}, Action: explain},
			{Name: "gen", Usage: "run a gowrap template, with the flags of gowrap gen", SkipFlagParsing: true, HideHelp: true, Action: gen},
			{Name: "kinds", Usage: "list the built-in kinds", Action: kinds},
			{Name: "new", Usage: "write a starter template, NAME.tmpl", ArgsUsage: "NAME", Action: newTemplate},
			{Name: "completion", Usage: "print a completion script", ArgsUsage: "bash|zsh|fish", Action: completion},
		},
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.Before, command.HideHelpCommand = onUsageError, refuseMisplacedFlags, true
	}
	return app
}

// refuseMisplacedFlags refuses the flags that urfave/cli would let pass without
// effect: those before a command, and those after a positional word.
func refuseMisplacedFlags(c *cli.Context) error {
	if before := c.Lineage()[1].LocalFlagNames(); len(before) > 0 {
		return usagef("--%s does not go before %q", before[len(before)-1], c.Command.Name)
	}
	if c.Command.SkipFlagParsing {
		return nil
	}
	return refuseLateFlags(c)
}

func refuseLateFlags(c *cli.Context) error {
	for _, word := range c.Args().Slice() {
		if strings.HasPrefix(word, "-") {
			return usagef("the flag %s comes after the word %q; flags go first", word, c.Args().First())
		}
	}
	return nil
}

func generate(c *cli.Context) error {
	if c.Args().Present() {
		if cause := strayWordCause(c, os.Args); cause != "" {
			return usagef("unexpected word %q: %s", c.Args().First(), cause)
		}
		var commands []string
		for _, command := range c.App.VisibleCommands() {
			commands = append(commands, command.Name)
		}
		if err := refuseLateFlags(c); err != nil {
			return err
		}
		return usagef("unexpected word %q: name a target with --type, or give a command%s", c.Args().First(), diag.Hint(c.Args().First(), commands))
	}
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	reader := newDirectiveReader(c.Context, nil)
	request, err := reader.settings.request(c, here)
	if err != nil {
		return err
	}
	if request.Origin = origin(); request.Origin.IsValid() {
		request.OriginPackage = os.Getenv("GOPACKAGE")
	}
	if err := requireTarget(request); err != nil && c.NumFlags() == 0 && !request.Origin.IsValid() {
		return usagef("%s", introduction)
	} else if err != nil {
		return err
	}
	printNotes(c, project{Project: &generator.Project{}, requests: []generator.Request{request}, configs: configPaths(c, here)}.notes(nil))
	result, err := generator.Generate(c.Context, reader.withNeighbors(request))
	if err != nil {
		return err
	}
	if err := refuseTwins(c.Context, request, result); err != nil {
		return err
	}
	if err := deliver(c, result); err != nil {
		return err
	}
	printNotes(c, leftoverNotes(leftoversBeside(reader, request, result.Files)))
	return nil
}

// origin returns the position of the directive that go generate is running, if it is.
func origin() token.Position {
	if line, err := strconv.Atoi(os.Getenv("GOLINE")); err == nil && os.Getenv("GOFILE") != "" {
		return token.Position{Filename: os.Getenv("GOFILE"), Line: line}
	}
	return token.Position{}
}

// deliver writes or prints the files, and then the notes.
func deliver(c *cli.Context, result *generator.Result) error {
	if err := generator.Write(result.Files...); err != nil {
		return err
	}
	for _, file := range result.Files {
		if file.Path == "-" {
			if _, err := c.App.Writer.Write(file.Content); err != nil {
				return err
			}
		}
	}
	printNotes(c, result.Notes)
	return nil
}

func printNotes(c *cli.Context, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(c.App.ErrWriter, "note:", note)
	}
}

func kinds(c *cli.Context) error {
	if c.Args().Present() {
		return usagef("kinds takes no arguments")
	}
	table := tabwriter.NewWriter(c.App.Writer, 0, 0, 2, ' ', 0)
	for _, kind := range templates.Builtin() {
		fmt.Fprintf(table, "%s\t%s\n", kind.Name, kind.Summary)
	}
	return table.Flush()
}
