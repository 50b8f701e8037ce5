//go:build ignore

// Package decoprom serves the prometheus kind.
package decoprom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/prometheus/client_golang/prometheus"
)

// Layer holds the options of a prometheus decorator, which exports the duration and outcome of
// calls, and the number in flight. Every option may be left out.
type Layer struct {
	// Registerer defaults to prometheus.DefaultRegisterer.
	Registerer prometheus.Registerer
	// Namespace starts the metrics' names. The default is "decogen".
	Namespace string
	// Name is the name label, which tells this decorator from others of the same interface.
	Name string
	// Buckets are in seconds. The default spans 10µs to 10s.
	Buckets []float64
	// Expected, if set, picks the errors that count as a success.
	Expected func(error) bool
	// Observer, if set, picks a metric of your own for each call's seconds, or nil for none.
	// Nothing is then registered. args are the real arguments, without contexts. A panic reaches
	// it as an error.
	Observer func(ctx context.Context, method string, args []any, err error) prometheus.Observer
	// Exemplar, if set, returns the labels of a call's exemplar, such as its trace's ID.
	Exemplar func(ctx context.Context) prometheus.Labels
	// Lazy makes a series appear when it is first used, and not in Wrap.
	Lazy bool
}

// IsLayer lets a deco.Stack hold a Layer.
func (Layer) IsLayer() {}

// Metrics holds the collectors of a prometheus decorator.
type Metrics struct {
	options    Layer
	called     string // what to call the options in a panic
	interfaces map[string]collectors
}

type collectors struct {
	duration *prometheus.HistogramVec
	inFlight *prometheus.GaugeVec
}

// New checks o, whose type is called as given.
func New(o Layer, called string) *Metrics {
	if o.Registerer == nil {
		o.Registerer = prometheus.DefaultRegisterer
	}
	if len(o.Buckets) == 0 {
		o.Buckets = []float64{1e-5, 1e-4, 5e-4, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10}
	}
	for i := 1; i < len(o.Buckets); i++ {
		if o.Buckets[i-1] >= o.Buckets[i] {
			panic(called + ".Buckets must increase")
		}
	}
	return &Metrics{o, called, map[string]collectors{}}
}

// of returns the collectors of one interface, and registers them the first time.
func (m *Metrics) of(iface string) collectors {
	if c, ok := m.interfaces[iface]; ok {
		return c
	}
	// As constant labels, these let each instance have buckets of its own.
	labels, namespace := prometheus.Labels{"interface": iface, "name": m.options.Name}, cmp.Or(m.options.Namespace, "decogen")
	m.interfaces[iface] = collectors{
		register(m, prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Namespace: namespace, Name: "call_duration_seconds", Help: "Duration of decorated calls.",
			ConstLabels: labels, Buckets: m.options.Buckets,
		}, []string{"method", "outcome"})),
		register(m, prometheus.NewGaugeVec(prometheus.GaugeOpts{
			Namespace: namespace, Name: "calls_in_flight", Help: "Decorated calls that have not yet ended.",
			ConstLabels: labels,
		}, []string{"method"})),
	}
	return m.interfaces[iface]
}

// register returns collector, or its twin if one is registered already.
func register[C prometheus.Collector](m *Metrics, collector C) C {
	err := m.options.Registerer.Register(collector)
	var twin prometheus.AlreadyRegisteredError
	if errors.As(err, &twin) {
		if existing, ok := twin.ExistingCollector.(C); ok {
			return existing
		}
	}
	if err != nil {
		panic(fmt.Sprintf("%s.Registerer refused a metric (check Namespace and Name): %v", m.called, err))
	}
	return collector
}

// Series holds the series of one method, with their labels bound.
type Series struct {
	options                    *Layer
	label                      string
	success, failure, panicked lazy[prometheus.Observer]
	inFlight                   lazy[prometheus.Gauge]
}

// lazy is a series that is bound at once, or else when it is first used.
type lazy[T any] struct {
	bound T
	bind  func() T
}

func newLazy[T any](wait bool, bind func() T) lazy[T] {
	if wait {
		return lazy[T]{bind: sync.OnceValue(bind)}
	}
	return lazy[T]{bound: bind()}
}

func (l *lazy[T]) get() T {
	if l.bind != nil {
		return l.bind()
	}
	return l.bound
}

// Method returns the Series of a method of iface. It is for Wrap alone to call.
func (m *Metrics) Method(iface, method string) *Series {
	s := &Series{options: &m.options, label: iface + "." + method}
	if m.options.Observer != nil {
		return s
	}
	c := m.of(iface)
	outcome := func(name string) lazy[prometheus.Observer] {
		return newLazy(m.options.Lazy, func() prometheus.Observer { return c.duration.WithLabelValues(method, name) })
	}
	s.success, s.failure, s.panicked = outcome("success"), outcome("error"), outcome("panic")
	s.inFlight = newLazy(m.options.Lazy, func() prometheus.Gauge { return c.inFlight.WithLabelValues(method) })
	return s
}
