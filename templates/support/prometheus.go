//go:build ignore

package support

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// decogenPrometheus holds the options of a prometheus decorator.
type decogenPrometheus struct {
	Registerer prometheus.Registerer
	Namespace  string
	Name       string
	Buckets    []float64
	Expected   func(error) bool
}

// decogenMetrics holds the collectors of a prometheus decorator.
type decogenMetrics struct {
	duration *prometheus.HistogramVec
	inFlight *prometheus.GaugeVec
	expected func(error) bool
}

// register registers the collectors of one interface and name. options is what
// to call o in a panic.
func (o decogenPrometheus) register(options, iface string) decogenMetrics {
	if o.Registerer == nil {
		o.Registerer = prometheus.DefaultRegisterer
	}
	if len(o.Buckets) == 0 {
		o.Buckets = []float64{1e-5, 1e-4, 5e-4, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10}
	}
	for i := 1; i < len(o.Buckets); i++ {
		if o.Buckets[i-1] >= o.Buckets[i] {
			panic(options + ".Buckets must increase")
		}
	}
	// As constant labels, these let each instance have buckets of its own.
	labels, namespace := prometheus.Labels{"interface": iface, "name": o.Name}, cmp.Or(o.Namespace, "decogen")
	return decogenMetrics{
		duration: decogenRegister(o.Registerer, options, prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Namespace: namespace, Name: "call_duration_seconds", Help: "Duration of decorated calls.",
			ConstLabels: labels, Buckets: o.Buckets,
		}, []string{"method", "outcome"})),
		inFlight: decogenRegister(o.Registerer, options, prometheus.NewGaugeVec(prometheus.GaugeOpts{
			Namespace: namespace, Name: "calls_in_flight", Help: "Decorated calls that have not yet ended.",
			ConstLabels: labels,
		}, []string{"method"})),
		expected: o.Expected,
	}
}

// decogenRegister returns collector, or its twin if one is registered already.
func decogenRegister[C prometheus.Collector](registerer prometheus.Registerer, options string, collector C) C {
	err := registerer.Register(collector)
	var twin prometheus.AlreadyRegisteredError
	if errors.As(err, &twin) {
		if existing, ok := twin.ExistingCollector.(C); ok {
			return existing
		}
	}
	if err != nil {
		panic(fmt.Sprintf("%s.Registerer refused a metric (check Namespace and Name): %v", options, err))
	}
	return collector
}

// decogenSeries holds the series of one method, with their labels bound.
type decogenSeries struct {
	success, failure, panicked prometheus.Observer
	inFlight                   prometheus.Gauge
	expected                   func(error) bool
}

func (m decogenMetrics) method(name string) *decogenSeries {
	return &decogenSeries{
		m.duration.WithLabelValues(name, "success"), m.duration.WithLabelValues(name, "error"), m.duration.WithLabelValues(name, "panic"),
		m.inFlight.WithLabelValues(name), m.expected,
	}
}

type decogenSeriesCall struct {
	series *decogenSeries
	start  time.Duration
	err    error
	done   bool
}

func (s *decogenSeries) start() decogenSeriesCall {
	s.inFlight.Inc()
	return decogenSeriesCall{series: s, start: decogenNow()}
}

func (c *decogenSeriesCall) returned(err error) { c.done, c.err = true, err }

// end, when deferred, records the call's outcome. runtime.Goexit has none.
func (c *decogenSeriesCall) end() {
	s, seconds := c.series, (decogenNow() - c.start).Seconds()
	s.inFlight.Dec()
	switch {
	case !c.done:
		if value := recover(); value != nil {
			s.panicked.Observe(seconds)
			panic(value)
		}
	case c.err != nil && (s.expected == nil || !s.expected(c.err)):
		s.failure.Observe(seconds)
	default:
		s.success.Observe(seconds)
	}
}
