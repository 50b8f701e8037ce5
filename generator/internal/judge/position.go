package judge

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// A receiver is what the methods of a target say of it together.
type receiver struct {
	methods     []method
	stream      bool // it has a position
	transaction bool
	session     bool // it is a driver's connection, or belongs to one
	lock        bool
	writer      bool // it takes bytes in order
	duplex      bool // a read waits while other calls are made
	answers     bool
}

func newReceiver(t *model.Target, methods []method) *receiver {
	r := &receiver{methods: methods}
	some := func(is func(method) bool) bool { return slices.ContainsFunc(methods, is) }
	gives := func(m method, names ...string) bool {
		return len(m.Results) > 0 && slices.Contains(names, shape.Name(m.Results[0].Go))
	}
	deadlines, sends := r.has("SetDeadline", "SetReadDeadline", "SetWriteDeadline"), r.has("Send", "SendMsg", "WriteMessage")
	codec := r.has("Close") && some(func(m method) bool { return m.verb == "read" && m.movesMessage() }) &&
		some(func(m method) bool { return m.verb == "write" && m.movesMessage() })
	r.stream = codec || some(method.isStreamShaped) || sends && (r.has("CloseSend", "CloseAndRecv") || r.has("Context")) ||
		some(func(m method) bool { return m.name == "Write" && !m.isKeyed() }) && r.has("Flush") || deadlines && r.has("ReadFrom")
	r.writer = some(func(m method) bool { return m.name == "Write" && m.isStreamShaped() })
	r.transaction = r.has("Commit") && r.has("Rollback", "Abort", "Discard") && !some(func(m method) bool { return m.name == "Commit" && !m.ends() })
	r.session = t.Package == "database/sql/driver" && !r.has("Open", "Connect", "OpenConnector") || some(func(m method) bool { return gives(m, "database/sql/driver.Tx") })
	r.lock = r.has("Lock") && r.has("Unlock") && !some(func(m method) bool { return m.name == "Unlock" && len(m.inputs) > 0 }) || r.has("Acquire") && r.has("Release")
	// A Read that takes only a context waits for a message.
	socket := r.has("Write") && some(func(m method) bool { return m.name == "Read" && m.Context != nil && len(m.inputs) == 0 })
	r.duplex = codec || r.stream && (deadlines || socket || r.has("Accept") || sends && r.has("Recv", "RecvMsg", "ReadMessage", "Receive"))
	r.answers = r.stream && deadlines || some(func(m method) bool { return gives(m, "io/fs.File", "net/http.File", "io/fs.FileInfo") })
	return r
}

func (r *receiver) has(names ...string) bool {
	return slices.ContainsFunc(r.methods, func(m method) bool { return slices.Contains(names, m.name) })
}

// position decides whether m advances or ends its receiver, and what follows.
func (m method) position(r *receiver) {
	drains := m.name == "All" && len(m.inputs) == 1 && len(m.Values()) == 0 // as a cursor's All(ctx, &results) does
	reads := slices.Contains(readVerbs, m.verb) || m.name == "CloseAndRecv" || drains
	offset := m.name == "ReadAt" || m.name == "WriteAt"
	// What has a context and says what it is about is a request, wherever it stands.
	moves := drains || m.verb == "send" || m.name == "Write" || m.name == "Decode" || m.name == "Scan" && len(m.Values()) == 0
	request := m.Context != nil && len(m.inputs) > 0 && !m.isStreamShaped() && (!moves || m.isKeyed())

	m.Ends = m.ends() || r.writer && m.name == "Commit"
	m.Closes = m.Ends && slices.Contains(closeNames, m.name) && (!r.lock || m.name != "Release") && !m.identifies()
	m.Advances = m.movesSome() || !offset && !m.Ends && r.stream && !request && (reads || slices.Contains(moveVerbs, m.verb)) && !m.takesPath()
	m.ReadsStream = m.Error != nil && (m.name == "ReadAt" || reads && (m.Advances || m.Ends) || m.Advances && m.verb == "send")
	locks := r.lock && slices.Contains([]string{"Lock", "RLock", "Acquire"}, m.name)
	m.Reports = (r.stream || r.has("Done")) && (m.name == "Err" || m.name == "Error") && len(m.Params) == 0 && len(m.Results) == 1 && m.Error != nil
	m.Bound = m.Advances || m.Reports || m.Ends || r.transaction || r.session || m.name == "WriteAt" ||
		r.lock && !r.has("Acquire") && len(m.inputs) == 0 || r.stream && !offset && (m.Context == nil || len(m.inputs) == 0) || m.fillsReceiver()
	m.Blocks = locks || r.duplex && m.Advances && reads
	m.Interrupts = r.duplex && (m.Closes || m.name == "CloseRead" || strings.HasSuffix(m.name, "Deadline") || m.name == "Context" || strings.HasSuffix(m.name, "Addr"))
	m.Answers, m.Session = r.answers, r.session
}

