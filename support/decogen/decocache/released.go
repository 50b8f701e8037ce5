//go:build ignore

package decocache

// This file holds the methods that only the output of earlier releases calls. Nobody can tell from
// a package's names whether it calls a method, so every copy has this file.

// Evict is for the end of a write about those entities.
//
// Deprecated: Use Writer.Wrote.
func (s *State) Evict(about Entities) { s.evict(change{about: about}, byLooseWrite) }

// Wrote is for the end of a write that may be about anything.
//
// Deprecated: Use Writer.Wrote.
func (s *State) Wrote() { s.Evict(Unknown()) }

// Clear forgets every result.
//
// Deprecated: Use Writer.Clear.
func (s *State) Clear() { Writer{State: s}.Clear() }
