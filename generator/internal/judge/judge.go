// Package judge decides what each method is, from its name and shape and those
// of the methods beside it. Kinds read the result in the model, and judge nothing.
package judge

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// A method is one being judged.
type method struct {
	*model.Method
	name   string       // without words of manner; a function goes by its own
	verb   string       // the first word of that, in lower case
	inputs []*model.Var // the parameters, without contexts
}

// Target judges the methods of t, which is root or an interface that root leads to.
func Target(t, root *model.Target) {
	methods := make([]method, len(t.Methods))
	for i, m := range t.Methods {
		name := m.Name
		if t.Form == model.Func || t.Form == model.FuncType {
			name = strings.NewReplacer("Reader", "Read", "Writer", "Write", "Closer", "Close").Replace(strings.TrimSuffix(names.Upper(t.Declared), "Func"))
		}
		name = withoutManner(name)
		verb, _, _ := strings.Cut(names.Snake(name), "_")
		methods[i] = method{m, name, verb, slices.DeleteFunc(slices.Clone(m.Params), func(v *model.Var) bool { return v.IsContext })}
	}
	r := newReceiver(t, methods)
	t.Transaction, t.ResponseWriter = r.transaction, r.has("Header") && r.has("WriteHeader") && isResponseWriter(t.Go)
	for _, m := range methods {
		m.context(t)
		m.position(r)
		m.callbacks(t, root)
		m.lifetimes(root.Package)
	}
}

func isResponseWriter(t types.Type) bool {
	if !shape.IsInterface(t) {
		t = types.NewPointer(t)
	}
	header, status := shape.Method(t, "Header"), shape.Method(t, "WriteHeader")
	return header != nil && header.Params().Len() == 0 && returns(header, "net/http.Header") && shape.Has(t, "Write") &&
		status != nil && status.Params().Len() == 1 && status.Results().Len() == 0
}

func returns(sig *types.Signature, name string) bool {
	return sig != nil && sig.Results().Len() == 1 && shape.Name(sig.Results().At(0).Type()) == name
}

// context finds the parameter that carries the context, if none is one.
func (m method) context(t *model.Target) {
	for _, v := range m.Params {
		// Asking a value of the target's own type could lead back through the stack.
		if m.Context != nil || m.Carrier != nil || v.Variadic || types.Identical(v.Go, t.Go) {
			continue
		}
		own := types.NewMethodSet(v.Go)
		signature := func(name string) *types.Signature {
			if selection := own.Lookup(nil, name); selection != nil {
				return selection.Type().(*types.Signature)
			}
			return nil
		}
		get, with := signature("Context"), signature("WithContext")
		m.CarrierIsContext = isContext(signature)
		if m.CarrierIsContext || returns(get, "context.Context") && get.Params().Len() == 0 {
			m.Carrier = v
			m.CarrierDerives = with != nil && with.Params().Len() == 1 && shape.Name(with.Params().At(0).Type()) == "context.Context" &&
				with.Results().Len() == 1 && types.Identical(with.Results().At(0).Type(), v.Go)
		}
	}
	if m.name == "RoundTrip" || m.name == "RoundTripper" {
		m.ClosesBody = len(m.Params) == 1 && types.TypeString(m.Params[0].Go, nil) == "*net/http.Request"
	}
}

func isContext(signature func(name string) *types.Signature) bool {
	for name, want := range map[string]string{"Deadline": " time.Time bool", "Done": " <-chan struct{}", "Err": " error", "Value": "any any"} {
		sig := signature(name)
		if sig == nil {
			return false
		}
		got := ""
		for v := range sig.Params().Variables() {
			got += v.Type().String()
		}
		for v := range sig.Results().Variables() {
			got += " " + v.Type().String()
		}
		if strings.ReplaceAll(got, "interface{}", "any") != want {
			return false
		}
	}
	return true
}

// lifetimes finds the arguments that are used up, and the results that live on.
func (m method) lifetimes(home string) {
	for _, v := range m.inputs {
		if what := shape.Consumed(v.Go, home); what != "" && m.UsesUp == "" && !v.Transactional {
			m.UsesUp = v.Name + " " + what
		}
	}
	hidden := ""
	for _, v := range m.Values() {
		name := "its result "
		if v.Named {
			name = v.Name + " "
		}
		what := shape.Living(v.Go, home)
		if what != "" && m.Lives == "" {
			m.Lives = name + what
		} else if what == "" && hidden == "" {
			if what = shape.LivingHidden(v.Go); what != "" {
				hidden = name + what
			}
		}
		if what != "" && m.Stream != nil && v != m.Stream.Result {
			m.Stream.Alone = false
		}
	}
	if m.Lives == "" && hidden != "" {
		m.Lives, m.LivesHidden = hidden, true
	}
}
