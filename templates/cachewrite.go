package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/builtin"
	"github.com/decogen/decogen/templates/internal/code"
)

// evictAfter writes the body of a write, which evicts what it is about when it ends:
//
//	about := d.argEntitiesOfUpdate(u)
//	defer func() {
//		about = about.And(d.argEntitiesOfUpdate(u))
//		d.opts.writer().Wrote(ctx, about, err)
//	}()
//	return d.next.Update(ctx, u)
func evictAfter(m *Method) {
	m.Remark("clears it")
	if m.Unmarked {
		m.Body(Comment("It may write. If it changes no cached result, generate with --skip cache:" + m.Key + "."))
	}
	var about Code = m.Decorator().Support("decocache.Unknown").Call()
	var args *Statement
	inArgs, inResults := splitEntityPaths(m)
	if len(inArgs) > 0 {
		args = readEntities(m, inArgs)
	}
	// A write may change what a pointer leads to, as one does that assigns an ID.
	argsMayChange := slices.ContainsFunc(inArgs, func(p model.EntityPath) bool { return !shape.ByValue(p.Root.Go) })

	var atEnd, afterCall []Code // what is done even after a panic, and what needs the results
	failure := returnedError(m)
	if len(m.Fails) > 0 { // the user's function is asked once, and only about a real result
		failure = Id("failure")
		m.Body(Var().Add(failure).Error())
		afterCall = append(afterCall, Add(failure).Op("=").Add(m.FailureOrResult()))
	}
	switch {
	case len(inResults) > 0:
		all := readEntities(m, inResults)
		if argsMayChange {
			m.Body(Id("before").Op(":=").Add(args))
			all = Id("before").Dot("And").Call(args).Dot("And").Call(all)
		} else if args != nil {
			all = Add(args).Dot("And").Call(all)
		}
		m.Body(Id("about").Op(":=").Add(about).Comment("unless the call succeeds"))
		about = Id("about")
		read := Add(about).Op("=").Add(all)
		switch {
		case len(m.Fails) > 0:
			read = If(code.IsNil(m.OutcomeOf(failure))).Block(read)
		case m.CanFail():
			read = If(code.IsNil(m.Outcome())).Block(read)
		}
		afterCall = append(afterCall, read)
	case len(inArgs) > 0:
		about = Id("about")
		m.Body(Add(about).Op(":=").Add(args))
		if argsMayChange {
			atEnd = append(atEnd, Add(about).Op("=").Add(about).Dot("And").Call(args).Comment("the call may have changed them"))
		}
	}

	m.Body(deferEviction(m, about, failure, atEnd...))
	if len(afterCall) == 0 {
		m.Body(m.Forward())
	} else {
		m.Body(slices.Concat([]Code{m.Assign()}, afterCall, []Code{m.Return()})...)
	}
}

// deferEviction writes a statement that, when m ends, runs first, evicts about and tells the
// other replicas. In a transaction the write shows only at the end, so it is evicted again
// then, and announced only then.
func deferEviction(m *Method, about, failure Code, first ...Code) Code {
	write, args := Id("write"), []Code{m.Ctx(), about, failure}
	eviction := cacheWriter(m, "Wrote", args...)
	if postponed := builtin.PostponeWork(m, write); postponed != nil {
		// Asking comes before evicting, in case another goroutine ends the transaction in between.
		eviction = code.Lines(
			Add(write).Op(":=").Add(cacheWriter(m, "Write", args...)),
			If(postponed).Block(
				Add(write).Dot("EvictHere").Call().Comment("and again, with the announcement, when the transaction ends"),
			).Else().Block(Add(write).Dot("Evict").Call(m.Ctx())),
		)
	}
	atEnd := Defer().Func().Params().Block(append(first, eviction)...).Call()
	return code.Lines(Comment("Even a failed write may have had its effect."), atEnd)
}

