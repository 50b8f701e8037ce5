package describe

import (
	"go/token"
	"path"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// Rules are the flags that pick methods and values. They apply to all the
// targets of a request, and each must match something in one of them.
type Rules struct {
	Kinds []string // being generated
	Known []string // all that a comment may name

	globs   []*globRule
	masks   []*maskRule
	methods []string // seen so far
	values  []string
}

// A globRule is an entry of --only, --skip, --cache or --invalidate.
type globRule struct {
	flag, kind, glob string
	matched          bool
}

// A maskRule is an entry of --redact or --reveal, or of their comments.
type maskRule struct {
	method, name string
	redact       bool
	comment      token.Position // unset for a flag
	matched      bool
}

// Add adds the entries of a flag, which is named without its dashes.
func (r *Rules) Add(origin token.Position, flag string, entries []string) error {
	var errs diag.List
	for _, entry := range entries {
		if flag == "redact" || flag == "reveal" {
			dot := strings.LastIndexByte(entry, '.')
			r.masks = append(r.masks, &maskRule{method: entry[:max(dot, 0)], name: entry[dot+1:], redact: flag == "redact"})
			continue
		}
		rule := &globRule{flag: flag, glob: entry}
		if flag == "cache" || flag == "invalidate" {
			rule.kind = "cache"
		} else if kind, glob, ok := strings.Cut(entry, ":"); ok {
			rule.kind, rule.glob = kind, glob
		}
		switch _, err := path.Match(rule.glob, ""); {
		case err != nil:
			errs.At(origin, "--%s %s: the pattern is malformed; it may use *, ? and [a-z]", flag, entry)
		case rule.kind != "" && !slices.Contains(r.Known, rule.kind):
			errs.At(origin, "--%s %s: unknown kind %s%s", flag, entry, rule.kind, diag.Hint(rule.kind, r.Known))
		case rule.kind != "" && !slices.Contains(r.Kinds, rule.kind):
			errs.At(origin, "--%s %s: the %s kind is not being generated; add it to --with", flag, entry, rule.kind)
		default:
			r.globs = append(r.globs, rule)
		}
	}
	return errs.Err()
}

// apply applies the globs to m, and returns the masks that concern it.
func (r *Rules) apply(m *model.Method) (masks []*maskRule) {
	r.methods = append(r.methods, m.Name)
	m.Skipped = map[string]bool{}
	limited, chosen := map[string]bool{}, map[string]bool{} // by --only
	for _, rule := range r.globs {
		matches, _ := path.Match(rule.glob, m.Name) // Add has checked the pattern
		rule.matched = rule.matched || matches
		m.Cached = m.Cached || matches && rule.flag == "cache"
		m.Invalidates = m.Invalidates || matches && rule.flag == "invalidate"
		for _, kind := range r.Kinds {
			if rule.kind == "" || rule.kind == kind {
				limited[kind] = limited[kind] || rule.flag == "only"
				chosen[kind] = chosen[kind] || rule.flag == "only" && matches
				m.Skipped[kind] = m.Skipped[kind] || rule.flag == "skip" && matches
			}
		}
	}
	for kind := range limited {
		m.Skipped[kind] = m.Skipped[kind] || limited[kind] && !chosen[kind]
	}
	for _, rule := range r.masks {
		if matches, _ := path.Match(rule.method, m.Name); matches || rule.method == "" { // a bad pattern matches nothing
			masks = append(masks, rule)
		}
	}
	return masks
}

// Unmatched reports the entries that matched nothing.
func (r *Rules) Unmatched(pos token.Position) error {
	var errs diag.List
	for _, rule := range r.globs {
		if !rule.matched && rule.glob != "*" {
			errs.At(pos, "--%s: no method matches %s%s", rule.flag, rule.glob, diag.Hint(rule.glob, r.methods))
		}
	}
	for _, rule := range r.masks {
		known := rule.method == "" || slices.ContainsFunc(r.methods, func(name string) bool {
			matches, _ := path.Match(rule.method, name)
			return matches
		})
		if !known {
			errs.At(pos, "--%s %s.%s: no method matches %s%s", rule.verb(), rule.method, rule.name, rule.method, diag.Hint(rule.method, r.methods))
		} else if !rule.matched {
			errs.At(pos, "--%s %s", rule.verb(), rule.miss(r.values))
		}
	}
	return errs.Err()
}

func (rule *maskRule) verb() string {
	return map[bool]string{true: "redact", false: "reveal"}[rule.redact]
}

func (rule *maskRule) miss(candidates []string) string {
	where := ""
	if rule.method != "" {
		where = " of " + rule.method
	}
	return rule.name + ": no logged parameter, result or field" + where + " has that name" + diag.Hint(rule.name, candidates)
}
