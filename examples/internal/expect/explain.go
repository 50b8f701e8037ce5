package expect

import (
	"os/exec"
	"testing"
)

// Explanation compares what "decogen explain" says about an example with the file
// explain.txt, from which the manual quotes.
func Explanation(t *testing.T) {
	t.Helper()
	got, err := exec.CommandContext(t.Context(), "go", "tool", "decogen", "explain").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, got)
	}
	matchFile(t, "explain.txt", string(got))
}
