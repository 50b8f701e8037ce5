package decogen

// MaxDetails is the number of keys that the option Details had.
//
// Deprecated: There may be more.
const MaxDetails = 5
