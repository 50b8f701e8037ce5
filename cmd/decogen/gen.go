package main

import (
	"errors"
	"flag"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/gowrap"
)

// gen runs one command line of gowrap's.
func gen(c *cli.Context) error {
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	request, err := gowrap.Parse(here, c.Args().Slice())
	if errors.Is(err, flag.ErrHelp) {
		gowrap.Usage(c.App.Writer)
		return nil
	} else if err != nil {
		return usageError{err}
	}
	request.Origin = origin()
	files, err := gowrap.Generate(c.Context, request)
	if err != nil {
		return err
	}
	return generator.Write(files...)
}
