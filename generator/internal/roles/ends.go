package roles

import (
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// endRules find the methods that end or release something. The name is not enough:
// Close(ctx, ticketID) and Cancel(order) are requests like any other.
var endRules = []rule{
	{
		name: "the commit of what was written",
		role: commit,
		sure: true,
		matches: func(m *method) bool {
			return endNamed(m.name) == commit && m.receiver.has((*method).writesBytes)
		},
		example:    "Commit(ctx context.Context, digest string) error; Write(p []byte) (int, error)",
		notExample: "Commit(ctx context.Context, repo string) error",
	},
	{
		name: "a handover of the receiver",
		role: finish,
		matches: func(m *method) bool {
			// These end their receiver whatever they take and give.
			return m.named("Hijack", "SendAndClose")
		},
		example:    "SendAndClose(reply *Order) error",
		notExample: "SendAndWait(order *Order) error",
	},
	{
		name: "the release that goes with an acquire",
		role: release,
		sure: true,
		matches: func(m *method) bool {
			return m.named("Release") && m.endsItsReceiver() && m.receiver.isLock()
		},
		example:    "Release(); Acquire(ctx context.Context) error",
		notExample: "Release()",
	},
	{
		name:       "a close",
		role:       closing,
		sure:       true,
		matches:    func(m *method) bool { return endNamed(m.name) == closing && m.endsItsReceiver() },
		example:    "Shutdown(ctx context.Context) error",
		notExample: "Close(ctx context.Context, ticketID int) error",
	},
	{
		name: "a commit",
		role: commit,
		sure: true,
		matches: func(m *method) bool {
			return endNamed(m.name) == commit && (m.endsItsReceiver() || m.endsItsArgument())
		},
		example:    "CommitTx(ctx context.Context) error",
		notExample: "Commit(ctx context.Context, message string) error",
	},
	{
		name: "a rollback",
		role: rollback,
		sure: true,
		matches: func(m *method) bool {
			return endNamed(m.name) == rollback && (m.endsItsReceiver() || m.endsItsArgument())
		},
		example:    "Rollback(ctx context.Context, tx Tx) error",
		notExample: "Rollback(ctx context.Context, release string) error",
	},
	{
		name:       "the end of sending",
		role:       halfClose,
		sure:       true,
		matches:    func(m *method) bool { return endNamed(m.name) == halfClose && m.endsItsReceiver() },
		example:    "CloseWrite() error",
		notExample: "CloseWrite(ctx context.Context, id string) error",
	},
	{
		name:       "the end of sending, with the answer",
		role:       conclude,
		sure:       true,
		matches:    func(m *method) bool { return endNamed(m.name) == conclude && m.endsItsReceiver() },
		example:    "CloseAndRecv() (*Order, error)",
		notExample: "CloseAndRecv(ctx context.Context, id string) (*Order, error)",
	},
	{
		name:       "the release of a part of the receiver",
		role:       release,
		sure:       true,
		matches:    func(m *method) bool { return endNamed(m.name) == release && m.endsItsReceiver() },
		example:    "ReleaseLock(ctx context.Context) error",
		notExample: "ReleaseLock(ctx context.Context, name string) error",
	},
	{
		name:       "the end of the receiver's work",
		role:       finish,
		sure:       true,
		matches:    func(m *method) bool { return endNamed(m.name) == finish && m.endsItsReceiver() },
		example:    "Unsubscribe() error",
		notExample: "EndSession(ctx context.Context) (*Order, error)",
	},
	{
		name:       "the release of an argument",
		role:       release,
		matches:    func(m *method) bool { return endNamed(m.name) != none && m.endsItsArgument() },
		example:    "Release(ctx context.Context, file io.Closer) error",
		notExample: "Release(ctx context.Context, version string) error",
	},
}

// endNamed returns the end that a method of this name would be, or none.
func endNamed(name string) trait {
	switch name {
	case "Close", "Shutdown", "Stop", "Disconnect", "Destroy", "Dispose", "Terminate", "Teardown", "TearDown", "Kill", "Quit", "Release", "Free":
		return closing
	case "Commit", "CommitTx", "CommitTxn", "CommitTransaction":
		return commit
	case "Rollback", "RollbackTx", "RollbackTxn", "RollbackTransaction", "Abort", "AbortTx", "AbortTxn", "AbortTransaction", "Discard":
		return rollback
	case "CloseSend", "CloseWrite":
		return halfClose
	case "CloseAndRecv", "CloseAndReceive":
		return conclude
	case "Unlock", "RUnlock", "CloseRead", "CloseIdleConnections", "ReleaseLock", "ReleaseLease":
		return release
	case "Cancel", "End", "Finish", "Done", "Hijack", "Unsubscribe", "SendAndClose":
		return finish
	}
	if namesEndOfResource(name) {
		return finish
	}
	return none
}

// namesEndOfResource is true of CloseConn and EndSession, and not of CloseAccount.
func namesEndOfResource(name string) bool {
	return isMadeOf(name,
		[]string{"Close", "Commit", "Rollback", "Abort", "End", "Release"},
		[]string{"All", "Tx", "Txn", "Transaction", "Lock", "Lease", "Session", "Conn", "Connection", "Connections", "Stream", "Cursor", "File", "DB"})
}

// hasAmbiguousEndName reports whether the name is as often that of a request or a getter,
// as EndSession(ctx, id) and Done() <-chan struct{} are.
func (m *method) hasAmbiguousEndName() bool {
	return m.named("Discard", "Done", "End") || namesEndOfResource(m.name)
}

// endsItsReceiver reports whether m, which is named as an end, has nothing else to end.
func (m *method) endsItsReceiver() bool {
	isGetter := m.hasAmbiguousEndName() && m.hasResults()
	return !m.takesSubject() && !isGetter
}

// endsItsArgument reports whether m, which is named as an end, is given the thing to end.
func (m *method) endsItsArgument() bool {
	if !m.takesSubject() || m.hasAmbiguousEndName() {
		return false
	}
	// Without a context, one of these names is unlikely to be a request.
	isPlainEnd := !m.hasContext() && m.named("Close", "Commit", "Rollback", "Release", "Unlock", "Shutdown")
	takesResource := slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return shape.Has(v.Go, "Close", "Commit") })
	return isPlainEnd || takesResource
}
