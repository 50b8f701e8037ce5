package generator

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/explain"
	"github.com/decogen/decogen/generator/internal/secrets"
)

// Explain says, for people to read, what the decorators of requests would do with
// each method. It fails as [Generate] does without Strict, and writes nothing.
func Explain(ctx context.Context, requests ...Request) (string, error) {
	targets, err := explained(ctx, requests)
	var text strings.Builder
	for i, target := range targets {
		if i > 0 {
			text.WriteString("\n")
		}
		target.Write(&text)
	}
	return text.String(), err
}

// ExplainJSON is [Explain] as one JSON array, with an object for each method.
func ExplainJSON(ctx context.Context, requests ...Request) (string, error) {
	targets, err := explained(ctx, requests)
	if err != nil {
		return "", err
	}
	methods := []explain.Method{}
	for _, target := range targets {
		methods = append(methods, target.Methods()...)
	}
	data, err := json.MarshalIndent(methods, "", "  ")
	return string(data) + "\n", err
}

func explained(ctx context.Context, requests []Request) (targets []explain.Target, _ error) {
	requests = slices.Clone(requests)
	for i := range requests {
		requests[i].Strict = false // or it could not help with the questions
	}
	r, _, err := carryOut(ctx, requests)
	if err != nil {
		return nil, err
	}
	for _, out := range r.outputs {
		var kinds []string
		for _, kind := range out.kinds {
			kinds = append(kinds, kind.Name)
		}
		showsValues := func(kind string) bool { return kind == "log" || kind == "hooks" || kind == "tree" }
		shows := len(out.job.ownKinds) > 0 || slices.ContainsFunc(kinds, showsValues)
		for _, target := range out.targets {
			targets = append(targets, explain.Target{Target: target, Kinds: kinds, Verdicts: out.draft.Verdicts, Shows: shows, Source: secrets.NewSource(out.program)})
		}
	}
	return targets, nil
}
