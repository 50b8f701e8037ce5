package main

import (
	"fmt"
	"io"
	"strings"
)

//go:generate go tool decogen --with hooks
type Text interface {
	Render() string
}

type hello struct{}

func (hello) Render() string { return "Hello" }

func tag(name string) func(Text) Text {
	return TextWithHooks{AroundRender: func(next func() string) string {
		return "<" + name + ">" + next() + "</" + name + ">"
	}}.Wrap
}

func repeat(times int) func(Text) Text {
	return TextWithHooks{AroundRender: func(next func() string) string {
		parts := make([]string, times)
		for i := range parts {
			parts[i] = next()
		}
		return strings.Join(parts, " ")
	}}.Wrap
}

func textStack(out io.Writer) {
	fmt.Fprintln(out, ChainText(hello{}, tag("b"), tag("i")).Render())
	fmt.Fprintln(out, ChainText(hello{}, tag("i"), tag("b")).Render())
	fmt.Fprintln(out, ChainText(hello{}, tag("b"), repeat(3)).Render())
}
