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
		if m.Context != nil || m.Carrier != nil {
			return
		}
		// Asking a value of the target's own type could lead back through the stack.
		if v.Variadic || types.Identical(v.Go, t.Go) {
			continue
		}
		own := types.NewMethodSet(v.Go)
		signature := func(name string) *types.Signature {
			if selection := own.Lookup(nil, name); selection != nil {
				return selection.Type().(*types.Signature)
			}
			return nil
		}
		get := signature("Context")
		m.CarrierIsContext = isContext(signature)
		if m.CarrierIsContext || returns(get, "context.Context") && get.Params().Len() == 0 {
			m.Carrier = v
			m.CarrierDerives = v == m.StreamArg || derivesFromContext(signature("WithContext"), v.Go)
		}
	}
}

// derivesFromContext reports whether sig, which may be nil, is func(context.Context) T for the type t.
func derivesFromContext(sig *types.Signature, t types.Type) bool {
	if sig == nil || sig.Params().Len() != 1 || sig.Results().Len() != 1 {
		return false
	}
	return shape.IsContext(sig.Params().At(0).Type()) && types.Identical(sig.Results().At(0).Type(), t)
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
	hasHeader := returns(header, "net/http.Header") && header.Params().Len() == 0
	hasStatus := status != nil && status.Params().Len() == 1 && status.Results().Len() == 0
	return hasHeader && hasStatus && shape.Has(t, "Write")
}

func returns(sig *types.Signature, name string) bool {
	return sig != nil && sig.Results().Len() == 1 && shape.Name(sig.Results().At(0).Type()) == name
}
