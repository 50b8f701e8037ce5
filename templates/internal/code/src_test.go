package code

import (
	"go/format"
	"strings"
	"testing"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/names"
)

func TestSrc(t *testing.T) {
	const threeLines = `
		if ok {
			$
			return $
		}`
	for _, c := range []struct {
		name string
		got  Code
		want string
	}{
		{"pieces in order", Src("call := $.Start($, $)", Id("log"), Id("ctx"), Lit("Get")), `call := log.Start(ctx, "Get")`},
		{"a package", Src("var attrs []$slog.Attr"), "var attrs []slog.Attr"},
		{"a piece with a $", Src("x = $", Lit("$5")), `x = "$5"`},
		{"a line of its own", Src(threeLines, Id("f").Call(), Nil()), "if ok {\n\tf()\n\treturn nil\n}"},
		{"an empty line is dropped", Src(threeLines, Null(), Nil()), "if ok {\n\treturn nil\n}"},
		{"so is a nil one", Src(threeLines, nil, Nil()), "if ok {\n\treturn nil\n}"},
		{"and an empty last one", Src("f()\n$", Null()), "f()"},
		{"within another", Src("return $", Src("$ + $", Id("a"), Id("b"))), "return a + b"},
	} {
		got, err := format.Source([]byte(names.Plain(Text(c.got))))
		if err != nil || string(got) != c.want {
			t.Errorf("%s: got %q (%v), want %q", c.name, got, err, c.want)
		}
	}
}

func TestSrcPanicsAtAMistake(t *testing.T) {
	for want, write := range map[string]func(){
		"2 placeholders for 1 pieces": func() { Src("$ + $", Id("a")) },
		"0 placeholders for 1 pieces": func() { Src("f()", Id("a")) },
		"$slgo is not among":          func() { Src("$slgo.Attr") },
	} {
		func() {
			defer func() {
				if got, _ := recover().(string); !strings.Contains(got, want) {
					t.Errorf("got the panic %q, want %q", got, want)
				}
			}()
			write()
		}()
	}
}
