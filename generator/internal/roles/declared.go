package roles

import (
	"cmp"
	"strings"

	"github.com/decogen/decogen/generator/model"
)

// declared returns the trait of m's declared role. A user declares only the role, so the
// act within it still comes from the name and shape. undeclared is what m would be otherwise.
func (m *method) declared(undeclared trait) trait {
	switch m.Role {
	case undeclared.role:
		return undeclared
	case model.Step:
		return m.declaredStep()
	case model.End:
		return cmp.Or(endNamed(m.name), finish)
	}
	return trait{role: m.Role}
}

// declaredStep says which way a declared step goes: by its name, or else by the way that
// its data flows.
func (m *method) declaredStep() trait {
	switch {
	case m.startsWith("Send", "Write", "Put", "Push", "Append", "Emit", "Add", "Publish", "Upload", "Feed"):
		return send
	case m.startsWith("Scan", "Decode", "Peek", "Current", "Value", "Item", "Key"):
		return peek
	case m.startsWith("Seek", "Flush", "Sync", "Reset", "Rewind", "Unread"):
		return move
	case strings.HasPrefix(m.name, "Next") && m.endsWith("Set", "Result"):
		return page
	case m.startsWith("Read", "Recv", "Receive", "Next", "Pull", "Fetch", "Get", "Take", "Pop"), m.hasResults():
		return receive
	case m.hasInputs():
		return send
	case m.canFail(): // its error is how it says that there is no more
		return receive
	}
	return move
}
