// Package settings reads a settings file: YAML whose keys are flags.
package settings

import (
	"cmp"
	"errors"
	"go/token"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
)

// A Type says what a key holds.
type Type int

// The types of a key. One value may stand for a list.
const (
	Text Type = iota
	Bool
	Number // a whole one, from 1 up
	List
	Pairs // a list of key=value, or a mapping
)

// A Value is a key's value, or an entry of its list. A Bool is "true" or "false",
// and a Number is in decimal.
type Value struct {
	Text string
	Pos  token.Position
}

// A File holds the values of the keys that are set.
type File map[string][]Value

// Read reads the file at path, which may have the given keys. Its error lists every fault.
func Read(path string, keys map[string]Type) (File, error) {
	r := reader{path: path}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, diag.At(token.Position{Filename: path}, "cannot read the settings: %w", errors.Unwrap(err))
	}
	text, ok := emit.Decode(data)
	if !ok {
		valid := strings.IndexFunc(text, func(c rune) bool { return c == 0 || c == '\ufffd' })
		return nil, diag.At(token.Position{Filename: path, Line: 1 + strings.Count(text[:valid], "\n")}, "the settings are not UTF-8 text; save them as UTF-8")
	}
	file, decoder := File{}, yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		var syntax *yaml.LoadError
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return file, r.errs.Err()
		case errors.As(err, &syntax):
			mark := syntax.Mark
			if unclosed.MatchString(syntax.ContextMsg) {
				mark = syntax.ContextMark
			}
			pos := token.Position{Filename: path, Line: max(mark.Line, 1), Column: mark.Column}
			return nil, diag.At(pos, "this is not YAML: %s%s", syntax.Message, likelyCause(syntax, text))
		case err != nil:
			return nil, diag.At(token.Position{Filename: path, Line: 1}, "this is not YAML: %w", err)
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case len(file) > 0:
			r.fault(document.Content[0], "the settings must be one document; remove the --- above")
		default:
			r.document(document.Content[0], keys, file)
		}
	}
}

// unclosed matches what is found to be broken only on a later line than it starts on.
var unclosed = regexp.MustCompile(`flow|quoted|simple key`)

// likelyCause explains the usual mistakes in text: YAML reads a glob such as *Store as an alias,
// and what is copied from a web page brings characters with it.
func likelyCause(err *yaml.LoadError, text string) string {
	before, _, hasOddSpace := strings.Cut(text, "\u00a0")
	switch {
	case strings.Contains(err.Error(), "anchor") || strings.Contains(err.Error(), "alias"):
		return "; put quotes around a value that starts with *"
	case strings.Contains("\n"+text, "\n```"):
		return "; remove the lines that start with ```"
	case hasOddSpace:
		return "; line " + strconv.Itoa(1+strings.Count(before, "\n")) + " has a no-break space, where YAML needs a plain one"
	}
	return ""
}

type reader struct {
	path string
	errs diag.List
}

func (r *reader) at(node *yaml.Node) token.Position {
	return token.Position{Filename: r.path, Line: node.Line, Column: node.Column}
}

func (r *reader) fault(node *yaml.Node, format string, args ...any) {
	r.errs.At(r.at(node), format, args...)
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null" }

func resolve(node *yaml.Node) *yaml.Node { return cmp.Or(node.Alias, node) }

func (r *reader) document(root *yaml.Node, keys map[string]Type, file File) {
	if root.Kind != yaml.MappingNode {
		r.fault(root, "the settings must be keys with values, as in \"strict: true\"")
		return
	}
	lines := map[string]int{}
	for pair := range slices.Chunk(root.Content, 2) {
		key, value := pair[0], resolve(pair[1])
		switch holds, known := keys[key.Value]; {
		case !known:
			r.fault(key, "unknown key %s%s", key.Value, diag.Hint(strings.TrimLeft(key.Value, "-"), slices.Collect(maps.Keys(keys))))
		case lines[key.Value] > 0:
			r.fault(key, "%s is set already, on line %d; merge the two", key.Value, lines[key.Value])
		case isNull(value) && holds >= List: // its entries may be commented out
		case holds >= List:
			file[key.Value] = r.list(key.Value, value, holds)
		default:
			if text, ok := r.scalar(key.Value, value, holds); ok {
				file[key.Value] = []Value{{text, r.at(value)}}
			}
		}
		lines[key.Value] = key.Line
	}
}

func (r *reader) scalar(key string, node *yaml.Node, holds Type) (_ string, ok bool) {
	var flag bool
	switch {
	case holds == Bool && node.Kind == yaml.ScalarNode && !isNull(node) && node.Decode(&flag) == nil:
		return strconv.FormatBool(flag), true
	case holds == Bool:
		r.fault(node, "%s takes true or false", key)
	case holds == Number:
		text, ok := ParseNumber(node.Value)
		if !ok {
			r.fault(node, "%s takes a whole number, from 1 up", key)
		}
		return text, ok
	case node.Kind == yaml.MappingNode && holds == List:
		r.fault(node, "%s takes a list of text; write an entry such as a:b with no space after its colon", key)
	case node.Kind != yaml.ScalarNode || isNull(node) || holds != Pairs && node.ShortTag() != "!!str":
		r.fault(node, "%s takes %s", key, map[bool]string{true: "one piece of text", false: "a list of text"}[holds == Text])
	default:
		return node.Value, true
	}
	return "", false
}

// ParseNumber returns text in the one form that a Number has, if it is one.
func ParseNumber(text string) (_ string, ok bool) {
	n, err := strconv.Atoi(text)
	return strconv.Itoa(n), err == nil && n > 0
}

func (r *reader) list(key string, node *yaml.Node, holds Type) (values []Value) {
	add := func(prefix string, entry *yaml.Node) {
		if text, ok := r.scalar(key, resolve(entry), holds); ok {
			values = append(values, Value{prefix + text, r.at(entry)})
		}
	}
	switch {
	case node.Kind == yaml.SequenceNode:
		for _, entry := range node.Content {
			add("", entry)
		}
	case node.Kind == yaml.MappingNode && holds == Pairs:
		for pair := range slices.Chunk(node.Content, 2) {
			add(pair[0].Value+"=", pair[1])
		}
	default:
		add("", node)
	}
	return values
}
