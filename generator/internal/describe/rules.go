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

	globs       []*globRule
	masks       []*maskRule
	attrs       []*attrRule
	follow      []*followRule
	optionalFor map[string]bool // the names before a colon in --optional, and whether each matched

	methods, values, handedOut []string // seen so far
}

// A globRule is an entry of --only, --skip, --force, --cache, --invalidate or --stream.
type globRule struct {
	flag, kind, glob string
	matched          bool
	named            bool // some method has the name, which for --stream is not enough
}

// A maskRule is an entry of --redact or --reveal, or of their comments.
type maskRule struct {
	method, name string
	redact       bool
	runTime      bool           // the name was written after runTimeMark
	comment      token.Position // unset for a flag
	matched      bool
	named        bool // its method was found
}

// runTimeMark goes before a name that no type has, such as a map's key. Without
// it such a name is taken for a typo.
const runTimeMark = "key:"

// newMask reads "[Method.]name" or "[Method.]key:name", whose name may have dots.
func newMask(entry string, redact bool) *maskRule {
	if i := strings.Index("."+entry, "."+runTimeMark); i >= 0 && len(entry) > i+len(runTimeMark) {
		return &maskRule{method: entry[:max(i-1, 0)], name: entry[i+len(runTimeMark):], redact: redact, runTime: true}
	}
	dot := strings.LastIndexByte(entry, '.')
	return &maskRule{method: entry[:max(dot, 0)], name: entry[dot+1:], redact: redact}
}

// Add adds the entries of a flag, which is named without its dashes.
func (r *Rules) Add(origin token.Position, flag string, entries []string) error {
	var errs diag.List
	for _, entry := range entries {
		rule := &globRule{flag: flag, glob: entry}
		switch kind, glob, qualified := strings.Cut(entry, ":"); flag {
		case "redact", "reveal":
			r.masks = append(r.masks, newMask(entry, flag == "redact"))
			continue
		case "optional":
			if r.optionalFor == nil {
				r.optionalFor = map[string]bool{}
			}
			if qualified {
				r.optionalFor[kind] = false
			}
			continue
		case "cache", "invalidate":
			rule.kind = "cache"
		case "attr":
			rule.kind = "otel"
		case "only", "skip", "force":
			if qualified {
				rule.kind, rule.glob = kind, glob
			}
		}
		switch _, err := path.Match(rule.glob, ""); {
		case err != nil:
			errs.At(origin, "--%s %s: the pattern is malformed; it may use *, ? and [a-z]", flag, entry)
		case rule.kind != "" && !slices.Contains(r.Known, rule.kind):
			errs.At(origin, "--%s %s: unknown kind %s%s", flag, entry, rule.kind, diag.Hint(rule.kind, r.Known))
		case rule.kind != "" && !slices.Contains(r.Kinds, rule.kind):
			errs.At(origin, "--%s %s: the %s kind is not being generated; add it to --with", flag, entry, rule.kind)
		case flag == "follow":
			r.follow = append(r.follow, &followRule{pattern: entry})
		case flag == "attr":
			r.attrs = append(r.attrs, &attrRule{entry: entry, origin: origin})
		default:
			r.globs = append(r.globs, rule)
		}
	}
	return errs.Err()
}

// matchesMethod reports whether glob names m: as "Commit", or with a dot as
// "Tx.Commit". A malformed one matches nothing.
func matchesMethod(glob string, m *model.Method) bool {
	name := m.Name
	if strings.Contains(glob, ".") {
		name = m.Label
	}
	matches, _ := path.Match(glob, name)
	return matches
}

// apply applies the globs to m, and returns the masks and the entries of --stream
// that concern it.
func (r *Rules) apply(m *model.Method) (masks []*maskRule, streams []*globRule) {
	r.methods = append(r.methods, m.Key)
	limited, chosen := map[string]bool{}, map[string]bool{} // by --only
	for _, rule := range r.globs {
		matches := matchesMethod(rule.glob, m)
		if rule.named = rule.named || matches; matches && rule.flag == "stream" {
			streams = append(streams, rule)
			continue
		}
		rule.matched = rule.matched || matches
		m.Cached = m.Cached || matches && rule.flag == "cache"
		m.Invalidates = m.Invalidates || matches && rule.flag == "invalidate"
		for _, kind := range r.Kinds {
			if rule.kind == "" || rule.kind == kind {
				limited[kind] = limited[kind] || rule.flag == "only"
				chosen[kind] = chosen[kind] || rule.flag == "only" && matches
				m.Skipped[kind] = m.Skipped[kind] || rule.flag == "skip" && matches
				m.Forced[kind] = m.Forced[kind] || rule.flag == "force" && matches
			}
		}
	}
	for kind := range limited {
		m.Skipped[kind] = m.Skipped[kind] || limited[kind] && !chosen[kind]
	}
	for _, rule := range r.masks {
		if rule.method == "" || matchesMethod(rule.method, m) {
			masks, rule.named = append(masks, rule), true
		}
	}
	return masks, streams
}

// Unmatched reports the entries that matched nothing.
func (r *Rules) Unmatched(pos token.Position) error {
	var errs diag.List
	for _, rule := range r.globs {
		switch {
		case rule.matched || rule.glob == "*":
		case rule.named:
			errs.At(pos, "--stream %s: no such method returns a stream; it must return %s", rule.glob, streamForms)
		default:
			errs.At(pos, "--%s: no method matches %s%s", rule.flag, rule.glob, diag.Hint(rule.glob, r.methods))
		}
	}
	for _, rule := range r.masks {
		if !rule.named && rule.method != "" {
			errs.At(pos, "--%s %s.%s: no method matches %s%s", rule.verb(), rule.method, rule.name, rule.method, diag.Hint(rule.method, r.methods))
		} else if !rule.matched {
			errs.At(pos, "--%s %s", rule.verb(), rule.miss(r.values))
		}
	}
	for _, rule := range r.attrs {
		if !rule.matched {
			errs.At(pos, "--attr %s: no method has such a parameter or field%s", rule.entry, rule.miss)
		}
	}
	r.unfollowed(func(format string, args ...any) { errs.At(pos, format, args...) })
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
	if rule.runTime {
		return runTimeMark + rule.name + ": no logged value" + where + " can hold a name"
	}
	return rule.name + ": no logged parameter, result or field" + where + " has that name (for a map key, a query parameter or a field behind any, write " +
		runTimeMark + rule.name + ")" + diag.Hint(rule.name, candidates)
}
