package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// evictAfter writes the body of a write, which evicts what it is about when it ends:
//
//	about := d.argEntitiesOfUpdate(u)
//	defer func() {
//		about = about.And(d.argEntitiesOfUpdate(u))
//		d.opts.wrote(ctx, about)
//	}()
//	return d.next.Update(ctx, u)
func evictAfter(m *Method) {
	m.Remark("clears it")
	unknown := m.Decorator().Support("decocache.Unknown").Call()
	inArgs, inResults := splitEntityPaths(m)
	if len(m.Entities) == 0 {
		m.Body(deferEviction(m, unknown), m.Forward())
		return
	}
	var args *Statement
	if len(inArgs) > 0 {
		args = readEntities(m, inArgs)
	}
	// A write may change what a pointer leads to, as one does that assigns an ID.
	argsMayChange := slices.ContainsFunc(inArgs, func(p model.EntityPath) bool { return !shape.ByValue(p.Root.Go) })

	if len(inResults) == 0 {
		var readAgain []Code
		if argsMayChange {
			readAgain = []Code{Id("about").Op("=").Id("about").Dot("And").Call(args).Comment("the call may have changed them")}
		}
		m.Body(Id("about").Op(":=").Add(args), deferEviction(m, Id("about"), readAgain...), m.Forward())
		return
	}

	about := readEntities(m, inResults)
	if argsMayChange {
		m.Body(Id("before").Op(":=").Add(args))
		about = Id("before").Dot("And").Call(args).Dot("And").Call(about)
	} else if args != nil {
		about = Add(args).Dot("And").Call(about)
	}
	read := Id("about").Op("=").Add(about)
	if m.CanFail() {
		read = If(code.IsNil(m.Outcome())).Block(read)
	}
	m.Body(
		Id("about").Op(":=").Add(unknown).Comment("unless the call succeeds"),
		deferEviction(m, Id("about")),
		m.Assign(), read, m.Return(),
	)
}

// deferEviction writes a statement that, when m ends, runs first, evicts about and tells the
// other replicas. In a transaction the write shows only at the end, so it is evicted again
// then, and announced only then.
func deferEviction(m *Method, about Code, first ...Code) Code {
	d := m.Decorator()
	eviction := d.Opt("wrote").Call(m.Ctx(), about)
	postponed := m.Postpone(func() Code { return Func().Params().Values(eviction) })
	if postponed != nil {
		// Asking comes before evicting, in case another goroutine ends the transaction in between.
		eviction = If(postponed).Block(
			cacheState(d, "Evict", about).Comment("and again, with the announcement, when the transaction ends"),
		).Else().Block(eviction)
	}
	// The arguments of a deferred call are read at once, which is too early for about.
	if len(m.Entities) == 0 && postponed == nil {
		return Defer().Add(eviction).Comment("even a failed write may have had its effect")
	}
	return code.Lines(Comment("Even a failed write may have had its effect."), Defer().Func().Params().Block(append(first, eviction)...).Call())
}

// settleAtEnd is for a method whose end may be that of a transaction. It writes a statement
// that then repeats the evictions of all writes since the start, and says when that was. This
// covers the writes that cannot be tied to their transaction. It returns nil for other methods.
func settleAtEnd(m *Method) (settle Code, since string) {
	d := m.Decorator()
	switch {
	case m.OnFollowed() && m.Role == model.End:
		return Defer().Add(cacheState(d, "Settle", d.Ref("mark"))), "since the value was handed out"
	case slices.ContainsFunc(m.Params, handsOut):
		return Defer().Add(cacheState(d, "Settle", cacheState(d, "Mark"))), "during the call"
	}
	return nil, ""
}

func settleRemark(d *Decorator, since string) string {
	if len(d.Target.Entities) == 0 {
		return "clears it, if there was a write " + since
	}
	return "evicts again what was written " + since
}

// handsOut reports whether v is a function that runs in a transaction, or is given a followed value.
func handsOut(v *model.Var) bool {
	f := v.Item().Func
	return v.Transactional || f != nil && slices.ContainsFunc(f.Params, func(p *model.Var) bool { return p.Follows != nil })
}

// declareEvictions declares the methods of the options that evict: Clear, one Forget for
// each entity, and Apply, and the two that those and the writes share.
func declareEvictions(d *Decorator, hasWrites bool) {
	state := func(method string, args ...Code) Code { return Id("o").Dot("state").Dot(method).Call(args...) }
	background, target := Qual("context", "Background").Call(), Lit(d.Target.Package+"."+d.Target.Declared)

	d.Declare(d.OptionsMethod("Clear", "forgets every result, those still being loaded too, and announces that.").Params().Block(
		state("Clear"),
		Id("o").Dot("announce").Call(background, d.Support("decocache.Unknown").Call()),
	))
	applyArgs := []Code{Id("message"), target}
	for _, entity := range d.Target.Entities {
		checkForgetName(d, entity)
		about := d.Support("decocache.Entities").Values(entityValue(d, entity, Id("id")))
		d.Declare(d.OptionsMethod(entity.Forget, "does what a write about that "+entity.Name+" does: it evicts the results about it and those about no entity, and announces that.").
			Params(Id("id").Add(code.Of(entity.Type))).Block(Id("o").Dot("wrote").Call(background, about)))
		applyArgs = append(applyArgs, Lit(entity.Name))
	}
	d.Declare(d.OptionsMethod("Apply", `evicts what a message from another replica's Announce says, and announces nothing. It ignores a message about another type. One that it does not understand, such as "", clears everything.`).
		Params(Id("message").String()).Block(state("Apply", applyArgs...)))

	params := Params(Id("ctx").Add(code.Context()), Id("about").Add(d.Support("decocache.Entities")))
	if hasWrites || len(d.Target.Entities) > 0 {
		d.Declare(d.OptionsMethod("wrote", "evicts what a write was about, here and in the other replicas.").Add(params).Block(
			state("Evict", Id("about")),
			Id("o").Dot("announce").Call(Id("ctx"), Id("about")),
		))
	}
	d.Declare(d.OptionsMethod("announce", "tells the other replicas what to evict.").Add(params).Block(
		d.Support("decocache.Announce").Call(Id("ctx"), Id("o").Dot("Announce"), target, Id("about")),
	))
}

// checkForgetName refuses an entity whose Forget method would have the name of a method's option.
func checkForgetName(d *Decorator, entity *model.Entity) {
	for _, m := range d.All() {
		if m.Cached && !m.Invalidates && (entity.Forget == ttlOption(m) || entity.Forget == m.Stem()+"Key") {
			d.Errorf(m.Pos, "%s would be both an option for %s and the method that evicts the entity %s; rename the entity", entity.Forget, m.Label, entity.Name)
		}
	}
}
