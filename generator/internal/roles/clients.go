package roles

import (
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// sendsRequest reports whether m is an HTTP client's method. net/http promises that RoundTrip and Do close
// the request's body even on an error, so their callers never do, nor those of a method that leads to them.
//
// The caller of a handler, a signer or a cache of responses still needs the body after a refusal.
func (m *method) sendsRequest() bool {
	isRequest, isResponse := isPointerTo("net/http.Request"), isPointerTo("net/http.Response")
	first := slices.IndexFunc(m.inputs, isRequest)
	if first < 0 || slices.ContainsFunc(m.inputs[first+1:], isRequest) {
		return false
	}
	hasAnswerAlready := func(v *model.Var) bool { return isResponse(v) || isResponseWriter(v.Go) }
	if slices.ContainsFunc(m.inputs, hasAnswerAlready) {
		return false
	}
	isNamedAsSend := isMadeOf(m.name,
		[]string{"RoundTrip", "RoundTripper", "Do", "Send"},
		[]string{"", "Request", "Req", "HTTP", "JSON", "Context", "WithContext"})
	looksUp := verbHas(m.verb(), reads|makesSureRead) && !m.startsWith("Fetch", "Download") || m.startsWith("Cached")
	return isNamedAsSend || slices.ContainsFunc(m.Values(), isResponse) && !looksUp
}

// isPointerTo returns a test for a value that points to the type of the given name.
func isPointerTo(name string) func(*model.Var) bool {
	return func(v *model.Var) bool { return shape.IsPointer(v.Go) && shape.Name(shape.Pointee(v.Go)) == name }
}
