// Package follow puts a layer around what a method hands out, and takes it off again.
package follow

import "slices"

// A layered value is a decorator. owner stands for the Wrap that it belongs to, and
// maker is the same if following has put it on.
type layered interface {
	DecogenLayer() (owner, maker, below any)
}

// In reports whether v is within layer already.
func In(v, layer any) bool {
	for l, ok := v.(layered); ok; l, ok = v.(layered) {
		var owner any
		if owner, _, v = l.DecogenLayer(); owner == layer {
			return true
		}
	}
	return false
}

// below returns what is within v, if following by layer has put v around it, or else nil.
func below(v, layer any) any {
	switch v := v.(type) {
	case layered:
		if _, maker, below := v.DecogenLayer(); maker == layer {
			return below
		}
	case interface{ DecogenOwn(layer any) any }: // the output of version 1
		return v.DecogenOwn(layer)
	}
	return nil
}

// Own takes off v what layer put around it, so that a value that is passed back
// reaches the implementation as its own.
func Own[T any](v T, layer any) T {
	v, _ = own(v, layer)
	return v
}

func own[T any](v T, layer any) (_ T, changed bool) {
	for {
		inner, ok := below(v, layer).(T)
		if !ok {
			return v, changed
		}
		v, changed = inner, true
	}
}

// OwnAll is Own for each of items. It copies them only if one changes.
func OwnAll[S ~[]T, T any](items S, layer any) S {
	copied := false
	for i, item := range items {
		if below, changed := own(item, layer); changed {
			if !copied {
				items, copied = slices.Clone(items), true
			}
			items[i] = below
		}
	}
	return items
}

// All returns a copy of items with each of them followed.
func All[S ~[]T, T any](items S, follow func(T) T) S {
	items = slices.Clone(items)
	for i, item := range items {
		items[i] = follow(item)
	}
	return items
}

// Values returns a copy of items with each of its values followed.
func Values[M ~map[K]T, K comparable, T any](items M, follow func(T) T) M {
	if items == nil {
		return nil
	}
	followed := make(M, len(items))
	for key, item := range items {
		followed[key] = follow(item)
	}
	return followed
}
