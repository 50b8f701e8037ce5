// Package facade names internal types only through aliases.
package facade

import "example.com/targets/facade/internal/wire"

type (
	Client = wire.Client
	Packet = wire.Packet
)
