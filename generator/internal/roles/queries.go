package roles

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds what an edition with KnowsFiltersAndQueries changes in the sure reads.

const (
	// filterWords start the name of a type that says what to look for, as FindMemo does, or name such a parameter.
	filterWords wordList = `find filter query search list count get lookup where criteria`

	// statementWords name the text of a query, which may as well be an INSERT, a mutation or a prompt.
	statementWords wordList = `query queries q sql stmt statement statements raw cypher cql gql graphql mutation
		command cmd script expr expression prompt`
)

func (m *method) knowsFiltersAndQueries() bool { return m.receiver.root.Edition.KnowsFiltersAndQueries }

// isFilter reports whether v, an input of m, says which things to give, and is not one of them.
func (m *method) isFilter(v *model.Var, p phrase) bool {
	mayPutIn := !verbHas(p.verb, onlyLooks|putsNothingIn)
	if !m.knowsFiltersAndQueries() || mayPutIn || isKind(v, aSlice) {
		return false
	}
	typeName := itemName(v)
	typeWords := splitWords(typeName)
	// A ListItem or a SearchResult may be the thing itself, and is if m gives such things.
	hasFilterType := len(typeWords) > 1 && filterWords.has(typeWords[0]) && typeName != itemName(m.Values()[0])
	return hasFilterType || filterWords.has(v.Name)
}

// mayPutOnList is the doubt that a List without an object puts its argument on a list, as
// ListForSale(ctx, items) does. ListForUser(ctx, user) says what its argument is for.
func (m *method) mayPutOnList(p phrase) bool {
	const places, markets wordList = `for on at in as to into`, `sale auction rent market marketplace`
	saysWhere := len(p.after) > 0 && places.has(p.after[0])
	if p.verb != "list" || !saysWhere {
		return false
	}
	return slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		isNamed := slices.ContainsFunc(p.after, func(word string) bool { return namesType(word, v.Name) || namesType(word, itemName(v)) })
		if isNamed || !isRecordOrRecords(v) || filterWords.hasAny(splitWords(itemName(v))) {
			return false
		}
		givesThemBack := isKind(v, aSlice|aVariadic) && itemName(v) == itemName(m.Values()[0])
		return givesThemBack || markets.hasAny(p.after) && !hasSuffix(itemName(v), "Options", "Params", "Request", "Page")
	})
}

// isRecordOrRecords reports whether v is a struct, a pointer to one, or a list of those.
func isRecordOrRecords(v *model.Var) bool {
	_, isStruct := shape.Pointee(cmp.Or(shape.Elem(v.Go), v.Go)).Underlying().(*types.Struct)
	return isStruct
}

// isQueryForRecords reports whether m is a Query that finds records by a key or a filter. The
// verb alone will not do, since it is also that of running whatever the caller has written.
func (m *method) isQueryForRecords() bool {
	if !m.knowsFiltersAndQueries() || m.verb() != "query" || !m.hasResults() {
		return false
	}
	// Lookup gets the checks that Query needs: either may be a noun, and neither takes from a queue.
	p := phrase{verb: "lookup", after: m.afterVerb()}
	if m.mayTakeStatement() || !m.agreesWith(p) {
		return false
	}
	if slices.Contains(p.after, "by") {
		return true
	}
	result, object := m.Values()[0], p.object()
	namesRecord := len(object) > 0 && namesType(object[len(object)-1], itemName(result))
	listsRecords := len(object) == 0 && isKind(result, aSlice) && isRecordName(itemName(result))
	return (namesRecord || listsRecords) && !slices.ContainsFunc(m.inputs, isFreeText)
}

// mayTakeStatement reports whether m may be given something to run, or the arguments of that.
func (m *method) mayTakeStatement() bool {
	return statementWords.hasAny(m.afterVerb()) || slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		if structure, ok := shape.Pointee(v.Go).Underlying().(*types.Struct); ok {
			return isStatementType(v.Go) || slices.ContainsFunc(slices.Collect(structure.Fields()), func(f *types.Var) bool {
				return mayBeStatement(f.Name(), f.Type())
			})
		}
		return mayBeStatement(v.Name, v.Go) || isKind(v, anEmptyInterface|anInterface)
	})
}

// mayBeStatement reports whether a t called name is the text of a query, or a list of its arguments.
func mayBeStatement(name string, t types.Type) bool {
	item := shape.Pointee(t)
	if elem := shape.Elem(t); elem != nil && !shape.IsBytes(t) {
		item = elem
	}
	isText := shape.IsBasic(item, types.IsString) || shape.IsBytes(item)
	isArguments := item != t && shape.IsAny(item)
	return isText && statementWords.hasAny(splitWords(name)) || isArguments || isStatementType(item)
}

// isStatementType is true of a Statement or an SQL. A struct such as UserQuery is a filter.
func isStatementType(t types.Type) bool {
	_, isStruct := shape.Pointee(t).Underlying().(*types.Struct)
	return slices.ContainsFunc(splitWords(shape.Short(t)), func(word string) bool {
		return statementWords.has(word) && (!isStruct || word != "query")
	})
}

// isFreeText reports whether v is a text whose name does not say that it is a key.
func isFreeText(v *model.Var) bool {
	words := splitWords(v.Name)
	isKey := v.Named && commonKeys.has(words[len(words)-1])
	return isKind(v, aString|aByteSlice) && !isKey
}

// isRecordName reports whether a type of that name holds one sort of thing, where a Row holds any.
func isRecordName(typeName string) bool {
	const generic wordList = `row record result value document`
	return typeName != "" && !generic.hasAny(splitWords(typeName))
}
