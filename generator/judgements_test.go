package generator_test

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/testutil"
	"github.com/decogen/decogen/templates"
)

func judged(m *model.Method) (words []string) {
	for word, holds := range map[string]bool{
		"advances": m.Advances, "bound": m.Bound && !m.Advances && !m.Ends, "ends": m.Ends, "eof": m.ReadsStream, "calls-back": m.CallsBack,
		"uses-up": m.UsesUp != "", "lives": m.Lives != "", "carries": m.Carrier != nil, "blocks": m.Blocks,
	} {
		if holds {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return words
}

// The golden file lists each judgement of the standard library's interfaces, for
// a reviewer to hold against their documented contracts.
func TestJudgementsOfTheStandardLibrary(t *testing.T) {
	root, lines := t.TempDir(), make(chan string, 10_000)
	testutil.Write(t, root, map[string]string{"go.mod": "module example.com/app\n\ngo 1.26\n"})
	listing := templates.Kind{Name: "list", Build: func(d *templates.Decorator) {
		for _, m := range d.Methods {
			if words := judged(m.Method); len(words) > 0 {
				lines <- fmt.Sprintf("%s.%s: %s\n", d.Target.Package, m.Label, strings.Join(words, " "))
			}
		}
	}}
	std := testutil.StandardTypes(t, func(t types.Type) bool { return testutil.IsMethodSet(t) && !testutil.IsClosed(t) })
	var requests []generator.Request
	for _, path := range slices.Sorted(maps.Keys(std)) {
		for _, name := range std[path] {
			requests = append(requests, generator.Request{Dir: root, From: path, Types: []string{name.Name()}, Package: "app", Out: "-",
				Kinds: []string{"list"}, Custom: []templates.Kind{listing}})
		}
	}
	_, err := generator.Generate(t.Context(), requests...)
	testutil.Must(t, err)
	close(lines)
	var all []string
	for line := range lines {
		all = append(all, line)
	}
	slices.Sort(all)
	got := slices.Compact(all)
	if *update {
		testutil.Write(t, testutil.Root("testdata", "golden"), map[string]string{"judgements.txt": strings.Join(got, "")})
	}
	for line := range strings.Lines(testutil.Read(t, testutil.Root("testdata", "golden", "judgements.txt"))) {
		if !slices.Contains(got, line) { // a later Go may add to them
			t.Errorf("no longer so: %s", line)
		}
	}
}
