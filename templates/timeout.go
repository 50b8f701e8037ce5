package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var timeoutKind = Kind{
	Name:     "timeout",
	Summary:  "gives each call's context a deadline",
	Build:    buildTimeout,
	Controls: true,
	Follows:  scaffold.FollowAll,
}

func buildTimeout(d *Decorator) {
	d.Option("Timeout", code.Duration(), "Timeout is how long a call may take. Zero sets no limit.")
	d.NonNegative("Timeout")
	copyFromLayer(d, "deco.Timeout", "Timeout")
	const general = "Each of these, if not zero, replaces Timeout for one method. A negative one lifts the limit."
	comment := general
	var limited []limitedMethod
	for _, m := range d.All() {
		option, skipped, forced := m.Stem()+"Timeout", m.Skipped["timeout"], m.Forced["timeout"]
		outlived := m.Outlives != nil && (m.Stream == nil || !m.Stream.Alone)
		switch {
		case skipped && (!outlived || !m.CanDerive()):
		case !m.HasCtx():
			m.PassThrough("it has no context")
		case !m.CanDerive():
			m.PassThrough("its context is within " + m.Carrier.Name + ", which cannot take another")
			askAboutTimeout(m, "no timeout for METHODS, whose context cannot be replaced; settle each with --skip timeout:METHOD, or --stream for a server's stream")
		case outlived && (skipped || !forced):
			d.Option(option, code.Duration(), option+", if set, limits "+m.Name+" together with what it hands back. Timeout does not.")
			m.SetAside(m.Outlives.String() + ", which cancelling the context on return would break; only " + option + " applies")
			if comment = general; !skipped {
				askAboutOutlivedCall(m)
			}
			limited = append(limited, limitedMethod{Method: m, limit: Id("o").Dot(option), keepsContext: true})
		default:
			if outlived {
				m.Remark("forced, although " + m.Outlives.String())
			}
			d.Option(option, code.Duration(), comment)
			comment = ""
			limited = append(limited, limitedMethod{Method: m, limit: code.Src("$cmp.Or($, o.Timeout)", Id("o").Dot(option))})
		}
	}
	if len(limited) == 0 {
		return
	}
	var limits []Code
	for _, m := range limited {
		limits = append(limits, m.Descriptor().Op(":").Add(m.limit))
	}
	d.Setup(code.Src("limits := $$", d.Support("Limits"), code.Column(limits...)))
	d.Field("timeout", d.Support("Timeout"), code.Src("$(limits)", d.Support("OpenTimeout")))
	d.OfferAbove(Op("&").Add(d.Ref("timeout")))
	for _, m := range limited {
		m.body()
	}
}

// A limitedMethod is a method that gets a deadline, if its limit is set.
type limitedMethod struct {
	*Method
	limit Code // in terms of the options, for Wrap
	// keepsContext is set if a success leaves the context to its deadline.
	keepsContext bool
}

// askAboutTimeout asks about a method that gets no timeout, if the edition does.
func askAboutTimeout(m *Method, question string) {
	if !m.Decorator().Target.Edition.SkipsTimeoutsQuietly {
		m.Ask(question)
	}
}

// askAboutOutlivedCall is askAboutTimeout for a method whose context is still in use when it returns.
func askAboutOutlivedCall(m *Method) {
	switch {
	case m.Outlives.What != model.AnOpenTransaction:
		askAboutTimeout(m, "no timeout for METHODS, whose results may outlive the call; "+
			"settle each with --skip timeout:METHOD, --force or --stream")
	case !m.Decorator().Target.Edition.SkipsTimeoutsQuietly:
		m.Warn("no timeout for METHODS, whose transactions outlive the call; settle each with --skip timeout:METHOD, or --force")
	}
}

func (m limitedMethod) body() {
	begin := code.Src("$.Begin($, $)", m.Decorator().Ref("timeout"), m.Ctx(), m.Descriptor())
	if m.Context != nil {
		m.Body(m.DeriveWith("deadline", begin))
	} else { // giving a request or a stream a context is not free, even if it is the same one
		m.Body(code.Src(`
			limited, deadline := $
			if deadline.IsSet() {
				$
			}`,
			begin, m.Derive(Id("limited"))))
	}
	if m.ReturnsError {
		m.Body(code.Src("defer deadline.End(&$)", m.Failure()))
	} else {
		m.Body(code.Src("defer deadline.End(nil)"))
	}
	switch {
	case m.keepsContext:
		m.Body(m.Assign(), code.Src("deadline.Keep($)", m.Failure()), m.Return())
	case m.Stream != nil && m.Stream.Alone:
		m.Body(m.Assign(), m.Watch(func() Code { return code.Src("deadline.Stream()") }), m.Return())
	default:
		m.Body(m.Forward())
	}
}
