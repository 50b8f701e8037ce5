package decogen

import "github.com/decogen/decogen/support/reports"

// The traits that a layer may ask [Link.ListenFor] about.
const (
	MayRefuse   = reports.MayRefuse   // the layer may refuse a call
	PicksMember = reports.PicksMember // it can send a repeated call somewhere else
)
