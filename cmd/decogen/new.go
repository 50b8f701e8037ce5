package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/decogen/decogen/templates"
)

//go:embed starter.tmpl
var starter string

var kindName = regexp.MustCompile(`^\pL[\pL\d_-]*$`)

func newTemplate(c *cli.Context) error {
	path := strings.TrimSuffix(c.Args().First(), ".tmpl")
	name := filepath.Base(path)
	if c.NArg() != 1 || !kindName.MatchString(name) {
		return usagef("new takes one name of letters, digits, - and _, as in \"decogen new timing\"")
	}
	if slices.ContainsFunc(templates.Builtin(), func(kind templates.Kind) bool { return kind.Name == name }) {
		return usagef("%s is a built-in kind; choose another name", name)
	}
	path += ".tmpl"
	err := createFile(path, strings.ReplaceAll(starter, "NAME", name))
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s already exists, and was left as it is; choose another name", path)
	}
	return err
}
