package shape

import (
	"go/types"
	"slices"
)

// Consumed says what in a value of type t a call uses up, as in "is a reader"
// or "holds a reader in Body". It returns "" if nothing is. home is the import
// path of the package whose unexported fields are searched in depth.
func Consumed(t types.Type, home string) string {
	return search(t, &home, func(t types.Type, _ bool) string { return stream(t) })
}

// Living is like Consumed, for what goes on using the context of the call that
// returned it.
func Living(t types.Type, home string) string {
	if _, ok := t.Underlying().(*types.Signature); ok && stream(t) == "" {
		return "is a function"
	}
	return search(t, &home, func(t types.Type, hidden bool) string {
		scan := method(t, "Scan")
		switch what := stream(t); {
		case what != "":
			return what
		case Name(t) == "context.Context" && !hidden:
			return "a context"
		case has(t, "Commit", "Rollback"):
			return "a transaction"
		case has(t, "Close"):
			return "an open resource"
		case scan != nil && scan.Variadic():
			return "a row"
		}
		return ""
	})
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
	next, recv := method(t, "Next"), method(t, "Recv")
	switch {
	case takesBytes(method(t, "Read")) || has(t, "ReadByte", "ReadRune", "WriteTo"):
		return "a reader"
	case takesBytes(method(t, "Write")) || has(t, "WriteByte", "WriteString", "WriteAt", "ReadFrom"):
		return "a writer"
	case recv != nil && recv.Params().Len() == 0 || has(t, "RecvMsg", "SendMsg") || has(t, "Send") && has(t, "Context"):
		return "a stream"
	case next != nil && slices.ContainsFunc(slices.Collect(next.Results().Variables()), func(v *types.Var) bool { return isBool(v) || isError(v.Type()) }):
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
// looked at.
func search(t types.Type, home *string, match func(t types.Type, hidden bool) string) string {
	if what := match(t, false); what != "" {
		return "is " + what
	}
	seen := map[types.Type]bool{}
	var within func(t types.Type, path string) string
	look := func(t types.Type, path string, hidden, open bool) string {
		what := match(t, hidden)
		switch {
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
				open := field.Exported() || field.Embedded() || home != nil && field.Pkg().Path() == *home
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
