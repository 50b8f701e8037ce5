// Custom shows two ways to add a concern of your own: a template, for
// transactions, and typed Around hooks, for marking up text.
package main

import (
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	textStack(out)
	return transactions(out)
}
