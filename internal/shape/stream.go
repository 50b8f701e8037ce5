package shape

import (
	"go/types"
	"slices"
	"strings"
)

// Consumed says what in a value of type t a call uses up, as in "is a reader"
// or "holds a reader in Body". It returns "" if nothing is. home is the import
// path of the package whose unexported fields are searched in depth.
func Consumed(t types.Type, home string) string {
	if isVisitor(t) {
		return "is a visitor"
	}
	return search(t, &home, func(t types.Type, _ bool) string { return stream(t) })
}

// Living is like Consumed, for what goes on using the context of the call that
// returned it.
func Living(t types.Type, home string) string {
	if _, ok := t.Underlying().(*types.Signature); ok && stream(t) == "" {
		return "is a function"
	}
	return search(t, &home, func(t types.Type, hidden bool) string {
		scan := Method(t, "Scan")
		switch what := stream(t); {
		case what != "":
			return what
		case Name(t) == "context.Context" && !hidden:
			return "a context"
		case Has(t, "Commit", "Rollback"):
			return "a transaction"
		case Has(t, "Close"):
			return "an open resource"
		case scan != nil && scan.Variadic():
			return "a row"
		}
		return ""
	})
}

// isVisitor reports whether t is an interface that a call hands things to, one by one.
func isVisitor(t types.Type) bool {
	return IsInterface(t) && (Has(t, "Visit") || slices.ContainsFunc([]string{"Visitor", "Walker", "Callback", "Sink", "Consumer", "Collector"},
		func(ending string) bool { return strings.HasSuffix(Short(t), ending) }))
}

// LivingHidden is like Living, for what lies deep in other packages' unexported
// fields. Plain data often points to its client there, so it looks only for a
// body or rows that wait to be read.
func LivingHidden(t types.Type) string {
	everywhere := "*"
	return search(t, &everywhere, func(t types.Type, _ bool) string {
		what := stream(t)
		if (what == "a reader" || what == "an iterator") && Has(t, "Close") && !Has(t, "Write") || what == "a stream" || Name(t) == "io.Reader" {
			return what
		}
		if Has(t, "ProtoReflect") || Has(t, "Do", "RoundTrip", "Query", "QueryContext", "Exec", "ExecContext", "Close", "Lock") {
			return stop
		}
		return ""
	})
}

// stop is what a match says of a type that is not to be searched.
const stop = "stop"

// Yields returns the values that t yields if it is an iter.Seq or Seq2, or nil.
func Yields(t types.Type) *types.Tuple {
	if sig, ok := t.Underlying().(*types.Signature); ok && sig.Params().Len() == 1 && sig.Results().Len() == 0 && !sig.Variadic() {
		yield, ok := types.Unalias(sig.Params().At(0).Type()).(*types.Signature)
		if ok && isYield(yield) && !yield.Variadic() && (yield.Params().Len() == 1 || yield.Params().Len() == 2) {
			return yield.Params()
		}
	}
	return nil
}

// stream names the kind of stream that t itself is, or returns "".
func stream(t types.Type) string {
	switch t := t.Underlying().(type) {
	case *types.Chan:
		return "a channel"
	case *types.Signature:
		pull := t.Params().Len() == 0 && t.Results().Len() > 1 && isBool(t.Results().At(t.Results().Len()-1))
		if pull || t.Params().Len() == 1 && t.Results().Len() == 0 && isYield(t.Params().At(0).Type()) {
			return "an iterator"
		}
	}
	next, recv := Method(t, "Next"), Method(t, "Recv")
	switch {
	case takesBytes(Method(t, "Read")) || Has(t, "ReadByte", "ReadRune", "WriteTo"):
		return "a reader"
	case takesBytes(Method(t, "Write")) || Has(t, "WriteByte", "WriteString", "WriteAt", "ReadFrom"):
		return "a writer"
	case recv != nil && recv.Params().Len() == 0 || Has(t, "RecvMsg", "SendMsg") || Has(t, "Send") && Has(t, "Context"):
		return "a stream"
	case next != nil && slices.ContainsFunc(slices.Collect(next.Results().Variables()), func(v *types.Var) bool { return isBool(v) || IsError(v.Type()) }):
		return "an iterator"
	}
	return ""
}

func takesBytes(sig *types.Signature) bool {
	return sig != nil && sig.Params().Len() == 1 && types.Identical(sig.Params().At(0).Type(), types.NewSlice(types.Typ[types.Byte]))
}

func isBool(v *types.Var) bool { return types.Identical(v.Type(), types.Typ[types.Bool]) }

func isYield(t types.Type) bool {
	sig, ok := t.Underlying().(*types.Signature)
	return ok && sig.Results().Len() == 1 && isBool(sig.Results().At(0))
}

// search looks in t, its elements and its fields for a type that match names.
// Unexported fields are matched as hidden. Those of a package other than home
// are its own affair, and are not searched further; with no home they are not
// looked at, and with the home "*" they all are.
func search(t types.Type, home *string, match func(t types.Type, hidden bool) string) string {
	if what := match(t, false); what != "" && what != stop {
		return "is " + what
	}
	seen := map[types.Type]bool{}
	var within func(t types.Type, path string) string
	look := func(t types.Type, path string, hidden, open bool) string {
		what := match(t, hidden)
		switch {
		case what == stop:
			return ""
		case what != "" && path != "":
			return what + " in " + path[1:]
		case what != "" || !open:
			return what
		}
		return within(t, path)
	}
	within = func(t types.Type, path string) string {
		if seen[t] {
			return ""
		}
		seen[t] = true
		switch t := t.Underlying().(type) {
		case interface{ Elem() types.Type }:
			return look(t.Elem(), path, false, true)
		case *types.Struct:
			for field := range t.Fields() {
				open := field.Exported() || field.Embedded() || home != nil && (*home == "*" || field.Pkg().Path() == *home)
				if open || home != nil {
					if what := look(field.Type(), path+"."+field.Name(), !field.Exported(), open); what != "" {
						return what
					}
				}
			}
		}
		return ""
	}
	if what := within(t, ""); what != "" {
		return "holds " + what
	}
	return ""
}
