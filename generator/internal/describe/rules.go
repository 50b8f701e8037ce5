package describe

import (
	"go/token"
	"path"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// Rules are the flags that pick methods and values. They apply to all the
// targets of a request, and each must match something in one of them.
type Rules struct {
	Kinds  []string   // being generated
	Values model.Mode // or "" if it is not given
	Known  []string   // all that a comment may name

	Edition model.Edition
	Keys    []string // the words of --keys, which need not match
	Qualify bool     // a label starts with the name of its package

	entries  []*Entry
	roles    []*roleRule
	globs    []*globRule
	masks    []*maskRule
	paths    []*pathRule
	follow   []*followRule
	entities []*entityRule

	methods, values, handedOut []string // seen so far
	declared                   []string // the names of the parameters and results of all targets
}

// An Entry is one item of a flag's list.
type Entry struct {
	Flag, Text string // the flag has no dashes
	Pos        token.Position
	From       Source
	Matched    bool

	miss func() string // says why it matches nothing
}

// A Source is where an entry was written. A later one wins.
type Source int

// The sources of an entry.
const (
	FromModule Source = iota // the module's settings file, whose rules need not match
	FromConfig
	FromFlag
)

// A globRule is an entry of --only, --skip, --force, --cache, --invalidate or --stream.
type globRule struct {
	*Entry
	kind, glob string
	stream     bool // it is of --force, and asks for the methods' streams
	named      bool // some method has the name, which for a stream is not enough
}

// kindOf holds the flags that serve only one kind.
var kindOf = map[string]string{"cache": "cache", "invalidate": "cache", "entity": "cache", "attr": "otel"}

// Add adds an entry.
func (r *Rules) Add(entry Entry) error {
	e := &entry
	if slices.ContainsFunc(r.entries, func(other *Entry) bool { return other.Flag == e.Flag && other.Text == e.Text }) {
		return nil
	}
	r.entries = append(r.entries, e)
	kind, glob := kindOf[e.Flag], e.Text
	switch before, after, qualified := strings.Cut(e.Text, ":"); e.Flag {
	case "redact", "reveal":
		r.addMask(e)
		return nil
	case "role":
		return r.addRole(e)
	case "signal", "fails":
		e.miss = func() string { return r.noMethod("--"+e.Flag+" "+e.Text, before) }
		return nil
	case "optional":
		e.miss = func() string {
			return "--optional " + before + ":...: no interface of that name is followed or watched; add it to --follow, or its method to --stream"
		}
		return nil
	case "only", "skip", "force":
		if qualified {
			kind, glob = before, after
		}
	}
	switch {
	case malformed(glob):
		return e.refuse(malformedPattern)
	case kind != "" && !slices.Contains(r.Kinds, kind) && e.From == FromModule: // it is for other directives
	case kind != "" && !slices.Contains(r.Known, kind):
		return e.refuse("unknown kind " + kind + diag.Hint(kind, r.Known))
	case kind != "" && !slices.Contains(r.Kinds, kind):
		return e.refuse("the " + kind + " kind is not being generated; add it to --with")
	case e.Flag == "follow":
		r.addFollow(e)
	case e.Flag == "entity":
		return r.addEntity(e)
	case e.Flag == "attr" || e.Flag == "show":
		r.paths = append(r.paths, newPathRule(e))
	default:
		r.addGlob(&globRule{Entry: e, kind: kind, glob: glob})
	}
	return nil
}

const malformedPattern = "the pattern is malformed; it may use *, ? and [a-z]"

func malformed(glob string) bool {
	_, err := path.Match(glob, "")
	return err != nil
}

// refuse returns the error for an entry that is wrong in itself.
func (e *Entry) refuse(problem string) error {
	e.Matched = true // so that it is not reported twice
	return diag.At(e.Pos, "--%s %s: %s", e.Flag, e.Text, problem)
}

func (r *Rules) addGlob(rule *globRule) {
	if rule.Flag == "force" {
		rule.glob, rule.stream = strings.CutSuffix(rule.glob, model.StreamSuffix)
	}
	rule.Matched = rule.glob == "*"
	rule.miss = func() string {
		if rule.named && rule.stream {
			return "--force " + rule.Text + ": no such method has a stream that is watched; add --stream " + rule.glob
		} else if rule.named {
			return "--stream " + rule.glob + ": no such method returns a stream; it must return " + streamForms
		}
		return r.noMethod("--"+rule.Flag, rule.glob)
	}
	r.globs = append(r.globs, rule)
}

func (r *Rules) noMethod(what, glob string) string {
	return what + ": no method matches " + glob + diag.Hint(glob, r.methods)
}

// matchesMethod reports whether glob names m: as "Commit", or with a dot as
// "Tx.Commit". A malformed one matches nothing.
func matchesMethod(glob string, m *model.Method) bool {
	name := m.Name
	if strings.Contains(glob, ".") {
		name = m.FullName.Short()
	}
	matches, _ := path.Match(glob, name)
	return matches
}

// apply applies the globs to m, but for those of --only, and returns the entries of --stream that concern it.
func (r *Rules) apply(m *model.Method) (streams []*globRule) {
	for _, rule := range r.globs {
		matches := matchesMethod(rule.glob, m)
		if matches && rule.Flag == "stream" {
			streams = append(streams, rule)
		}
		if rule.named = rule.named || matches; rule.Flag == "stream" || rule.stream {
			continue
		}
		rule.Matched = rule.Matched || matches
		m.Cached = m.Cached || matches && rule.Flag == "cache"
		m.Invalidates = m.Invalidates || matches && rule.Flag == "invalidate"
		for _, kind := range r.Kinds {
			if rule.kind == "" || rule.kind == kind {
				m.Skipped[kind] = m.Skipped[kind] || rule.Flag == "skip" && matches
				m.Forced[kind] = m.Forced[kind] || rule.Flag == "force" && matches
			}
		}
	}
	return streams
}

// applyOnly makes each kind skip m that --only limits to other methods.
func (r *Rules) applyOnly(m *model.Method) {
	for _, kind := range r.Kinds {
		isLimited, isChosen := false, false
		for _, rule := range r.globs {
			if rule.Flag == "only" && (rule.kind == "" || rule.kind == kind) {
				isLimited, isChosen = true, isChosen || matchesMethod(rule.glob, m)
			}
		}
		m.Skipped[kind] = m.Skipped[kind] || isLimited && !isChosen
	}
}

// forceStreams applies the entries of --force that ask for m's stream.
func (r *Rules) forceStreams(m *model.Method) {
	for _, rule := range r.globs {
		for _, kind := range r.Kinds {
			if rule.stream && m.Stream != nil && matchesMethod(rule.glob, m) && (rule.kind == "" || rule.kind == kind) {
				rule.Matched, m.Forced[kind+model.StreamSuffix] = true, true
			}
		}
	}
}

// Unmatched reports the entries that matched nothing, and should have. One that has
// no position is reported at pos.
func (r *Rules) Unmatched(pos token.Position) error {
	var errs diag.List
	for _, e := range r.entries {
		if !e.Matched && e.From != FromModule {
			errs.At(cmpPos(e.Pos, pos), "%s", e.miss())
		}
	}
	return errs.Err()
}

func (r *Rules) has(flag string) bool {
	return slices.ContainsFunc(r.entries, func(e *Entry) bool { return e.Flag == flag })
}

// entry returns the entry that asked for w.
func (r *Rules) entry(w load.Wanted) *Entry {
	return r.entries[slices.IndexFunc(r.entries, func(e *Entry) bool { return e.Flag == w.Flag && e.Text == w.Spec })]
}

// Shared returns the entries from the module's settings file.
func (r *Rules) Shared() []*Entry {
	return slices.DeleteFunc(slices.Clone(r.entries), func(e *Entry) bool { return e.From != FromModule })
}

func cmpPos(first, second token.Position) token.Position {
	if first.Filename != "" {
		return first
	}
	return second
}
