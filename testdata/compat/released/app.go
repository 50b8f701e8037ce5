// Package app was generated when each package had helper files of its own. Never
// regenerate it: it shows that such a module can be upgraded.
package app

//go:generate decogen --with log
type Store interface{ Get(id string) error }

//go:generate decogen --with stats,pool
type Queue interface{ Len() int }
