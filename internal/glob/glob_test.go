package glob

import "testing"

func TestLength(t *testing.T) {
	for pattern, want := range map[string]int{"*": 0, "*Store": 5, "?ser*": 3, "[A-Z]*": 1, "[^a-z]*[Ss]tore": 6, "Größe*": 5} {
		if got := Length(pattern); got != want {
			t.Errorf("Length(%q) = %d, want %d", pattern, got, want)
		}
	}
}
