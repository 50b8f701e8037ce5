package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
)

// Help would otherwise repeat the name of each flag that may be repeated.
func init() {
	standard := cli.FlagStringer
	cli.FlagStringer = func(flag cli.Flag) string {
		names, usage, _ := strings.Cut(standard(flag), "\t")
		names, _, _ = strings.Cut(names, " [ ")
		return names + "\t" + usage
	}
}

func requestFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "type", Aliases: []string{"t"}, Usage: "the `TARGETS`: interfaces, types or functions (default under go generate: the next declaration)"},
		&cli.StringFlag{Name: "from", Usage: "the import path or folder of the targets' `PACKAGE` (default: this one)"},
		&cli.StringSliceFlag{Name: "with", Usage: "the `KINDS` to generate (default: log,hooks)"},
		&cli.StringFlag{Name: "out", Aliases: []string{"o"}, TakesFile: true, Usage: "the output `FILE` or folder; - prints (default: <type>_decogen.go)"},
		&cli.StringFlag{Name: "package", Usage: "the package `NAME` for a new folder or an external test package"},
		&cli.StringFlag{Name: "name", Usage: "the `NAME` that replaces the target's in generated identifiers"},
		&cli.StringSliceFlag{Name: "only", Usage: "decorate only the methods that match `[KIND:]GLOB`"},
		&cli.StringSliceFlag{Name: "skip", Usage: "pass the methods that match `[KIND:]GLOB` straight through"},
		&cli.StringSliceFlag{Name: "force", Usage: "decorate the methods that match `[KIND:]GLOB`, although a judgement says not to"},
		&cli.StringSliceFlag{Name: "follow", Usage: "decorate these `INTERFACES` too, wherever a method hands one out"},
		&cli.StringSliceFlag{Name: "stream", Usage: "watch the result of the methods that match `GLOB` to its end"},
		&cli.StringSliceFlag{Name: "attr", Usage: "put the parameter or field `[METHOD.]NAME` on otel's spans"},
		&cli.StringSliceFlag{Name: "redact", Usage: "mask the parameter, result or field `[METHOD.]NAME`; key:NAME is a map key or query parameter"},
		&cli.StringSliceFlag{Name: "reveal", Usage: "stop masking `[METHOD.]NAME`"},
		&cli.StringSliceFlag{Name: "cache", Usage: "cache the methods that match `GLOB`"},
		&cli.StringSliceFlag{Name: "invalidate", Usage: "clear the cache after the methods that match `GLOB`"},
		&cli.StringSliceFlag{Name: "optional", Usage: "`INTERFACES`, such as net/http.Flusher or File:io.Seeker, that a wrapper has when the wrapped value does"},
		&cli.StringSliceFlag{Name: "template", TakesFile: true, Usage: "a `FILE` that defines a kind of your own"},
		&cli.StringSliceFlag{Name: "var", KeepSpace: true, Usage: "a `KEY=VALUE` for templates"},
		tagsFlag(),
		&cli.StringFlag{Name: "support", TakesFile: true, Usage: "the `FOLDER` of the support package (default: internal/decogen at the module's root)"},
		&cli.StringFlag{Name: "header", TakesFile: true, Usage: "a text `FILE`, such as a licence, for the top of the output"},
	}
}

func tagsFlag() cli.Flag { return &cli.StringSliceFlag{Name: "tags", Usage: "build `TAGS`"} }

// list reads a flag that takes a comma-separated list, and may be repeated. It
// returns nil only if the flag is absent.
func list(c *cli.Context, flag string) []string {
	if !c.IsSet(flag) {
		return nil
	}
	return append([]string{}, strings.Fields(strings.ReplaceAll(strings.Join(c.StringSlice(flag), ","), ",", " "))...)
}

func readRequest(c *cli.Context) (generator.Request, error) {
	request := generator.Request{
		Types: list(c, "type"), From: c.String("from"), Kinds: list(c, "with"),
		Out: c.String("out"), Package: c.String("package"), Name: c.String("name"),
		Only: list(c, "only"), Skip: list(c, "skip"), Redact: list(c, "redact"), Reveal: list(c, "reveal"),
		Cache: list(c, "cache"), Invalidate: list(c, "invalidate"), Optional: list(c, "optional"),
		Templates: c.StringSlice("template"), Vars: map[string]string{},
		Tags: list(c, "tags"), Header: c.String("header"), Support: c.String("support"),
		Force: list(c, "force"), Follow: list(c, "follow"), Stream: list(c, "stream"), Attr: list(c, "attr"),
	}
	for _, pair := range c.StringSlice("var") {
		key, value, ok := strings.Cut(pair, "=")
		if !ok || key == "" {
			return request, usagef("--var %s: write it as key=value", pair)
		}
		request.Vars[key] = value
	}
	return request, nil
}

func requireTarget(request generator.Request) error {
	if len(request.Types) == 0 && (request.Origin.Filename == "" || request.From != "") {
		return usagef("name a target with --type; only a directive directly above its target can leave that out")
	}
	return nil
}
