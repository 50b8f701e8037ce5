package roles

import (
	"slices"

	"github.com/decogen/decogen/generator/model"
)

// deriveReleased fills in the judgements that were released, and that other facts have replaced.
// Only users' own kinds read them.
//
//nolint:staticcheck // they are deprecated
func (m *method) deriveReleased(t *model.Target) {
	m.Advances, m.Ends, m.Bound = m.Role == model.Step, m.Role == model.End, m.Stays
	m.Closes, m.Reports, m.ReadsStream = m.Act == model.Closes, m.Act == model.Reports, m.EOF
	m.Blocks, m.Interrupts = m.Overlap == model.Waits, m.Overlap == model.Interrupts
	m.Answers, m.Session = t.Receiver.Answers, t.Receiver.Session
	m.CallsBack, m.UsesUp = m.TakesCallback(), m.Spends.String()
	for _, v := range m.Params {
		v.Tx = m.TxnessOf(v)
		v.HidesCallback = slices.ContainsFunc(m.HiddenCallbacks, func(c *model.HiddenCallback) bool { return c.Var == v })
	}
	if m.Outlives != nil && !m.Outlives.Shareable {
		m.Lives, m.LivesHidden = m.Outlives.String(), m.Outlives.Hidden
	}
}
