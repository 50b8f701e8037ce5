package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/urfave/cli/v2"
	"golang.org/x/mod/modfile"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

//go:embed starter.yaml
var starterSettings string

// ownModule is the path of decogen's module.
const ownModule = "github.com/decogen/decogen"

// initModule writes a module's first settings file, and says what to do next. If there is one
// already, it only says what the latest edition would change.
func initModule(c *cli.Context) error {
	if c.Args().Present() {
		return usagef("init takes no arguments; run it in the module")
	}
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	root := settingsRoot(here)
	if root == "" {
		return fmt.Errorf("%s is not in a module; run \"go mod init\" first", here)
	}
	goMod, err := readModFile(filepath.Join(root, "go.mod"))
	if err != nil {
		return err
	}
	requiresDecogen := slices.ContainsFunc(goMod.Require, func(r *modfile.Require) bool { return r.Mod.Path == ownModule })
	var text strings.Builder
	if err := template.Must(template.New("").Parse(starterSettings)).Execute(&text, struct{ RequiresDecogen bool }{requiresDecogen}); err != nil {
		return err
	}

	before := surveyModule(c.Context, root)
	path := filepath.Join(root, settingsName)
	if err := createSettings(path, text.String()); errors.Is(err, os.ErrExist) {
		return adviseMove(c, root, before)
	} else if err != nil {
		return err
	}
	fmt.Fprintf(c.App.Writer, "Wrote %s, which selects edition %d.\n\n", diag.Short(path), model.LatestEdition().Number)

	toolFile := toolFileOf(root)
	command := commandFor(toolFile)
	if len(before.requests) == 0 && before.err == nil {
		printFirstStep(c.App.Writer, toolFile)
	} else {
		printChanges(c.Context, c.App.Writer, before, surveyModule(c.Context, root))
		fmt.Fprintf(c.App.Writer, "Next, run \"%s run ./...\" in the module's root, or go generate, and review what it changes.\n", command)
		fmt.Fprintf(c.App.Writer, "\"%s check ./...\" then names any file that is no longer used.\n", command)
	}
	printNotes(c, unreadSettingsNotes(append(foldersOf(root), foldersAbove(root)...), before.configs))
	return nil
}

// adviseMove is for the module at root, which has its settings file, and whose directives do what
// before says. It returns the error that nothing was written.
func adviseMove(c *cli.Context, root string, before survey) error {
	exists := diag.Short(filepath.Join(root, settingsName)) + " already exists, and was left as it is"
	file, err := settingsReader{}.module(root)
	if err != nil {
		return errors.Join(errors.New(exists), err)
	}
	current, latest := 1, model.LatestEdition().Number
	if values := file["edition"]; len(values) > 0 {
		current, _ = strconv.Atoi(values[0].Text) // it was checked as it was read
	}
	if current >= latest {
		return errors.New(exists)
	}
	if len(before.requests) > 0 || before.err != nil {
		fmt.Fprintf(c.App.Writer, "This module is at edition %d. Here is what edition %d would change.\n\n", current, latest)
		printChanges(c.Context, c.App.Writer, before, before.movedTo(c.Context, latest))
	}
	return fmt.Errorf("%s; set \"edition: %d\" in it for the better defaults", exists, latest)
}

// toolFileOf returns the file that makes decogen a tool of the module at root, as a path from
// there, or "". That is go.mod, or a file such as tools.mod that "go tool -modfile" names.
func toolFileOf(root string) string {
	candidates := []string{"go.mod"}
	for _, pattern := range []string{"*.mod", "*tools/*.mod"} {
		found, _ := fs.Glob(os.DirFS(root), pattern) // the patterns are well formed
		candidates = append(candidates, found...)
	}
	for _, name := range candidates {
		file, err := readModFile(filepath.Join(root, name))
		if err == nil && slices.ContainsFunc(file.Tool, func(t *modfile.Tool) bool { return strings.HasPrefix(t.Path, ownModule+"/") }) {
			return name
		}
	}
	return ""
}

// commandFor returns the command that runs decogen in the module's root, given the result of toolFileOf.
func commandFor(toolFile string) string {
	switch toolFile {
	case "":
		return "decogen"
	case "go.mod":
		return "go tool decogen"
	}
	return "go tool -modfile=" + toolFile + " decogen"
}

func readModFile(path string) (*modfile.File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return modfile.Parse(diag.Short(path), data, nil)
}

func printFirstStep(w io.Writer, toolFile string) {
	fmt.Fprintf(w, "Next, put this line directly above an interface, and run \"go generate ./...\":\n\n")
	fmt.Fprintf(w, "\t//go:generate %s --with log\n\n", commandFor(toolFile))
	if toolFile != "" && toolFile != "go.mod" {
		fmt.Fprintf(w, "The path starts at the directive's folder, so one folder below the root it is ../%s.\n", toolFile)
	}
	fmt.Fprintf(w, "For an interface called Store, StoreWithLog{}.Wrap(store) then logs each call.\n")
}

// createSettings is createFile, but for a file that is blank, which counts as none.
func createSettings(path, text string) error {
	if isBlank(path) {
		return os.WriteFile(path, []byte(text), 0o666)
	}
	return createFile(path, text)
}

// createFile writes a new file. It fails with os.ErrExist if path is taken.
func createFile(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
