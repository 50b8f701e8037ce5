package templates

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file holds what retry and fallback do between two attempts: they close what the
// first has returned, and make an *http.Request ready to be sent again.

// isPointerTo reports whether v is a pointer to the type of the given name.
func isPointerTo(v *model.Var, name string) bool {
	pointer, ok := types.Unalias(v.Go).(*types.Pointer)
	return ok && shape.Name(pointer.Elem()) == name
}

func isRequest(v *model.Var) bool { return isPointerTo(v, "net/http.Request") }

func isResponse(v *model.Var) bool { return isPointerTo(v, "net/http.Response") }

// requestsOf returns the parameters of m that are an *http.Request.
func requestsOf(m *Method) []*model.Var {
	return slices.DeleteFunc(slices.Clone(m.Params), func(v *model.Var) bool { return !isRequest(v) })
}

// replaysRequest reports whether the request that m is given decides if a call is repeated.
// It does for a client's method, such as RoundTrip or Do, since a GET and a POST both go
// through that. --force and a declared write overrule the request.
func replaysRequest(m *Method) bool {
	d, values := m.Decorator(), m.Values()
	if !d.Target.Edition.ReplaysRequests || m.Forced[d.KindName()] {
		return false
	}
	isClient := len(requestsOf(m)) == 1 && len(values) == 1 && isResponse(values[0])
	takesMore := slices.ContainsFunc(m.Params, func(v *model.Var) bool { return !isRequest(v) && !v.IsContext && !shape.ByValue(v.Go) })
	roleAllows := m.Role == model.Read || m.Role == model.Idempotent || m.Role == model.Write && m.Source != model.Declared
	return isClient && !takesMore && roleAllows && !m.AlwaysInside()
}

// spentRequests writes the conditions under which a request of m must not be sent again.
func spentRequests(m *Method) (conditions []Code) {
	for _, v := range requestsOf(m) {
		if replaysRequest(m) {
			conditions = append(conditions, Op("!").Add(m.IsReplayable(v)))
		} else {
			conditions = append(conditions, Op("!").Add(m.CanResend(v)))
		}
	}
	return conditions
}

// A resend makes one request ready for a further attempt.
type resend struct {
	request *model.Var
	rewind  Code // it yields the request and an error
}

// saveRequests adds to m's body what must come before the first attempt, for the requests of m to be
// sent again.
func saveRequests(m *Method) (resends []resend) {
	// Another method may be there to change its request, as one that signs it is. It must get the caller's.
	onlySends := m.ClosesBody || m.Role == model.Read || slices.ContainsFunc(m.Values(), isResponse)
	for _, v := range requestsOf(m) {
		if !onlySends {
			resends = append(resends, resend{v, m.Rewind(v)})
			continue
		}
		save, rewind := m.SaveRequest(v)
		m.Body(save)
		resends = append(resends, resend{v, rewind})
	}
	return resends
}

// rewindRequests writes statements that make each request ready. If one cannot get a fresh body,
// they run giveUp, which has the reason in the variable noBody.
func rewindRequests(resends []resend, giveUp Code) (statements []Code) {
	if len(resends) > 0 {
		statements = append(statements, code.Src("var noBody error"))
	}
	for _, r := range resends {
		statements = append(statements, code.Src(`
			if $, noBody = $; noBody != nil {
				$
			}`,
			code.Of(r.request.Ident), r.rewind, giveUp))
	}
	return statements
}

// discardResults writes statements that close the results of a failed attempt.
func discardResults(m *Method) (statements []Code) {
	for _, v := range m.Values() {
		// A method may return its own receiver, which the next attempt still needs.
		isReceiver := types.Identical(shape.Pointee(v.Go), shape.Pointee(m.Interface().Go))
		if !isReceiver && (mayBeCloser(v.Go) || mayBeCloser(bodyType(v.Go))) {
			statements = append(statements, m.Decorator().Support("Discard").Call(code.Of(v.Ident)))
		}
	}
	return statements
}

// mayBeCloser reports whether a value of type t, which may be nil, can be an io.Closer.
func mayBeCloser(t types.Type) bool {
	return t != nil && !shape.IsContext(t) && (types.IsInterface(t) || shape.Has(t, "Close"))
}

// bodyType returns the type of the field Body of t, or nil.
func bodyType(t types.Type) types.Type {
	found, _, _ := types.LookupFieldOrMethod(t, true, nil, "Body")
	if field, ok := found.(*types.Var); ok {
		return field.Type()
	}
	return nil
}
