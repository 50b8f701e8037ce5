package scaffold

import (
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
)

// This file writes the code by which a layer tells those above it what it did with a call.
// Package support/reports explains how that works at run time.

// linkMethod is the method by which a layer offers its Link to the layers above it.
const linkMethod = "DecogenLink"

// AddLink gives the decorator a Link, so that its methods can use [Method.OpenReport]. It
// returns the variable that holds the Link in Wrap, for a kind that listens to the layers
// below. If no method has a context to pass down, it does nothing and returns nil.
func (d *Decorator) AddLink() *Statement {
	if !slices.ContainsFunc(d.Methods, (*Method).CanDerive) {
		return nil
	}
	d.Setup(Id("link").Op(":=").Add(d.Support("NewLink")).Call(Lit(d.kind.Name)))
	d.Field("link", Op("*").Add(d.Support("Link")), Id("link"))
	d.OfferAbove(d.Ref("link"))
	return Id("link")
}

// OfferAbove declares the method by which the layers above find value, which is a Link or
// Timeouts of the support package. [Decorator.AddLink] calls it.
func (d *Decorator) OfferAbove(value Code) { d.s.offers[d] = value }

func (l *layer) declareLinkMethod() {
	offer := l.s.offers[l.d]
	if offer == nil && l.allHaveLinkMethod() {
		offer = Nil()
	}
	if offer != nil && l.decoratedType == l.s.root && l.s.hasLayers() {
		l.s.declare(l.s.method(l.name, linkMethod).Params().Any().Values(Return(offer)))
	}
}

// allHaveLinkMethod reports whether even the layers of u that offer nothing need the link
// method. With optional interfaces they do, since all are seen through one interface.
func (u *decoratedType) allHaveLinkMethod() bool {
	return u == u.s.root && len(u.target.Optional) > 0 && u.s.hasLayers()
}

// hasLayers reports whether a layer can find those below it. A function cannot be asked
// what it wraps, and a target that has a method named as ours leaves no room for it.
func (s *stack) hasLayers() bool { return !s.root.isFunc() && !s.taken[linkMethod] }

// StackBelow writes, for Wrap, the Stack of the layers below this one, or nil if they cannot be known.
func (d *Decorator) StackBelow() *Statement {
	if !d.s.hasLayers() {
		return Nil()
	}
	return d.Support("StackOf").Call(Id("next"), d.Instance(d.PublicName("Unwrap", "")))
}

// CanReport reports whether the layers of a stack can tell each other about a call of m.
func (m *Method) CanReport() bool { return m.CanDerive() && m.d.s.hasLayers() }

// OpenReport writes a statement that opens report, a variable that is or embeds a Report of
// the support package, for the rest of the method. A kind that listens to the layers below
// sets listens, so that the context that they report by is passed down:
//
//	if d.link.Active() {
//		ctx = report.Open(ctx, d.link, decogenStore_Get.Label)
//		defer report.Close()
//	}
//
// It writes nothing if the method has no context to pass down. The decorator must have
// called [Decorator.AddLink].
func (m *Method) OpenReport(report Code, listens bool) Code {
	if !m.CanDerive() {
		return Null()
	}
	link := m.d.Ref("link")
	var open Code = Add(report).Dot("Open").Call(m.Ctx(), link, m.Descriptor().Dot("Label"))
	if listens {
		open = m.Derive(open)
	}
	return If(Add(link).Dot("Active").Call()).Block(open, Defer().Add(report).Dot("Close").Call())
}

// RemarkIfDeaf adds to what "decogen explain" says of m, if the kind cannot hear what the
// layers below do with a call of it, and one of the given kinds applies to it too. loss says
// what follows from that. A method that only ends something or is local gets no remark.
func (m *Method) RemarkIfDeaf(loss string, kinds ...string) {
	if m.CanReport() || m.Role == model.End || m.Role == model.Local {
		return
	}
	s := m.d.s
	s.later = append(s.later, func() { // once every kind has its verdict
		verdicts := s.Verdicts[m.Method]
		own := slices.IndexFunc(verdicts, func(v Verdict) bool { return v.Kind == m.d.kind.Name })
		matters := slices.ContainsFunc(verdicts, func(v Verdict) bool { return v.Applies && slices.Contains(kinds, v.Kind) })
		if own < 0 || !matters {
			return
		}
		cause := "it cannot know what happened below, since " + m.whyDeaf() + ", so "
		switch remark := &verdicts[own].Remark; {
		case strings.Contains(*remark, cause):
			*remark += ", and " + loss
		case *remark != "":
			*remark += "; " + cause + loss
		default:
			*remark = cause + loss
		}
	})
}

// whyDeaf says why m is not a method that CanReport.
func (m *Method) whyDeaf() string {
	switch {
	case !m.CanDerive():
		return "it has no context to pass down"
	case m.d.s.root.isFunc():
		return "a function cannot be asked what it wraps"
	}
	return "the target has its own " + linkMethod
}