// cacheWriter writes a call of a method of the decocache.Writer, for the body of m.
func cacheWriter(m *Method, method string, args ...Code) *Statement {
	return m.Decorator().Opt("writer").Call().Dot(method).Call(args...)
}

// returnedError writes the error that says whether a call of m, which has ended, may still be carried
// out. A signal is not marked, since even one such as context.Canceled leaves that open.
func returnedError(m *Method) Code {
	if m.Error == nil && m.HasCtx() { // it may have been cut short, and cannot say so
		return m.RealCtx().Dot("Err").Call()
	}
	return m.Failure()
}

// settleAtEnd is for a method whose end may be that of a transaction. It writes statements
// that then repeat the evictions of the writes since the start which cannot be tied to their
// transaction, and says when that start was. It returns nil for other methods.
func settleAtEnd(m *Method) (settle func() Code, since string) {
	d := m.Decorator()
	deferSettle := func(mark Code) Code {
		if m.Act == model.RollsBack || m.Error == nil {
			return Defer().Add(cacheState(d, "Settle", mark))
		}
		ctx := code.Pkg("context", "Background").Call() // that of the begin would cost an allocation
		if m.HasCtx() {
			ctx = m.Ctx()
		}
		return Defer().Func().Params().Values(cacheWriter(m, "Settle", ctx, mark, m.Failure())).Call()
	}
	switch {
	case m.OnFollowed() && m.Role == model.End:
		return func() Code { return deferSettle(d.Ref("mark")) }, "since the value was handed out"
	case slices.ContainsFunc(m.Params, handsOut):
		return func() Code {
			return code.Lines(Id("mark").Op(":=").Add(cacheState(d, "Mark")), deferSettle(Id("mark")))
		}, "during the call"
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
// each entity, and Apply, and the one that those and the writes share.
func declareEvictions(d *Decorator) {
	writer, target := Id("o").Dot("writer").Call(), Lit(d.Target.Package+"."+d.Target.Declared)

	d.Declare(d.OptionsMethod("Clear", "forgets every result, those still being loaded too, and announces that.").Params().Block(
		Add(writer).Dot("Clear").Call(),
	))
	applyArgs := []Code{Id("message"), target}
	for _, entity := range d.Target.Entities {
		checkForgetName(d, entity)
		about := d.Support("decocache.Entities").Values(entityValue(d, entity, Id("id")))
		doc := "does what a write about that " + entity.Name + " does: " +
			"it evicts the results about it and those about no entity, and announces that."
		d.Declare(d.OptionsMethod(entity.Forget, doc).Params(Id("id").Add(code.Of(entity.Type))).Block(
			Add(writer).Dot("Wrote").Call(Qual("context", "Background").Call(), about, Nil()),
		))
		applyArgs = append(applyArgs, Lit(entity.Name))
	}
	const applyDoc = "evicts what a message from another replica's Announce says, and announces nothing. " +
		`It ignores a message about another type. One that it does not understand, such as "", clears everything.`
	d.Declare(d.OptionsMethod("Apply", applyDoc).Params(Id("message").String()).Block(Id("o").Dot("state").Dot("Apply").Call(applyArgs...)))

	d.Declare(d.OptionsMethod("writer", "returns what evicts, here and in the other replicas.").Add(code.Src(`
		() $ {
			return ${
				State: &o.state,
				Publish: o.Announce,
				Target: $,
			}
		}`, d.Support("decocache.Writer"), d.Support("decocache.Writer"), target)))
}

// checkForgetName refuses an entity whose Forget method would have the name of a method's option.
func checkForgetName(d *Decorator, entity *model.Entity) {
	for _, m := range d.All() {
		if m.Cached && !m.Invalidates && (entity.Forget == ttlOption(m) || entity.Forget == m.Stem()+"Key") {
			d.Errorf(m.Pos, "%s would be both an option for %s and the method that evicts the entity %s; rename the entity",
				entity.Forget, m.Label, entity.Name)
		}
	}
}
