package templates

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes the code that reads what a call is about, and explains it.

func splitEntityPaths(m *Method) (inArgs, inResults []model.EntityPath) {
	for _, p := range m.Entities {
		if p.InResult {
			inResults = append(inResults, p)
		} else {
			inArgs = append(inArgs, p)
		}
	}
	return inArgs, inResults
}

// entityValue writes the decocache.Entity that has value.
func entityValue(d *Decorator, entity *model.Entity, value Code) Code {
	constructor := "decocache.Text"
	switch {
	case shape.IsBasic(entity.Go, types.IsInteger):
		constructor = "decocache.Int"
	case shape.IsBasic(entity.Go, types.IsString):
		constructor = "decocache.String"
	}
	return d.Support(constructor).Call(Lit(entity.Name), value)
}

// readEntities writes an expression for the decocache.Entities at paths, which are all in
// the arguments or all in the results. If that takes statements, it declares a method:
//
//	func (d *decogenStoreCache) argEntitiesOfUpdate(u *User) decocache.Entities {
//		if u == nil {
//			return decocache.Unknown()
//		}
//		return decocache.Entities{decocache.Int("user", u.ID)}
//	}
func readEntities(m *Method, paths []model.EntityPath) *Statement {
	d := m.Decorator()
	var roots []*model.Var
	var checked []model.Code
	var checks, single, loops []Code
	for _, p := range paths {
		if !slices.Contains(roots, p.Root) {
			roots = append(roots, p.Root)
		}
		steps := p.Steps
		for ; len(steps) > 0 && steps[0].NotNil != ""; steps = steps[1:] {
			if !slices.Contains(checked, steps[0].NotNil) {
				checked, checks = append(checked, steps[0].NotNil), append(checks, code.IsNil(code.Of(steps[0].NotNil)))
			}
		}
		if m.Cached && !m.Invalidates && p.InResult && len(p.Steps) == 0 {
			// A result that cannot be nil may say "not found" by being zero.
			checks = append(checks, isZeroEntity(p))
		}
		if value := entityValue(d, p.Entity, code.Of(p.Value)); len(steps) == 0 {
			single = append(single, value)
		} else {
			loops = append(loops, collectEntities(d, steps, value))
		}
	}
	entities := d.Support("decocache.Entities").Values(single...)
	if len(checks) == 0 && len(loops) == 0 {
		return entities
	}

	var body []Code
	if len(checks) > 0 {
		body = append(body, returnUnknownIf(d, code.Either(checks...)))
	}
	if len(loops) == 0 {
		body = append(body, Return(entities))
	} else {
		body = slices.Concat(body, []Code{Id("about").Op(":=").Add(entities)}, loops, []Code{Return(Id("about"))})
	}
	prefix := "argEntitiesOf"
	if paths[0].InResult {
		prefix = "resultEntitiesOf"
	}
	helper := m.Helper(prefix, Params(code.Declarations(roots, false)...).Add(d.Support("decocache.Entities")).Block(body...))
	return helper.Call(code.Idents(roots)...)
}

// isZeroEntity writes the condition, for an if statement, that the value at p is zero.
func isZeroEntity(p model.EntityPath) Code {
	if shape.IsBasic(p.Entity.Go, types.IsString|types.IsNumeric) {
		return code.Of(p.Value).Op("==").Add(code.Of(p.Entity.Zero))
	}
	return code.Of(p.Value).Op("==").Parens(code.Of(p.Entity.Zero))
}

// notFoundOptions writes the decocache.Options by which the cache tells that a result of m may say
// "not found", as a zero User does, and which writes may then create what was missing.
func notFoundOptions(m *Method) (options []Code) {
	d, result := m.Decorator(), m.Values()[0].Go
	var idField string
	var unassigned []Code
	for _, entity := range d.Target.Entities {
		if len(methodsAbout(entity, []*Method{m})) == 0 {
			continue
		}
		fields := fieldPaths(d, entity)
		if i := slices.IndexFunc(fields, func(p model.EntityPath) bool { return isFieldOf(p, shape.Pointee(result)) }); i >= 0 {
			_, name, _ := strings.Cut(fields[i].Path, ".")
			idField = cmp.Or(idField, name)
		}
		if slices.ContainsFunc(fields, cannotBeAssigned) {
			unassigned = append(unassigned, entityValue(d, entity, code.Of(entity.Zero)))
		}
	}
	_, isStruct := result.Underlying().(*types.Struct)
	if !slices.Contains([]string{"", "ID", "Id"}, idField) {
		options = append(options, code.Keyed("IDField", Lit(idField)))
	}
	if len(unassigned) > 0 && !isStruct { // which every write evicts if it is empty
		options = append(options, code.Keyed("Unassigned", d.Support("decocache.Entities").Values(unassigned...)))
	}
	return options
}

