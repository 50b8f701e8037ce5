package settings

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSyntaxErrorsNameTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"edition: 2\ntype: *Store\n":       "put quotes around",
		"```yaml\nedition: 2\n```\n":       "remove the lines that start with ```",
		"edition:\u00a02\ntype: [Store]\n": "line 1 has a no-break space",
	} {
		path := filepath.Join(t.TempDir(), "decogen.yaml")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path, map[string]Type{"edition": Number, "type": List}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