// movesMessage reports whether m is like ReadRequestHeader(*Request) error: it takes
// only things to fill in or send, and nothing that says where they are.
func (m method) movesMessage() bool {
	return m.Context == nil && len(m.inputs) > 0 && len(m.Values()) == 0 && !slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		return !shape.IsPointer(v.Go) && !shape.IsInterface(v.Go)
	})
}

// movesSome reports whether m is like WriteRows(rows) (n, err), which may get
// through only part of its buffer.
func (m method) movesSome() bool {
	if m.verb != "read" && m.verb != "write" || m.Context != nil && m.name != "Read" || len(m.inputs) != 1 || len(m.Values()) != 1 {
		return false
	}
	_, buffer := m.inputs[0].Go.Underlying().(*types.Slice)
	return buffer && !m.inputs[0].Variadic && m.Error != nil && shape.IsBasic(m.Values()[0].Go, types.IsInteger)
}

// isKeyed reports whether m is like Write(ctx, id, data), which says where its data goes.
func (m method) isKeyed() bool {
	return m.Context != nil && len(m.inputs) > 1 && shape.IsBasic(m.inputs[0].Go, types.IsString)
}

// takesPath reports whether m is like ReadDir(name) or WriteFile(name, data).
func (m method) takesPath() bool {
	return len(m.inputs) > 0 && shape.IsBasic(m.inputs[0].Go, types.IsString) && (strings.HasSuffix(m.name, "File") || strings.HasSuffix(m.name, "Dir") || strings.HasSuffix(m.name, "Link"))
}

// fillsReceiver reports whether m is like UnmarshalText, whose outcome is in the receiver.
func (m method) fillsReceiver() bool {
	return (m.verb == "unmarshal" || m.name == "GobDecode") && len(m.Params) == 1 && len(m.Values()) == 0
}

// isStreamShaped reports whether m alone shows that its receiver has a position.
// Read(ctx, id) and Send(ctx, mail) do not.
func (m method) isStreamShaped() bool {
	in, out := m.inputs, m.Values()
	counts := len(out) == 1 && shape.IsBasic(out[0].Go, types.IsInteger)
	only := func(is func(types.Type) bool) bool { return len(in) == 1 && is(in[0].Go) }
	number := func(t types.Type) bool { return shape.IsBasic(t, types.IsInteger) }
	anything := func(t types.Type) bool {
		iface, ok := t.Underlying().(*types.Interface)
		return ok && iface.Empty()
	}
	if m.verb == "read" && m.movesSome() {
		return true
	}
	switch m.name {
	case "Read":
		return only(shape.IsBytes) && counts || len(in) == 0 && len(out) > 0
	case "Write":
		return only(shape.IsBytes) && (counts || m.Context == nil)
	case "WriteString", "WriteByte", "WriteRune", "WriteMessage":
		return m.Context == nil
	case "WriteTo", "ReadFrom":
		return counts && m.Context == nil
	case "Seek":
		return len(in) == 2 && number(in[0].Go) && number(in[1].Go)
	case "RecvMsg", "SendMsg", "Encode", "Decode":
		return m.Context == nil && len(out) == 0 && len(in) == 1 && (anything(in[0].Go) || shape.IsPointer(in[0].Go))
	case "Scan":
		return len(in) == 0 && m.Context == nil || m.Context == nil && len(out) == 0 && len(in) == 1 && (in[0].Variadic || anything(in[0].Go))
	case "Next":
		return len(m.Results) > 0 && (len(in) == 0 || len(in) == 1 && (number(in[0].Go) || len(out) == 0 && !shape.IsBasic(in[0].Go, types.IsString)))
	case "ReadDir", "Readdir":
		return only(number)
	case "Token":
		return len(in) == 0 && len(out) == 1 && strings.HasPrefix(shape.Name(out[0].Go), "encoding/")
	case "ReadString", "ReadBytes", "ReadSlice":
		return only(number) && m.Context == nil
	}
	return readNames.MatchString(m.name) && len(out) > 0 && (len(in) == 0 || len(in) == 1 && (in[0].Variadic || isDuration(in[0].Go)))
}

func isDuration(t types.Type) bool { return shape.Name(t) == "time.Duration" }

// ends reports whether m ends something of its receiver's. Close(ctx, ticketID)
// and Cancel(order) are requests.
func (m method) ends() bool {
	switch {
	case !isEndName(m.name):
		return false
	case m.name == "Discard" || m.name == "Done" || m.name == "End" || endPhrases.MatchString(m.name):
		return !m.identifies() && len(m.Values()) == 0
	case m.name == "Hijack" || m.name == "SendAndClose" || !m.identifies():
		return true
	}
	living := slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return shape.Has(v.Go, "Close", "Commit") })
	return living || m.Context == nil && slices.Contains([]string{"Close", "Commit", "Rollback", "Release", "Unlock", "Shutdown"}, m.name)
}

// identifies reports whether m has a parameter that says what it is to end.
func (m method) identifies() bool {
	return slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		how := v.Variadic || shape.IsError(v.Go) || isDuration(v.Go) || shape.IsBasic(v.Go, types.IsBoolean)
		return !how && !strings.HasSuffix(shape.Short(v.Go), "Options") && v.Name != "code" && v.Name != "reason"
	})
}
