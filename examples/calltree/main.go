// Calltree prints the calls of a recursive function, and of three functions
// that share one depth.
package main

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"github.com/decogen/decogen/examples/internal/demo"
)

//go:generate go tool decogen --type Factorial,Greet,Title,Shout --with tree --out trees_decogen.go --values all

// A call is seen only if it goes through the decorated value, so the functions
// call each other through these variables.
var (
	factorial FactorialFunc
	title     TitleFunc
	shout     ShoutFunc
)

func Factorial(n int) int {
	if n <= 1 {
		return 1
	}
	return n * factorial(n-1)
}

func Greet(name string) string { return "Hello, " + title(name) }
func Title(name string) string { return shout(name[:1]) + name[1:] }
func Shout(text string) string { return strings.ToUpper(text) }

func main() { demo.Main(run) }

func run(out io.Writer) error {
	factorial = FactorialWithTree{Out: out}.Wrap(Factorial)
	factorial(3)
	fmt.Fprintln(out)

	var depth atomic.Int32
	title = TitleWithTree{Out: out, Depth: &depth}.Wrap(Title)
	shout = ShoutWithTree{Out: out, Depth: &depth}.Wrap(Shout)
	GreetWithTree{Out: out, Depth: &depth}.Wrap(Greet)("ann")
	return nil
}
