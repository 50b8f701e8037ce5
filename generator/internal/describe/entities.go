package describe

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/shown"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

// This file applies --entity and //decogen:entity, which say what a cached or
// invalidating method is about.

// An entityRule is an entry of --entity, or an argument of its comment: NAME=PATH.
type entityRule struct {
	*Entry
	name string
	path []string // in a flag, it may start with a method
	near string   // why it came close to matching
}

func parseEntity(e *Entry) (*entityRule, error) {
	name, path, _ := strings.Cut(e.Text, "=")
	rule := &entityRule{Entry: e, name: name, path: strings.Split(path, ".")}
	if slices.Contains(rule.path, "") {
		return nil, errors.New("write it as NAME=PATH, as in user=id or user=u.ID")
	}
	if !token.IsIdentifier(forgetMethod(name)) || forgetMethod(name) == forgetMethod("") {
		return nil, errors.New("the name of an entity is made of letters, digits, - and _")
	}
	return rule, nil
}

// forgetMethod returns the name of the method that evicts an entity: ForgetOrderItem for order_item.
func forgetMethod(entity string) string {
	method := "Forget"
	for word := range strings.FieldsFuncSeq(entity, func(r rune) bool { return r == '_' || r == '-' }) {
		method += names.Upper(word)
	}
	return method
}

func (r *Rules) addEntity(e *Entry) error {
	rule, err := parseEntity(e)
	if err != nil {
		return e.refuse(err.Error())
	}
	e.miss = func() string {
		return "--entity " + e.Text + ": no cached or invalidating method has such a parameter, result or field" + rule.near
	}
	r.entities = append(r.entities, rule)
	return nil
}

// readEntityComment keeps the rules in c until it is known which methods are writes.
func (d *Describer) readEntityComment(m *model.Method, c directive) {
	if len(c.arguments) == 0 {
		d.fault(c.pos, "//decogen:entity needs NAME=PATH, as in user=id or user=u.ID")
	}
	for _, text := range c.arguments {
		rule, err := parseEntity(&Entry{Flag: c.verb, Text: text, Pos: c.pos})
		if err != nil {
			d.fault(c.pos, "//decogen:entity %s: %w", text, err)
			continue
		}
		d.root.entityComments[m] = append(d.root.entityComments[m], rule)
	}
}

// findEntities gives the methods of the target, and of all that it follows, their entities.
func (d *Describer) findEntities() {
	if !slices.Contains(d.Rules.Kinds, "cache") {
		return
	}
	for _, t := range append([]*model.Target{d.target}, d.target.Followed...) {
		for _, m := range t.Methods {
			for _, rule := range d.entityComments[m] {
				if err := d.addEntityPath(m, rule.name, rule.path, true); err != nil {
					d.fault(rule.Pos, "//decogen:entity %s: %w", rule.Text, err)
				}
			}
			for _, rule := range d.Rules.entities {
				d.applyEntityFlag(m, rule)
			}
			if t != d.target && m.Invalidates {
				d.inheritEntities(m)
			}
		}
	}
}

// applyEntityFlag tries rule on m. A method that lacks the path is no fault, since the
// rule may be for another.
func (d *Describer) applyEntityFlag(m *model.Method, rule *entityRule) {
	for n := range min(len(rule.path), 3) { // how many of the parts name the method
		if n > 0 && !matchesMethod(strings.Join(rule.path[:n], "."), m) {
			continue
		}
		byAlias := n > 0 || d.Rules.mayMeanAlias(rule.Entry, rule.path[0])
		switch err := d.addEntityPath(m, rule.name, rule.path[n:], byAlias); {
		case err == nil:
			rule.Matched = true
		case errors.Is(err, errNoValue):
			if n > 0 && rule.near == "" {
				rule.near = ": " + err.Error()
			}
		case errors.Is(err, shown.ErrMissing), errors.Is(err, errUnmarked):
			rule.near = ": " + err.Error()
		default:
			rule.Matched = true // so that it is not reported twice
			d.fault(cmpPos(rule.Pos, m.Pos), "--entity %s: %w", rule.Text, err)
		}
	}
}

