package render

import (
	"log/slog"
	"reflect"
	"slices"
	"strings"

	"github.com/decogen/decogen/support/masking"
)

// This file renders the values whose names are known only at run time.

func (r *renderer) entries(v reflect.Value, s *shape, depth int, revealed bool) slog.Value {
	attrs := make([]slog.Attr, 0, min(v.Len(), masking.MaxItems+1))
	key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
	query := v.Type().Name() == "Values" && v.Type().PkgPath() == "net/url"
	for entry := v.MapRange(); entry.Next() && !r.full(len(attrs)); {
		key.SetIterKey(entry)
		value.SetIterValue(entry)
		hideText := r.hideText
		r.hideText = false
		name := r.value(key, s.key.get(), depth, revealed).String()
		r.hideText = hideText
		attrs = append(attrs, r.entry(name, query, value, s.elem.get(), depth))
	}
	return r.sorted(attrs, v.Len())
}

// entry renders a value whose name is known only now, in a URL's query or not.
func (r *renderer) entry(name string, query bool, v reflect.Value, s *shape, depth int) slog.Attr {
	value := r.member(&label{name, name, masking.ThresholdIn(name, query)}, v, s, depth)
	if name == "" {
		name = `""` // handlers drop or inline an empty key
	}
	return slog.Attr{Key: name, Value: value}
}

// sorted makes a group of attrs, which are some of total entries.
func (r *renderer) sorted(attrs []slog.Attr, total int) slog.Value {
	slices.SortFunc(attrs, func(a, b slog.Attr) int { return strings.Compare(a.Key, b.Key) })
	r.pair(attrs)
	if rest := total - len(attrs); rest > 0 {
		attrs = append(attrs, more(rest))
	}
	return group(attrs)
}

// pair masks the values among attrs if the key among them is a secret name.
func (r *renderer) pair(attrs []slog.Attr) {
	for i := range attrs {
		if !masking.IsValue(attrs[i].Key) {
			continue
		}
		for _, key := range attrs {
			if key.Value.Kind() == slog.KindString && masking.IsKey(key.Key) {
				attrs[i].Value = Beside(r.Secrets, key.Value.String(), attrs[i].Value, r.mask)
			}
		}
	}
}
