package scaffold

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

// declareChain declares here, at the top, the functions that build and inspect a stack. Their loops
// are in the support package. They are spelled out only in a file that does without that, as one
// with a kind of the user's own may, and so they are written once the kinds have been.
func (s *stack) declareChain() {
	declarations := Null()
	s.code.Add(declarations)
	s.later = append(s.later, func() {
		usesSupport := len(s.described) > 0
		declarations.Line().Add(s.chainFunc(usesSupport))
		if !s.root.isFunc() { // a func value cannot be asked what it wraps
			declarations.Line().Line().Add(s.unwrapFunc()).Line().Line().Add(s.layersFunc(usesSupport))
		}
	})
}

func (s *stack) chainFunc(usesSupport bool) Code {
	body := code.Src(`
		for i := len(decorators) - 1; i >= 0; i-- {
			if decorators[i] != nil {
				base = decorators[i](base)
			}
		}
		return base`)
	if usesSupport {
		body = code.Src("return $(base, decorators)", s.support("Chain"))
	}
	name, iface := s.publicName("Chain", ""), s.root.iface()
	comment := name + " wraps base in decorators. The first is outermost: it sees a call first and its outcome last. A nil entry is skipped."
	return code.Doc(comment).Add(code.Src(`
		func $(base $, decorators ...func($) $) $ {
			$
		}`,
		s.generic(name), iface, iface, iface, iface, body))
}

func (s *stack) unwrapFunc() Code {
	name, iface, method := s.publicName("Unwrap", ""), s.root.iface(), Id(s.root.unwrap)
	return code.Doc(name + " returns the layer below s, or nil if s is not a decorator.").Add(code.Src(`
		func $(s $) $ {
			if layer, ok := s.(interface{ $() $ }); ok {
				return layer.$()
			}
			return nil
		}`,
		s.generic(name), iface, iface, method, iface, method))
}

func (s *stack) layersFunc(usesSupport bool) Code {
	unwrap, kind := s.instance(s.publicName("Unwrap", "")), Id(s.root.kind)
	body := code.Src(`
		for ; s != nil; s = $(s) {
			if layer, ok := s.(interface{ $() string }); ok {
				layers = append(layers, layer.$())
			} else {
				layers = append(layers, $fmt.Sprintf("%T", s))
			}
		}
		return layers`,
		unwrap, kind, kind)
	if usesSupport && s.root.kind == kindMethod {
		body = code.Src("return $(s, $)", s.support("Layers"), unwrap)
	}
	name := s.publicName("", "Layers")
	return code.Doc(name + " names the decorators of s, outermost first, and then its base.").Add(code.Src(`
		func $(s $) (layers []string) {
			$
		}`,
		s.generic(name), s.root.iface(), body))
}