// inheritEntities makes a write of a followed interface, such as Tx.Update, about the same
// as the target's write of that name and signature, unless it has entities of its own.
func (d *Describer) inheritEntities(m *model.Method) {
	i := slices.IndexFunc(d.target.Methods, func(own *model.Method) bool { return own.Name == m.Name && own.Invalidates })
	if i < 0 || len(m.Entities) > 0 {
		return
	}
	own := d.target.Methods[i]
	ownVars, vars := slices.Concat(own.Params, own.Results), slices.Concat(m.Params, m.Results)
	sameType := func(a, b *model.Var) bool { return types.Identical(a.Go, b.Go) }
	if len(own.Params) != len(m.Params) || !slices.EqualFunc(ownVars, vars, sameType) {
		return
	}
	for _, inherited := range own.Entities {
		path := strings.Split(inherited.Path, ".")
		root := vars[slices.Index(ownVars, inherited.Root)]
		// Under another name it may be another thing, as in Move(to, from) and Move(from, to).
		isRenamed := root.Named && inherited.Root.Named && root.Name != inherited.Root.Name
		isAmbiguous := slices.ContainsFunc(vars, func(v *model.Var) bool { return v != root && sameType(v, root) })
		path[0] = root.Name
		if isRenamed && isAmbiguous || d.addEntityPath(m, inherited.Entity.Name, path, false) != nil {
			m.Entities = nil // it clears everything, which is always safe
			return
		}
	}
}

var errUnmarked = errors.New("is neither cached nor a write; mark it with --cache or --invalidate, or their comments")

// addEntityPath says that m is about the entity called name, whose value is at path. byAlias is
// set if that may start with the Alias of a result.
func (d *Describer) addEntityPath(m *model.Method, name string, path []string, byAlias bool) error {
	root, err := d.entityRoot(m, path, byAlias)
	if err != nil {
		return err
	}
	if !m.Cached && !m.Invalidates {
		return fmt.Errorf("%s %w", m.Label, errUnmarked)
	}
	found, valueType, err := d.walkEntityPath(m, root, path)
	if err != nil {
		return err
	}
	if found.Entity, err = d.entity(name, valueType, found.Path+" of "+m.Label); err != nil {
		return err
	}
	if !slices.ContainsFunc(m.Entities, func(p model.EntityPath) bool { return p.String() == found.String() }) {
		m.Entities = append(m.Entities, found)
	}
	return nil
}

// entity returns the target's entity called name, and adds it if this is its first path.
// where names that path, whose values are of type t.
func (d *Describer) entity(name string, t types.Type, where string) (*model.Entity, error) {
	forget := forgetMethod(name)
	i := slices.IndexFunc(d.target.Entities, func(e *model.Entity) bool { return e.Forget == forget })
	if i < 0 {
		spelled, err := d.speller.spell(t)
		if err != nil {
			return nil, fmt.Errorf("%s cannot take %s: %w", forget, where, err)
		}
		entity := &model.Entity{Name: name, Forget: forget, Type: spelled, Go: t, Zero: zero(t, spelled)}
		d.target.Entities, d.firstPaths[entity] = append(d.target.Entities, entity), where
		return entity, nil
	}
	entity := d.target.Entities[i]
	if entity.Name != name {
		return nil, fmt.Errorf("the entities %s and %s would both have the method %s; spell them alike, or rename one", entity.Name, name, forget)
	}
	if !types.Identical(entity.Go, t) {
		return nil, fmt.Errorf("%s has type %s, but %s has type %s; all paths of the entity %s must have the same type",
			where, typeText(t), d.firstPaths[entity], typeText(entity.Go), name)
	}
	return entity, nil
}

func typeText(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }
