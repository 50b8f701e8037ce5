package generator

import (
	"context"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/explain"
)

// Explain says, for people to read, what the decorators of requests would do with
// each method. It fails as [Generate] does, and writes nothing.
func Explain(ctx context.Context, requests ...Request) (string, error) {
	requests = slices.Clone(requests)
	for i := range requests {
		requests[i].Strict = false // or it could not help with the questions
	}
	r, _, err := carryOut(ctx, requests)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for _, out := range r.outputs {
		kinds := out.job.rules.Kinds
		shows := out.job.custom || slices.ContainsFunc(kinds, func(kind string) bool { return kind == "log" || kind == "hooks" || kind == "tree" })
		for _, target := range out.targets {
			if text.Len() > 0 {
				text.WriteString("\n")
			}
			explain.Target(&text, target, kinds, out.draft.Verdicts, shows)
		}
	}
	return text.String(), nil
}
