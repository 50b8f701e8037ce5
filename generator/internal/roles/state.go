package roles

// stateRules find the methods that deal with their receiver's own state, and are neither
// steps nor ends.
var stateRules = []rule{
	{
		name:       "a wait for a lock",
		role:       acquire,
		matches:    func(m *method) bool { return m.named("Lock", "RLock", "Acquire") && m.receiver.isLock() },
		example:    "Lock(ctx context.Context) error; Unlock(ctx context.Context) error",
		notExample: "Lock(ctx context.Context, account string) error; Unlock(ctx context.Context, account string) error",
	},
	{
		name: "an accessor of a stream",
		role: local,
		matches: func(m *method) bool {
			return m.receiver.Receiver.Stream && !m.hasContext() && !m.canFail()
		},
		example:    "Value() *Order; Next() bool",
		notExample: "Value() (*Order, error); Next() bool",
	},
}
