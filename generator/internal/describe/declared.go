package describe

import (
	"errors"
	"go/token"
	"strings"

	"github.com/decogen/decogen/generator/internal/roles"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// This file reads the roles that users declare.

// A roleRule is an entry of --role.
type roleRule struct {
	*Entry
	role model.Role
	glob string
}

func parseRole(name string) (model.Role, error) {
	var all []string
	for _, role := range roles.All {
		if all = append(all, string(role)); string(role) == name {
			return role, nil
		}
	}
	return "", errors.New("unknown role " + name + diag.Hint(name, all))
}

func (r *Rules) addRole(e *Entry) error {
	name, glob, _ := strings.Cut(e.Text, ":")
	role, err := parseRole(name)
	switch {
	case glob == "":
		return e.refuse("write it as ROLE:GLOB, as in write:Create*")
	case err != nil:
		return e.refuse(err.Error())
	case malformed(glob):
		return e.refuse(malformedPattern)
	}
	e.miss = func() string { return r.noMethod("--role", glob) }
	r.roles = append(r.roles, &roleRule{e, role, glob})
	return nil
}

// rank orders the rules that match one method: a flag is above a settings file, and
// then a name above a pattern, and a longer pattern above a shorter.
func (rule *roleRule) rank() int {
	length := len(strings.NewReplacer("*", "", "?", "").Replace(rule.glob))
	if !isGlob(rule.glob) {
		length += exact
	}
	return int(rule.From)*2*exact + length
}

// exact is more than the length of any pattern. A comment ranks just below a name in a flag.
const (
	exact       = 1 << 16
	commentRank = int(FromFlag)*2*exact + exact
)

func isGlob(pattern string) bool { return strings.ContainsAny(pattern, "*?[") }

// declare gives m the role that the flags and its comments declare, if they do.
func (d *Describer) declare(m *model.Method, comments []directive) {
	d.Rules.methods = append(d.Rules.methods, m.Key)
	best := -1
	set := func(role model.Role, rank int, pos token.Position) {
		if rank == best && role != m.Role && rank%(2*exact) >= exact {
			d.fault(cmpPos(pos, m.Pos), "%s is declared both %s and %s; drop one", m.Label, m.Role, role)
		}
		if rank >= best {
			m.Role, m.Source, best = role, model.Declared, rank
		}
	}
	for _, rule := range d.Rules.roles {
		if matchesMethod(rule.glob, m) {
			rule.Matched = true
			set(rule.role, rule.rank(), rule.Pos)
		}
	}
	for _, c := range comments {
		if c.verb != "role" {
			continue
		}
		if len(c.arguments) != 1 {
			d.fault(c.pos, "//decogen:role takes one role, such as write")
		} else if role, err := parseRole(c.arguments[0]); err != nil {
			d.fault(c.pos, "//decogen:role: %w", err)
		} else {
			set(role, commentRank, c.pos)
		}
	}
}
