package decogen

import "github.com/decogen/decogen/support/guards"

// A Bulkhead holds the semaphore of a bulkhead decorator, and how long a call may wait for it.
type Bulkhead = guards.Bulkhead

// A Slot is one call's place in a Bulkhead: Take waits for it, and Release gives it back.
type Slot = guards.Slot
