package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/support/reports"
)

// This file holds what the kinds share that report on a call, or show such reports.

// declareReport adds to m's body an open Report, for a kind that does not listen, and
// writes its variable. m must be a method that CanReport.
func declareReport(m *Method) *Statement {
	m.Body(Var().Id("report").Add(m.Decorator().Support("Report")), m.OpenReport(Id("report"), false))
	return Id("report")
}

// remarkIfNoDetails has "decogen explain" say so if the option Details can show nothing of m.
func remarkIfNoDetails(m *Method) {
	remarkIfDeaf(m, "Details adds nothing", reports.HasDetails)
}

// remarkIfDeaf has "decogen explain" state loss, if the kind cannot hear what the layers below do
// with a call of m, and a kind that has trait applies to m too.
func remarkIfDeaf(m *Method, loss string, trait reports.Traits) {
	m.RemarkIfDeaf(loss, reports.KindsWith(trait)...)
}