// fieldPaths returns the paths of entity, in all methods, that lead to a field.
func fieldPaths(d *Decorator, entity *model.Entity) (paths []model.EntityPath) {
	for _, m := range d.All() {
		for _, p := range m.Entities {
			if p.Entity == entity && strings.Contains(p.Path, ".") {
				paths = append(paths, p)
			}
		}
	}
	return paths
}

// isFieldOf reports whether p leads straight to a field of a value of type t, as u.ID and users.ID do for a User.
func isFieldOf(p model.EntityPath, t types.Type) bool {
	owner := p.Root.Go
	if elem := shape.Elem(owner); elem != nil {
		owner = elem
	}
	return strings.Count(p.Path, ".") == 1 && types.Identical(shape.Pointee(owner), t)
}

// cannotBeAssigned reports whether p is in an argument that is passed by value, so that an ID which
// the call picks never shows there.
func cannotBeAssigned(p model.EntityPath) bool {
	return !p.InResult && !slices.ContainsFunc(p.Steps, func(step model.EntityStep) bool { return step.NotNil != "" })
}

// collectEntities writes the loops and checks of steps, around a statement that appends value to about.
func collectEntities(d *Decorator, steps []model.EntityStep, value Code) Code {
	if len(steps) == 0 {
		return Id("about").Op("=").Append(Id("about"), value)
	}
	step, rest := steps[0], collectEntities(d, steps[1:], value)
	if step.NotNil != "" {
		return code.Lines(returnUnknownIf(d, code.IsNil(code.Of(step.NotNil))), rest)
	}
	return For(List(Id("_"), code.Of(step.Item)).Op(":=").Range().Add(code.Of(step.Slice))).Block(rest)
}

func returnUnknownIf(d *Decorator, condition Code) Code {
	return If(condition).Block(Return(d.Support("decocache.Unknown").Call()))
}

// explainEntities tells "decogen explain" what each cached method is about, and what each
// write evicts. It also notes an entity that seems to be misspelled.
func explainEntities(d *Decorator, reads, writes []*Method) {
	if len(d.Target.Entities) == 0 {
		return
	}
	for _, m := range reads {
		remark := describeRead(m)
		if reason := treat(m).keep; reason != "" {
			remark = "forced, although " + reason + "; " + remark
		}
		m.Remark(remark)
	}
	for _, m := range writes {
		m.Remark(describeWrite(m, reads))
	}

	// An entity that only reads have, or only writes, may be meant. One of each seldom is.
	onlyRead := slices.IndexFunc(d.Target.Entities, func(e *model.Entity) bool {
		return len(methodsAbout(e, reads)) > 0 && len(methodsAbout(e, writes)) == 0
	})
	for _, m := range writes {
		evictsByKey := slices.ContainsFunc(m.Entities, func(p model.EntityPath) bool { return len(methodsAbout(p.Entity, reads)) > 0 })
		if onlyRead >= 0 && len(m.Entities) > 0 && !evictsByKey {
			d.Notef(m.Pos, "%s is about %s, which no cached method is, and no write is about %s; "+
				"if they are the same thing, give them one name",
				m.Label, m.Entities[0].Entity.Name, d.Target.Entities[onlyRead].Name)
		}
	}
}

// methodsAbout returns the names of those of methods that have a path for entity.
func methodsAbout(entity *model.Entity, methods []*Method) (names []string) {
	for _, m := range methods {
		if slices.ContainsFunc(m.Entities, func(p model.EntityPath) bool { return p.Entity == entity }) {
			names = append(names, m.Key)
		}
	}
	return names
}

// describeRead returns a remark such as "about user=id; evicted by a write about the same, or by ForgetUser".
func describeRead(m *Method) string {
	if len(m.Entities) == 0 {
		return "about no entity, so every write evicts it"
	}
	var paths, forgets []string
	for _, p := range m.Entities {
		if paths = append(paths, p.String()); !slices.Contains(forgets, p.Entity.Forget) {
			forgets = append(forgets, p.Entity.Forget)
		}
	}
	return "about " + strings.Join(paths, " and ") + "; evicted by a write about the same, or by " + strings.Join(forgets, " or ")
}

// describeWrite returns a remark such as "evicts user=u.ID from Get, GetByEmail; all of List".
func describeWrite(m *Method, reads []*Method) string {
	if len(m.Entities) == 0 {
		return "clears it: it is about no entity"
	}
	var parts, aboutNothing []string
	for _, p := range m.Entities {
		from := "no cached method"
		if methods := methodsAbout(p.Entity, reads); len(methods) > 0 {
			from = strings.Join(methods, ", ")
		}
		parts = append(parts, p.String()+" from "+from)
	}
	for _, read := range reads {
		if len(read.Entities) == 0 {
			aboutNothing = append(aboutNothing, read.Key)
		}
	}
	if len(aboutNothing) > 0 {
		parts = append(parts, "all of "+strings.Join(aboutNothing, ", "))
	}
	return "evicts " + strings.Join(parts, "; ")
}
