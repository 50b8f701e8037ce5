package main

import (
	"encoding/json"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/settings"
	"github.com/decogen/decogen/internal/testutil"
)

// This file makes the JSON schema of a settings file from the table of flags.

var update = flag.Bool("update", false, "write decogen.schema.json")

func TestSchemaIsCurrent(t *testing.T) {
	data, err := json.MarshalIndent(settingsSchema(), "", "  ")
	testutil.Must(t, err)
	path, want := testutil.Root("decogen.schema.json"), string(data)+"\n"
	if *update {
		testutil.Must(t, os.WriteFile(path, []byte(want), 0o666))
	}
	if got := emit.Text([]byte(testutil.Read(t, path))); got != want {
		t.Errorf("run \"go test ./cmd/decogen -run Schema -update\":\n%s", udiff.Unified("committed", "current", got, want))
	}
}

// A schema has the keywords of JSON Schema, draft 7, that the settings need.
type schema struct {
	Dialect     string            `json:"$schema,omitempty"`
	Title       string            `json:"title,omitempty"`
	Description string            `json:"description,omitempty"`
	Type        []string          `json:"type,omitempty"`
	Enum        []any             `json:"enum,omitempty"`
	Examples    []string          `json:"examples,omitempty"`
	Pattern     string            `json:"pattern,omitempty"`
	Items       *schema           `json:"items,omitempty"`
	Properties  map[string]schema `json:"properties,omitempty"`
	Additional  any               `json:"additionalProperties,omitempty"` // false, or a schema
}

func settingsSchema() schema {
	file := schema{
		Dialect:     "http://json-schema.org/draft-07/schema#",
		Title:       settingsName,
		Description: "Defaults for the decogen directives of a module. Each key is the long name of a flag.",
		Type:        []string{"object", "null"},
		Properties:  map[string]schema{},
		Additional:  false,
	}
	keys := settingsKeys()
	for _, o := range options() {
		if _, isKey := keys[o.name]; isKey {
			file.Properties[o.name] = schemaOf(o)
		}
	}
	return file
}

func schemaOf(o option) schema {
	s := schema{Description: strings.ReplaceAll(o.usage, "`", "")}
	switch o.holds {
	case settings.Bool:
		s.Type = []string{"boolean"}
	case settings.Number:
		s.Type = []string{"integer"}
	case settings.Text:
		s.Type = []string{"string"}
	case settings.List: // one value may stand for a list, and all of its entries may be commented out
		s.Type, s.Items = []string{"array", "string", "null"}, &schema{Type: []string{"string"}}
	case settings.Pairs:
		const pair = "^[^=]+="
		s.Type, s.Pattern = []string{"object", "array", "string", "null"}, pair
		s.Items, s.Additional = &schema{Type: []string{"string"}, Pattern: pair}, schema{Type: []string{"string", "number", "boolean"}}
	}
	switch o.name {
	case "edition":
		for number := range model.LatestEdition().Number {
			s.Enum = append(s.Enum, number+1)
		}
	case "values":
		s.Enum = []any{model.ShowIDs, model.ShowNamed, model.ShowAll}
	case "with": // a template may add to them
		s.Items.Examples = testutil.Kinds()
	}
	return s
}
