package scaffold

import (
	"slices"
	"strconv"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes the functions by which an *http.Request is sent a second time. They are
// generated, and not in the support package, so that only a program that has net/http links it.

func httpRequest() *Statement { return Op("*").Add(code.Pkg("net/http", "Request")) }

func isRequest(v *model.Var) bool {
	return shape.IsPointer(v.Go) && shape.Name(shape.Pointee(v.Go)) == "net/http.Request"
}

func hasNoBody(req Code) *Statement {
	return code.Either(code.IsNil(Add(req).Dot("Body")), Add(req).Dot("Body").Op("==").Add(code.Pkg("net/http", "NoBody")))
}

// CanResend writes the condition that the *http.Request in v has no body, or can get it again.
func (m *Method) CanResend(v *model.Var) *Statement { return m.d.s.canResend().Call(code.Of(v.Ident)) }

func (s *stack) canResend() *Statement {
	req := Id("req")
	return s.sharedFunc("CanResend", "", func(name string) Code {
		return code.Doc(name + " reports whether req has no body, or can get it again.").
			Func().Add(s.generic(name)).Params(Add(req, httpRequest())).Bool().Block(
			Return(code.Either(code.IsNil(req), hasNoBody(req), code.NotNil(Add(req).Dot("GetBody")))),
		)
	})
}

// IsReplayable writes the condition that net/http would itself replay the *http.Request in v.
func (m *Method) IsReplayable(v *model.Var) *Statement {
	s, req := m.d.s, Id("req")
	canResend := s.canResend()
	return s.sharedFunc("Replayable", "", func(name string) Code {
		safe := []Code{Lit("")}
		for _, method := range []string{"Get", "Head", "Options", "Trace"} {
			safe = append(safe, code.Pkg("net/http", "Method"+method))
		}
		header := func(variable, key string) Code {
			return List(Id("_"), Id(variable)).Op(":=").Add(req).Dot("Header").Index(Lit(key))
		}
		return code.Doc(name+" reports whether it does no harm to send req again, by net/http's own rule.").
			Func().Add(s.generic(name)).Params(Add(req, httpRequest())).Bool().Block(
			If(code.Either(code.IsNil(req), Op("!").Add(canResend).Call(req))).Block(Return(False())),
			Switch(Add(req).Dot("Method")).Block(Case(safe...).Block(Return(True()))),
			header("hasKey", "Idempotency-Key"),
			header("hasOlderKey", "X-Idempotency-Key"),
			Return(code.Either(Id("hasKey"), Id("hasOlderKey"))),
		)
	}).Call(code.Of(v.Ident))
}

// Rewind writes a call that returns the *http.Request in v with a fresh body, and an error.
// [Method.CanResend] must hold.
func (m *Method) Rewind(v *model.Var) *Statement { return m.d.s.rewind().Call(code.Of(v.Ident)) }

func (s *stack) rewind() *Statement {
	req := Id("req")
	return s.sharedFunc("Rewind", "", func(name string) Code {
		return code.Doc(name+" returns req with a fresh body. It leaves the caller's request as it is.").
			Func().Add(s.generic(name)).Params(Add(req, httpRequest())).Params(httpRequest(), Error()).Block(
			If(code.Either(code.IsNil(req), hasNoBody(req))).Block(Return(req, Nil())),
			List(Id("body"), Err()).Op(":=").Add(req).Dot("GetBody").Call(),
			If(code.NotNil(Err())).Block(Return(Nil(), Err())),
			Id("again").Op(":=").Op("*").Add(req),
			Id("again").Dot("Body").Op("=").Id("body"),
			Return(Op("&").Id("again"), Nil()),
		)
	})
}

// SaveRequest is [Method.Rewind] for a method whose attempts may change the request, as an
// http.Client does that adds cookies. The statement save comes before the first attempt. rewind
// then returns a copy of the request as it was, which shares no header or URL with another attempt.
func (m *Method) SaveRequest(v *model.Var) (save Code, rewind *Statement) {
	name := "saved"
	if place := slices.Index(m.Params, v); slices.ContainsFunc(m.Params[:place], isRequest) {
		name += strconv.Itoa(place)
	}
	saved, req := Id(names.Local(name)), code.Of(v.Ident)
	save = code.Src("var $ $\n$.save($)", saved, m.d.s.savedRequest(), saved, req)
	return save, m.d.s.rewind().Call(Add(saved).Dot("restore").Call(req))
}

// savedRequest writes the type that holds a request by value, so that saving one allocates nothing.
func (s *stack) savedRequest() *Statement {
	canResend, header := s.canResend(), s.support("SavedHeader")
	return s.sharedFunc("SavedRequest", "", func(name string) Code {
		doc := code.Doc("A " + name + " is a request as it was before its first attempt, which may change it, as by adding cookies.")
		return doc.Add(code.Src(`
			type $ struct {
				request $
				url     $
				header  $
			}

			func (s *$) save(req $) {
				if req == nil {
					return
				}
				s.request = *req
				s.header.Save(req.Header)
				if req.URL != nil {
					s.url = *req.URL
				}
			}

			// restore returns the request for the attempt that follows last.
			func (s *$) restore(last $) $ {
				if last == nil || !$(&s.request) {
					return last // only what an attempt has made of the body can be sent again
				}
				again, location := s.request, s.url
				again.Header = s.header.Restore(last.Header)
				if again.URL != nil {
					again.URL = &location
				}
				return &again
			}`,
			s.generic(name), code.Pkg("net/http", "Request"), code.Pkg("net/url", "URL"), header,
			s.instance(name), httpRequest(),
			s.instance(name), httpRequest(), httpRequest(), canResend))
	})
}

// closeRequestBodies writes the statements that close the body of m's request, if m must.
func (m *Method) closeRequestBodies() (statements []Code) {
	for _, v := range m.Params {
		if m.ClosesBody && isRequest(v) {
			req := code.Of(v.Ident)
			statements = append(statements, code.Src(`
				if $ != nil && $.Body != nil {
					_ = $.Body.Close() // as net/http does, even on an error
				}`,
				req, req, req))
		}
	}
	return statements
}
