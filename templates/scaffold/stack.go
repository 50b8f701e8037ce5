package scaffold

import (
	"cmp"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// A stack writes what all the decorators of one target share.
type stack struct {
	*file
	root       *decoratedType
	decorated  []*decoratedType // the root, and each other that has been asked for
	stems      map[*model.Method]string
	taken      names.Scope // the names of all their methods
	follows    bool        // some method hands out a followed value
	txs        transactions
	confided   interfaceSet // what is followed from a call that has secrets
	questions  []*question
	masks      []maskVariable
	carriers   map[model.Code]string    // the functions that give a stream of each type another context
	funcs      map[[2]string]string     // the names that sharedFunc has given
	offers     map[*Decorator]Code      // what each offers to the layers above it
	described  map[*model.Method]string // the variables that Descriptor has given
	stackCases []stackCase              // of the kinds that have a layer
	later      []func()                 // declare what the kinds have turned out to need
	takesBack  bool                     // some method may be passed a value that was followed
}

func newStack(f *file, t *model.Target) *stack {
	s := &stack{file: f, root: &decoratedType{target: t}, stems: map[*model.Method]string{}, taken: names.Scope{}, carriers: map[model.Code]string{}, funcs: map[[2]string]string{}}
	s.offers, s.described = map[*Decorator]Code{}, map[*model.Method]string{}
	s.eachMethod(func(_ *model.Target, m *model.Method) {
		s.taken[m.Name] = true
		eachValue(m, func(v *model.Var, _ valuePosition) {
			s.follows, s.takesBack = s.follows || v.Follows != nil, s.takesBack || v.TakesBack
		})
	})
	stems := names.Scope{}
	s.eachMethod(func(target *model.Target, m *model.Method) {
		stem := names.Upper(m.Name)
		if target != t {
			stem = names.Upper(target.Declared) + stem
		} else if stem != m.Name && s.taken[stem] { // both flush and Flush
			stem = m.Name
		}
		s.stems[m] = stems.Take(stem)
	})
	s.confided = s.followedFrom(func(_ *model.Target, m *model.Method, _ valuePosition) bool {
		return slices.ContainsFunc(m.Params, confides)
	})
	s.txs = s.findTransactions()
	s.addDecoratedType(s.root)
	return s
}

// eachMethod calls visit with each method of the target, and then of what it follows.
func (s *stack) eachMethod(visit func(*model.Target, *model.Method)) {
	for _, t := range append([]*model.Target{s.root.target}, s.root.target.Followed...) {
		for _, m := range t.Methods {
			visit(t, m)
		}
	}
}

// support writes a name of the support package, or of package deco or an adapter, as "pkg.Name".
func (s *stack) support(name string) *Statement {
	t := s.root.target
	front := cmp.Or(t.Support, "internal/decogen")
	copied := cmp.Or(t.Adapters, front)
	var mark string
	switch pkg, inner, isQualified := strings.Cut(name, "."); {
	case !isQualified:
		mark = names.Package(front, "decogen")
	case pkg == "deco" && front != copied: // it is imported from decogen's module, where it stands beside the front
		mark, name = names.Package(path.Join(path.Dir(front), pkg), pkg), inner
	default:
		mark, name = names.Package(path.Join(copied, pkg), pkg), inner
	}
	s.supportPackages[mark] = true
	return Id(mark + "." + name)
}

// publicName builds a name of the generated API, exported if the target is.
func (s *stack) publicName(prefix, suffix string) string {
	name := s.root.target.Name
	switch {
	case prefix == "":
		return name + suffix
	case !token.IsExported(name):
		prefix = names.Lower(prefix)
	}
	return prefix + names.Upper(name) + suffix
}

// privateName reserves a top-level name for the generated code's own use. The
// prefix keeps it clear of the user's names, and marks its frames in a trace.
func (s *stack) privateName(suffix string) string {
	name := s.root.target.Name
	if !token.IsExported(name) { // store must not take the names of Store
		name = "_" + name
	}
	return s.private.Take("decogen" + name + suffix)
}

// sharedFunc writes the name of a function that any of the target's decorators may call.
// The first request for a suffix and key declares it, at the end of the target's code.
func (s *stack) sharedFunc(suffix, key string, declaration func(name string) Code) *Statement {
	id := [2]string{suffix, key}
	if s.funcs[id] == "" {
		s.funcs[id] = s.privateName(suffix)
		s.later = append(s.later, func() { s.declare(declaration(s.funcs[id])) })
	}
	return s.instance(s.funcs[id])
}

// generic writes name with the target's type parameters, for a declaration.
func (s *stack) generic(name string) *Statement {
	return Id(name).TypesFunc(func(g *Group) {
		for _, p := range s.root.target.TypeParams {
			g.Add(code.Of(p.Ident), code.Of(p.Constraint))
		}
	})
}

// instance writes name with the target's type parameters as its arguments.
func (s *stack) instance(name string) *Statement {
	return Id(name).TypesFunc(func(g *Group) {
		for _, p := range s.root.target.TypeParams {
			g.Add(code.Of(p.Ident))
		}
	})
}

// declareTarget declares the type that stands for a concrete type or a function.
func (s *stack) declareTarget() {
	t, name := s.root.target, s.root.derived()
	switch source := names.Plain(string(t.Source)); t.Form {
	case model.Concrete:
		s.declare(code.Doc(name+" has the exported methods of "+source+"."), Type().Add(s.generic(name)).InterfaceFunc(func(g *Group) {
			for _, m := range t.Methods {
				if len(m.Optional) == 0 && m.StandsFor == nil {
					g.Add(code.CommentLines(docLines(m))).Id(m.Name).Add(code.Signature(m.Params, m.Results, false))
				}
			}
		}))
		pointer := Op("*").Add(code.Of(t.Source))
		if _, ok := t.Go.Underlying().(*types.Pointer); ok {
			pointer = code.Of(t.Source)
		}
		assertion := Var().Id("_").Add(s.root.iface()).Op("=").Parens(pointer).Parens(Nil())
		if len(t.TypeParams) > 0 { // no type argument need exist that meets the constraints
			assertion = Func().Add(s.generic("_")).Params().Block(assertion)
		}
		s.declare(assertion)
	case model.Func:
		s.declare(code.Doc(name+" is the type of "+source+"."), Type().Add(s.generic(name)).Func().Add(code.Signature(t.Methods[0].Params, t.Methods[0].Results, false)))
	}
}

func docLines(m *model.Method) []string {
	if m.Doc == "" {
		return nil
	}
	return strings.Split(m.Doc, "\n")
}
