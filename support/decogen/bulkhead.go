package decogen

import (
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/guards"
)

// A Bulkhead holds the semaphore of a bulkhead decorator, and how long a call may wait for it.
type Bulkhead = guards.Bulkhead

// A Slot is one call's place in a Bulkhead: Take waits for it, and Release gives it back.
type Slot = guards.Slot

// BulkheadSetup is what generated code knows of a bulkhead decorator, beside its options.
type BulkheadSetup = guards.BulkheadSetup

// OpenBulkhead returns the [Bulkhead] of a decorator. It panics without slots.
func OpenBulkhead(options deco.Bulkhead, setup BulkheadSetup) Bulkhead {
	return guards.OpenBulkhead(options, setup)
}
