package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/settings"
)

// An option is a flag, and the key of that name in a settings file.
type option struct {
	name, alias, usage string
	holds              settings.Type
	adds               bool // the lists of the files and the flag add up
	path               bool
	set                func(*generator.Request, []string)
}

type request = generator.Request

// A group is the options for one job.
type group struct {
	job     string
	options []option
}

// groups lists the options as help shows them.
var groups = []group{
	{"Most directives need only these", []option{
		list("with", "the `KINDS` to generate (default: log,hooks)", func(r *request) *[]string { return &r.Kinds }),
		text("values", "the `MODE` of logging arguments and results: ids (the default in edition 2), named or all", func(r *request) *string { return &r.Values }),
		rules("role", "declare `ROLE:GLOB`: read, idempotent, write, begin, step, end or local", func(r *request) *[]string { return &r.Role }),
		rules("signal", "take the errors of `[METHOD:]NAME`, a variable, a type or a func(error) bool, for answers and not failures", func(r *request) *[]string { return &r.Signal }),
		rules("fails", "take a result for a failure if `[METHOD:]FUNC`, a func(R) error, returns an error for it", func(r *request) *[]string { return &r.Fails }),
		rules("follow", "decorate these `INTERFACES` too, wherever a method hands one out", func(r *request) *[]string { return &r.Follow }),
		rules("stream", "watch the stream of the methods that match `GLOB` to its end", func(r *request) *[]string { return &r.Stream }),
	}},
	{"For the whole module, in decogen.yaml", []option{
		number("edition", editionUsage, func(r *request) *int { return &r.Edition }),
		toggle("import-support", "import decogen's support code, and do not copy it", func(r *request) *bool { return &r.ImportSupport }),
		strict,
		toggle("qualify", "put the package's name before each label, as in fleet.Service.Get", func(r *request) *bool { return &r.Qualify }),
		text("header", "a text `FILE`, such as a licence, for the top of the output", func(r *request) *string { return &r.Header }).isPath(),
		text("support", "the `FOLDER` of the support package (default: internal/decogen at the module's root)", func(r *request) *string { return &r.Support }).isPath(),
	}},
	{"What is logged and traced", []option{
		rules("keys", "under --values ids, log an argument or its field if the name ends in one of these `WORDS`, such as path", func(r *request) *[]string { return &r.Keys }),
		rules("show", "log the parameter, result or field `[METHOD.]PATH` too; in edition 1, alone, it means --values named", func(r *request) *[]string { return &r.Show }),
		rules("redact", "mask the parameter, result or field `[METHOD.]NAME`; key:NAME is a map key or query parameter", func(r *request) *[]string { return &r.Redact }),
		rules("reveal", "stop masking `[METHOD.]NAME`", func(r *request) *[]string { return &r.Reveal }),
		rules("attr", "put the parameter or field `[KEY=][METHOD.]PATH` on otel's spans", func(r *request) *[]string { return &r.Attr }),
	}},
	{"What each kind does with a method", []option{
		rules("cache", "cache the methods that match `GLOB`", func(r *request) *[]string { return &r.Cache }),
		rules("invalidate", "evict from the cache after the methods that match `GLOB`", func(r *request) *[]string { return &r.Invalidate }),
		rules("entity", "say what those methods are about, so that a write evicts only that: `NAME=[METHOD.]PATH`, such as user=id", func(r *request) *[]string { return &r.Entity }),
		toggle("joins-tx", "take a context from any begin in the module to be inside a transaction", func(r *request) *bool { return &r.JoinsTx }),
		rules("only", "decorate only the methods that match `[KIND:]GLOB`", func(r *request) *[]string { return &r.Only }),
		rules("skip", "pass the methods that match `[KIND:]GLOB` straight through", func(r *request) *[]string { return &r.Skip }),
		rules("force", "decorate the methods that match `[KIND:]GLOB`, although decogen would not", func(r *request) *[]string { return &r.Force }),
	}},
	{"The target and the output", []option{
		list("type", "the `TARGETS`: interfaces, types, functions, or globs such as *Store (default under go generate: the next declaration)",
			func(r *request) *[]string { return &r.Types }).or("t"),
		text("from", "the import path or folder of the targets' `PACKAGE` (default: this one)", func(r *request) *string { return &r.From }),
		text("out", "the output `FILE` or folder; - prints (default: <type>_decogen.go)", func(r *request) *string { return &r.Out }).isPath().or("o"),
		text("package", "the package `NAME` for a new folder or an external test package", func(r *request) *string { return &r.Package }),
		text("name", "the `NAME` that replaces the target's in generated identifiers", func(r *request) *string { return &r.Name }),
		rules("optional", "`INTERFACES`, such as net/http.Flusher or File:io.Seeker, that a wrapper has when the wrapped value does", func(r *request) *[]string { return &r.Optional }),
		tags,
		text("config", "a settings `FILE` for this directive alone", func(*request) *string { return new(string) }).isPath(),
	}},
	{"Your own code", []option{
		toggle("table", "also write a struct with a field for each method", func(r *request) *bool { return &r.Table }),
		list("template", "a `FILE` that defines a kind of your own", func(r *request) *[]string { return &r.Templates }).isPath(),
		{name: "var", usage: "a `KEY=VALUE` for templates", holds: settings.Pairs, adds: true, set: func(r *request, pairs []string) {
			for _, pair := range pairs {
				key, value, _ := strings.Cut(pair, "=")
				r.Vars[key] = value
			}
		}},
	}},
}

