// Package shadows redeclares the builtins that real packages do.
package shadows

import "io"

type any = int

func min()    {}
func max()    {}
func clear()  {}
func copy()   {}
func new()    {}
func close()  {}
func delete() {}
func cap()    {}
func print()  {}

type Subject interface {
	io.Closer
	Get(key any, rest interface{}) (string, error)
}
