package templates

import (
	"go/types"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// serveFromCache writes the body of a cached method:
//
//	return decocache.Get(ctx, d.getCache, id, func() (*User, error) {
//		return d.next.Get(ctx, id)
//	})
func serveFromCache(m *Method) {
	bypassCacheInTransaction(m)
	key := cacheKey(m)
	value := newCachedValue(m)

	method, args := "Wait", []Code{m.Ctx(), cacheField(m), key}
	if m.ReturnsError {
		method = "Get"
	}
	if len(m.Entities) > 0 || m.HasSignals() || len(m.Fails) > 0 {
		method, args = method+"Result", append(args, entitiesBeforeLoad(m), value.loadResult())
	} else {
		args = append(args, value.load())
	}
	m.Body(value.returnFrom(m.Decorator().Support("decocache." + method).Call(args...))...)
}

func bypassCacheInTransaction(m *Method) {
	var conditions []Code
	if m.OnFollowed() { // it may be inside a transaction, or show another's data
		conditions = append(conditions, m.Decorator().Ref("mark").Op("!=").Lit(0))
	}
	if inside := m.Inside(); inside != nil {
		conditions = append(conditions, inside)
	}
	if len(conditions) > 0 {
		m.Body(m.ForwardIf(code.Either(conditions...), Comment("nothing is served or kept here")))
	}
}

// cacheField gives the decorator the decocache.Table of m, and writes it.
func cacheField(m *Method) *Statement {
	d := m.Decorator()
	options := []Code{code.Keyed("TTL", Id("o").Dot(ttlOption(m)))}
	if m.HasSignals() {
		options = append(options, code.Keyed("SignalTTL", Id("o").Dot("SignalTTL")))
	}
	if len(m.Entities) > 0 {
		options = append(append(options, code.Keyed("HasEntities", True())), notFoundOptions(m)...)
	}
	if m.CanReport() {
		options = append(options, code.Keyed("Link", Id("link")), code.Keyed("Method", Lit(m.Label)))
	}
	table := Id("o").Dot("newTable").Call(d.Support("decocache.Options").Add(code.Column(options...)))
	return m.Field("Cache", Op("*").Add(d.Support("decocache.Table")), table)
}

// declareNewTable declares the method that cacheField calls.
func declareNewTable(d *Decorator) {
	d.Declare(d.OptionsMethod("newTable", "adds what all methods share to the options of one, and returns its table.").Add(code.Src(`
		(own $) *$ {
			own.TTL = $cmp.Or(own.TTL, o.TTL)
			own.MaxEntries, own.Scope, own.Fresh = o.MaxEntries, o.Scope, o.Fresh
			return $(&o.state, own)
		}`, d.Support("decocache.Options"), d.Support("decocache.Table"), d.Support("decocache.NewTable"))))
}

// ttlOption returns the name of the option that replaces TTL for m.
func ttlOption(m *Method) string {
	if m.Stem() == "Signal" { // SignalTTL is taken
		return "SignalTTL2"
	}
	return m.Stem() + "TTL"
}

func declareTTLOptions(d *Decorator, reads []*Method) {
	comment := "Each of these, if not zero, replaces TTL for one method. " +
		"A negative one stores nothing, and only lets concurrent calls share one result."
	for _, m := range reads {
		d.Option(ttlOption(m), code.Duration(), comment)
		comment = ""
	}
}

// A cachedValue is what is stored for a call: every result but an error of type error.
// Several are put in a struct.
type cachedValue struct {
	m       *Method
	results []*model.Var
	typ     *Statement
}

func newCachedValue(m *Method) cachedValue {
	v := cachedValue{m: m, results: m.Results}
	if m.ReturnsError {
		v.results = m.Values()
	}
	if v.typ = code.Of(v.results[0].Type); v.isStruct() {
		v.typ = cacheStruct(m, "Value", code.Each(v.results, structField))
	}
	return v
}

func (v cachedValue) isStruct() bool { return len(v.results) > 1 }

// unpacked writes all the method's results, in terms of the struct value and the error.
func (v cachedValue) unpacked() []Code {
	results := code.Each(v.results, func(result *model.Var) Code { return Id("value").Dot(result.Name) })
	if v.m.ReturnsError {
		results = append(results, v.m.Err())
	}
	return results
}

// load writes a function that makes the call, and returns the value and an error.
func (v cachedValue) load() Code {
	m := v.m
	if !v.isStruct() {
		results := []Code{m.Call()}
		if !m.ReturnsError {
			results = append(results, Nil())
		}
		return Func().Params().Params(v.typ, Error()).Block(Return(results...))
	}
	err, failure := Id("_"), Nil()
	if m.ReturnsError {
		err, failure = m.Err(), m.Err()
	} else if m.Error != nil {
		failure = m.Decorator().Support("Failure").Call(Id("value").Dot(m.Error.Name))
	}
	return Func().Params().Params(Id("value").Add(v.typ), err.Error()).Block(
		List(v.unpacked()...).Op("=").Add(m.Call()),
		Return(Id("value"), failure),
	)
}

// loadResult writes a function that makes the call, and returns a decocache.Result. Its
// Outcome alone decides whether the result may be stored.
func (v cachedValue) loadResult() Code {
	m, resultType := v.m, v.m.Decorator().Support("decocache.Result").Types(v.typ)
	value := code.Of(v.results[0].Ident)
	if v.isStruct() {
		value = v.typ.Clone().Values(code.Idents(v.results)...)
	}
	fields := []Code{code.Keyed("Value", value)}
	if m.ReturnsError {
		fields = append(fields, code.Keyed("Err", m.Err()))
	}
	if m.CanFail() {
		fields = append(fields, code.Keyed("Outcome", m.Outcome()))
	}
	if first := v.results[0]; len(m.Entities) > 0 && (shape.IsPointer(first.Go) || shape.IsInterface(first.Go)) {
		fields = append(fields, code.Keyed("IsNil", code.IsNil(code.Of(first.Ident))))
	}
	call, result := List(code.Idents(m.Results)...).Op(":=").Add(m.Call()), resultType.Clone().Values(fields...)

	inArgs, inResults := splitEntityPaths(m)
	if len(inResults) == 0 {
		return Func().Params().Add(resultType).Block(call, Return(result))
	}
	var body []Code
	about := readEntities(m, inResults)
	if len(inArgs) > 0 {
		body, about = []Code{Id("about").Op(":=").Add(readEntities(m, inArgs))}, Id("about").Dot("And").Call(about)
	}
	return Func().Params().Add(resultType).Block(append(body,
		call,
		Id("result").Op(":=").Add(result),
		If(code.IsNil(Id("result").Dot("Outcome"))).Block(Id("result").Dot("About").Op("=").Add(about)),
		Return(Id("result")),
	)...)
}

// entitiesBeforeLoad writes a function that returns all the entities of a call of m, or nil
// if only its result can tell.
func entitiesBeforeLoad(m *Method) Code {
	inArgs, inResults := splitEntityPaths(m)
	if len(inArgs) == 0 || len(inResults) > 0 {
		return Nil()
	}
	m.Body(Id("about").Op(":=").Func().Params().Add(m.Decorator().Support("decocache.Entities")).Values(Return(readEntities(m, inArgs))))
	return Id("about")
}

// returnFrom writes the statements that return the method's results from what the cache gives.
func (v cachedValue) returnFrom(get *Statement) []Code {
	m := v.m
	if v.isStruct() {
		got := []Code{Id("value")}
		if m.ReturnsError {
			got = append(got, m.Err())
		}
		return []Code{List(got...).Op(":=").Add(get), Return(v.unpacked()...)}
	}
	_, isSlice := v.results[0].Go.Underlying().(*types.Slice)
	if isSlice && m.ReturnsError && m.Interface().Receiver.Answers { // io/fs lets a caller change the slice
		get = m.Decorator().Support("decocache.Copy").Call(get)
	}
	return []Code{Return(get)}
}
