package roles

import (
	"go/types"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// context finds the parameter that carries the context, if none is one.
func (m *method) context(t *model.Target) {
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
			m.CarrierDerives = v == m.StreamArg || with != nil && with.Params().Len() == 1 && shape.IsContext(with.Params().At(0).Type()) &&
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
