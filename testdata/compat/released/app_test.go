package app

//go:generate decogen --with stats,tree
type Clock interface{ Tick() }
