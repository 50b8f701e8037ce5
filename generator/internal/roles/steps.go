package roles

import "strings"

// This file holds the rules for steps: the methods that move or use their receiver's position.

// tryRules come before the other rules for steps, whose answer they refine.
var tryRules = []rule{
	{
		name: "a receive that may find nothing yet",
		role: peek,
		matches: func(m *method) bool {
			// Its false does not say that the stream is over.
			if !strings.HasPrefix(m.Name, "Try") {
				return false
			}
			step := firstMatch(m, positionRules, streamRules)
			return step != nil && step.role == receive
		},
		example:    "TryNext(ctx context.Context) bool",
		notExample: "Next(ctx context.Context) bool",
	},
}

// positionRules find the steps that alone show that their receiver is a stream.
// Read(ctx, id) and Send(ctx, mail) do not.
var positionRules = []rule{
	{
		name: "a read into a buffer",
		role: receive,
		sure: true,
		matches: func(m *method) bool {
			if m.named("Read") {
				return m.movesBuffer() || m.takes(aByteSlice) && m.gives(anInteger)
			}
			return m.startsWith("Read") && !m.hasContext() && m.movesBuffer()
		},
		example:    "ReadRows(rows []Order) (int, error)",
		notExample: "ReadAll(ctx context.Context, ids []int) (int, error)",
	},
	{
		name: "a read of the next item",
		role: receive,
		sure: true,
		matches: func(m *method) bool {
			namesNoItem := !m.hasInputs() || m.takes(aVariadic|aDuration)
			return namesNextItem(m.name) && namesNoItem && m.hasResults()
		},
		example:    "ReadMessage(ctx context.Context) (*Message, error)",
		notExample: "ReadMessage(ctx context.Context, id string) (*Message, error)",
	},
	{
		name:       "a read of the next entries of a folder",
		role:       receive,
		sure:       true,
		matches:    func(m *method) bool { return m.named("ReadDir", "Readdir") && m.takes(anInteger) },
		example:    "Readdir(count int) ([]string, error)",
		notExample: "ReadDir(name string) ([]string, error)",
	},
	{
		name: "a read up to a delimiter",
		role: receive,
		sure: true,
		matches: func(m *method) bool {
			return m.named("ReadString", "ReadBytes", "ReadSlice") && !m.hasContext() && m.takes(anInteger)
		},
		example:    "ReadString(delim byte) (string, error)",
		notExample: "ReadString(key string) (string, error)",
	},
	{
		name: "an iterator's Next",
		role: receive,
		sure: true,
		matches: func(m *method) bool {
			if !m.named("Next") {
				return false
			}
			advances := (!m.hasInputs() || m.takes(anInteger)) && (m.hasResults() || m.canFail())
			fillsOrFails := m.takes(anything&^aString) && !m.hasResults() && m.canFail()
			fillsOrIsDone := m.takes(aPointer|anEmptyInterface) && m.gives(aBool) && !m.canFail()
			return advances || fillsOrFails || fillsOrIsDone
		},
		example:    "Next(dest *Order) bool",
		notExample: "Next(ctx context.Context, sequence string) (int, error)",
	},
	{
		name: "a receive into a message",
		role: receive,
		sure: true,
		matches: func(m *method) bool {
			return m.named("RecvMsg") && m.takesOnly(anEmptyInterface|aPointer)
		},
		example:    "RecvMsg(into *Message) error",
		notExample: "RecvMsg(queue string) error",
	},
	{
		name:       "a scanner's Scan",
		role:       receive,
		sure:       true,
		matches:    func(m *method) bool { return m.named("Scan") && !m.hasContext() && !m.hasInputs() },
		example:    "Scan() bool",
		notExample: "Scan(ctx context.Context) ([]Order, error)",
	},
	{
		name: "a decode of the current item",
		role: peek,
		sure: true,
		matches: func(m *method) bool {
			decodes := m.named("Decode") && m.takesOnly(anEmptyInterface|aPointer)
			scans := m.named("Scan") && m.takesOnly(anEmptyInterface|aVariadic)
			return decodes || scans
		},
		example:    "Decode(into any) error",
		notExample: "Decode(data []byte) (*Order, error)",
	},
	{
		name: "a move to the next result set",
		role: page,
		sure: true,
		matches: func(m *method) bool {
			return m.named("NextResultSet") && !m.hasInputs() && m.hasResults()
		},
		example:    "NextResultSet(ctx context.Context) bool",
		notExample: "NextResultSet(query string) bool",
	},
	{
		name:       "a write of bytes",
		role:       put,
		sure:       true,
		matches:    (*method).writesBytes,
		example:    "Write(ctx context.Context, p []byte) (int, error)",
		notExample: "Write(ctx context.Context, p []byte) error",
	},
	{
		name: "a write of the next item",
		role: put,
		sure: true,
		matches: func(m *method) bool {
			return m.named("WriteString", "WriteByte", "WriteRune", "WriteMessage") && !m.hasContext()
		},
		example:    "WriteMessage(kind int, data []byte) error",
		notExample: "WriteMessage(ctx context.Context, message *Message) error",
	},
	{
		name: "an encoder's Encode",
		role: put,
		sure: true,
		matches: func(m *method) bool {
			return m.named("Encode") && m.takesOnly(anEmptyInterface|aPointer)
		},
		example:    "Encode(v any) error",
		notExample: "Encode(v any) ([]byte, error)",
	},
	{
		name: "a send of a message",
		role: send,
		sure: true,
		matches: func(m *method) bool {
			return m.named("SendMsg") && m.takesOnly(anEmptyInterface|aPointer)
		},
		example:    "SendMsg(message *Message) error",
		notExample: "SendMsg(ctx context.Context, message *Message) error",
	},
	{
		name: "a copy into the receiver",
		role: send,
		sure: true,
		matches: func(m *method) bool {
			return m.named("ReadFrom") && !m.hasContext() && m.gives(anInteger)
		},
		example:    "ReadFrom(r io.Reader) (int, error)",
		notExample: "ReadFrom(path string) (*Order, error)",
	},
	{
		name: "a copy out of the receiver",
		role: copyOut,
		sure: true,
		matches: func(m *method) bool {
			return m.named("WriteTo") && !m.hasContext() && m.gives(anInteger)
		},
		example:    "WriteTo(w io.Writer) (int, error)",
		notExample: "WriteTo(path string) error",
	},
	{
		name:       "a seek",
		role:       move,
		sure:       true,
		matches:    func(m *method) bool { return m.named("Seek") && m.takes(anInteger, anInteger) },
		example:    "Seek(ctx context.Context, offset int64, whence int) (int64, error)",
		notExample: "Seek(ctx context.Context, key string) (*Order, error)",
	},
}

// standaloneRules find methods that streams often have, but that do not make their receiver one.
var standaloneRules = []rule{
	{
		name: "a write that may get through only part of its buffer",
		role: put,
		sure: true,
		matches: func(m *method) bool {
			return m.startsWith("Write") && !m.hasContext() && m.movesBuffer()
		},
		example:    "WriteBatch(orders []Order) (int, error)",
		notExample: "WriteBatch(ctx context.Context, orders []Order) (int, error)",
	},
	{
		name: "a read into a buffer at an offset",
		role: readAt,
		sure: true,
		matches: func(m *method) bool {
			return m.named("ReadAt") && m.takes(aByteSlice, anInteger) && m.gives(anInteger)
		},
		example:    "ReadAt(ctx context.Context, p []byte, offset int64) (int, error)",
		notExample: "ReadAt(ctx context.Context, id string, when time.Time) error",
	},
	{
		name:       "a read at an offset",
		role:       readAt,
		matches:    func(m *method) bool { return m.named("ReadAt") },
		example:    "ReadAt(offset int64) ([]byte, error)",
		notExample: "ReadAttribute(name string) ([]byte, error)",
	},
	{
		name:       "a write at an offset",
		role:       writeAt,
		matches:    func(m *method) bool { return m.named("WriteAt") },
		example:    "WriteAt(ctx context.Context, p []byte, offset int64) (int, error)",
		notExample: "WriteAttribute(name string, p []byte) error",
	},
	{
		name: "the error of an earlier call",
		role: report,
		sure: true,
		matches: func(m *method) bool {
			return m.named("Err", "Error") && len(m.Params) == 0 && !m.hasResults() && m.canFail()
		},
		example:    "Error() error",
		notExample: "Err(ctx context.Context) error",
	},
}

// streamRules go by names that mean a step only on a receiver that is a stream.
var streamRules = []rule{
	{
		name: "a read of the rest of a stream",
		role: drain,
		matches: func(m *method) bool {
			return m.onStream() && m.named("All") && m.takes(anything) && !m.hasResults()
		},
		example:    "All(ctx context.Context, into any) error; Next(ctx context.Context) bool",
		notExample: "All(ctx context.Context, into any) error",
	},
	{
		name: "a decode on a stream",
		role: peek,
		matches: func(m *method) bool {
			fillsArguments := m.hasInputs() && !m.hasResults()
			return m.onStream() && (m.named("Decode") || m.named("Scan") && fillsArguments)
		},
		example:    "Scan(ctx context.Context, into ...any) error; Next(ctx context.Context) bool",
		notExample: "Scan(ctx context.Context, cursor int) ([]string, error); Next(ctx context.Context) bool",
	},
	{
		name:       "a send on a stream",
		role:       send,
		matches:    func(m *method) bool { return m.onStream() && m.startsWith("Send") },
		example:    "Send(order *Order) error; CloseSend() error",
		notExample: "Send(ctx context.Context, to, body string) error; CloseSend() error",
	},
	{
		name:       "a write on a stream",
		role:       put,
		matches:    func(m *method) bool { return m.onStream() && m.named("Write") },
		example:    "Write(ctx context.Context, order *Order) error; Flush() error",
		notExample: "Write(ctx context.Context, id string, p []byte) error; Flush() error",
	},
	{
		name:       "a stream's next result set",
		role:       page,
		matches:    func(m *method) bool { return m.usesPosition() && m.named("NextResultSet") },
		example:    "NextResultSet(ctx context.Context) error; Next() bool",
		notExample: "NextResultSet(ctx context.Context) error",
	},
	{
		name: "a receive on a stream",
		role: receive,
		matches: func(m *method) bool {
			return m.usesPosition() &&
				m.startsWith("Read", "Readdir", "Readdirnames", "Recv", "Receive", "Next", "Token", "Accept", "Advance", "Fetch", "Poll")
		},
		example:    "Fetch(count int) ([]Order, error); Next() bool",
		notExample: "Fetch(ctx context.Context, id int) (*Order, error); Next() bool",
	},
	{
		name: "a use of a stream's position",
		role: peek,
		matches: func(m *method) bool {
			return m.usesPosition() && m.startsWith("Scan", "Decode", "Peek", "Discard", "Skip", "Prev")
		},
		example:    "Peek(n int) ([]byte, error); Next() bool",
		notExample: "Peek(n int) ([]byte, error)",
	},
	{
		name: "output to a stream",
		role: put,
		matches: func(m *method) bool {
			return m.usesPosition() && m.startsWith("Write", "Encode", "Print", "Printf", "Println")
		},
		example:    "WriteJSON(v any) error; Write(p []byte) (int, error)",
		notExample: "WriteFile(name string, p []byte) error; Write(p []byte) (int, error)",
	},
	{
		name: "a move of a stream",
		role: move,
		matches: func(m *method) bool {
			return m.usesPosition() && m.startsWith("Seek", "Unread", "Flush", "Sync", "Truncate")
		},
		example:    "Flush() error; Write(p []byte) (int, error)",
		notExample: "Flush() error",
	},
	{
		name: "a stream's deadline",
		role: local,
		matches: func(m *method) bool {
			return m.usesPosition() && m.startsWith("Set") && m.endsWith("Deadline", "Timeout")
		},
		example:    "SetIdleTimeout(d time.Duration) error; Next() bool",
		notExample: "SetIdleTimeout(d time.Duration) error",
	},
}

// namesNextItem is true of Recv, ReadLine and NextPage, and not of ReadUser or NextID.
func namesNextItem(name string) bool {
	switch name {
	case "ReadNext", "ReadDir", "Readdir", "Accept":
		return true
	}
	return isMadeOf(name,
		[]string{"Read", "Next", "Recv", "Receive"},
		[]string{"", "Byte", "Rune", "Line", "Message", "Msg", "Frame", "Packet", "Record", "Row", "Chunk", "Event", "Item", "Entry", "Part", "Page", "Batch"})
}

// writesBytes reports whether m is an io.Writer's Write, or close to it. With a context and
// no count, it is more likely to store a whole value.
func (m *method) writesBytes() bool {
	return m.named("Write") && m.takes(aByteSlice) && (m.gives(anInteger) || !m.hasContext())
}

// onStream reports whether m belongs to a stream, and does not name a place of its own to
// work on, as Send(ctx, topic, body) and ReadFile(name) do.
func (m *method) onStream() bool {
	if !m.receiver.Receiver.Stream {
		return false
	}
	takesAddress := m.hasContext() && m.takesFirst(aString) && len(m.inputs) > 1
	takesPath := m.endsWith("File", "Dir", "Link") && m.takesFirst(aString)
	return !takesAddress && !takesPath
}

// usesPosition is stricter than onStream: a method with both a context and an input is
// taken for a request, wherever it stands.
func (m *method) usesPosition() bool {
	isRequest := m.hasContext() && m.hasInputs()
	return m.onStream() && !isRequest
}