var editionUsage = fmt.Sprintf("the `NUMBER` of the set of defaults: from 1 (default) to %d, which is the safest",
	model.LatestEdition().Number)

// These go with a command too.
var (
	tags   = list("tags", "build `TAGS`", func(r *request) *[]string { return &r.Tags })
	strict = toggle("strict", "make an error of each note that asks for a decision", func(r *request) *bool { return &r.Strict })
)

func text(name, usage string, field func(*request) *string) option {
	return option{name: name, usage: usage, holds: settings.Text, set: func(r *request, values []string) { *field(r) = values[0] }}
}

func number(name, usage string, field func(*request) *int) option {
	return option{name: name, usage: usage, holds: settings.Number, set: func(r *request, values []string) {
		*field(r), _ = strconv.Atoi(values[0]) // store has checked it
	}}
}

func toggle(name, usage string, field func(*request) *bool) option {
	return option{name: name, usage: usage, holds: settings.Bool, set: func(r *request, values []string) { *field(r) = values[0] == "true" }}
}

func list(name, usage string, field func(*request) *[]string) option {
	return option{name: name, usage: usage, holds: settings.List, set: func(r *request, values []string) { *field(r) = values }}
}

func rules(name, usage string, field func(*request) *[]string) option {
	o := list(name, usage, field)
	o.adds = true
	return o
}

func (o option) isPath() option         { o.path = true; return o }
func (o option) or(alias string) option { o.alias = alias; return o }

func options() (all []option) {
	for _, g := range groups {
		all = append(all, g.options...)
	}
	return all
}

// split cuts a value into its entries. Commas are not special in a path or a pair.
func (o option) split(value string) []string {
	if o.holds != settings.List || o.path {
		return []string{value}
	}
	return strings.Fields(strings.ReplaceAll(value, ",", " "))
}

func (o option) flag() cli.Flag {
	switch aliases := strings.Fields(o.alias); o.holds {
	case settings.Bool:
		return &cli.BoolFlag{Name: o.name, Usage: o.usage, DisableDefaultText: true}
	case settings.Text, settings.Number:
		return &cli.StringFlag{Name: o.name, Aliases: aliases, Usage: o.usage, TakesFile: o.path}
	default:
		return &cli.StringSliceFlag{Name: o.name, Aliases: aliases, Usage: o.usage, TakesFile: o.path, KeepSpace: o.holds == settings.Pairs}
	}
}

func requestFlags() (flags []cli.Flag) {
	for _, o := range options() {
		flags = append(flags, o.flag())
	}
	return flags
}

// Help would otherwise repeat the name of each flag that may be repeated.
func init() {
	standard := cli.FlagStringer
	cli.FlagStringer = func(flag cli.Flag) string {
		names, usage, _ := strings.Cut(standard(flag), "\t")
		names, _, _ = strings.Cut(names, " [ ")
		return names + "\t" + usage
	}
}

// helpTemplate is the standard one, with the flags in their groups.
func helpTemplate() string {
	var flags strings.Builder
	for _, g := range groups {
		flags.WriteString("\n" + g.job + ":\n")
		for _, o := range g.options {
			flags.WriteString("   " + o.flag().String() + "\n")
		}
	}
	return "{{.Name}} - {{.Usage}}\n\nUSAGE:\n   {{wrap .UsageText 3}}\n" + flags.String() +
		"\nCOMMANDS:{{template \"visibleCommandCategoryTemplate\" .}}\n\n{{.Description}}\n"
}

func tagsOf(c *cli.Context) []string { return tags.split(strings.Join(c.StringSlice(tags.name), ",")) }

func requireTarget(request generator.Request) error {
	if len(request.Types) == 0 && (request.Origin.Filename == "" || request.From != "") {
		return usagef("name a target with --type; only a directive directly above its target can leave that out")
	}
	return nil
}
