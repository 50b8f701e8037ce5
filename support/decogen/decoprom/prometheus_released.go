//go:build ignore

package decoprom

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
)

// Options are the options of a prometheus decorator, which converts its own to this type.
//
// Deprecated: Use Layer.
type Options struct {
	Registerer prometheus.Registerer
	Namespace  string
	Name       string
	Buckets    []float64
	Expected   func(error) bool
	Observer   func(ctx context.Context, method string, args []any, err error) prometheus.Observer
	Exemplar   func(ctx context.Context) prometheus.Labels
	Lazy       bool
}

// Open checks o, whose type is called as given.
//
// Deprecated: Use New.
func Open(o Options, called string) *Metrics {
	return New(Layer{
		Registerer: o.Registerer, Namespace: o.Namespace, Name: o.Name, Buckets: o.Buckets,
		Expected: o.Expected, Observer: o.Observer, Exemplar: o.Exemplar, Lazy: o.Lazy,
	}, called)
}
