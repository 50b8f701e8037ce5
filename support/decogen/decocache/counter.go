//go:build ignore

package decocache

import "sync/atomic"

type counter struct{ n atomic.Uint64 }

func (c *counter) add()          { c.n.Add(1) }
func (c *counter) value() uint64 { return c.n.Load() }
