package decogen

import (
	"log/slog"
	"reflect"
	"strconv"
	"sync"
)

// A twin is a struct type that holds the rendered fields of another. A JSON
// handler encodes one faster than a group, and much faster than it checks the
// JSON of an object.
type twin struct {
	typ, slice reflect.Type
	of         *shape
	inner      []*twin // of each field that is a twin too
	height     int     // in levels of nesting
}

// minTwin is the number of fields from which a twin is faster than a group.
const minTwin = 8

// twinOf returns the twin of a struct at depth, or of a pointer to one, if it can be used.
func (r *renderer) twinOf(s *shape, depth int) *twin {
	if s != nil && s.class == classPointer && !s.secret {
		s = s.elem.get()
	}
	if s == nil || s.class != classStruct || s.secret || !r.usual() {
		return nil
	}
	if t := s.twin(); t != nil && depth+t.height <= maxDepth {
		return t
	}
	return nil
}

func newTwin(s *shape) *twin {
	if s.pair || s.wrapper || s.guarded || s.room == 0 || s.room > 2*maxItems {
		return nil
	}
	t := &twin{of: s, inner: make([]*twin, len(s.fields)), height: 1}
	var fields []reflect.StructField
	keys := map[string]bool{}
	for i := range s.fields {
		f := &s.fields[i]
		if f.oneof || len(f.index) > 1 || keys[f.key] || !isName(f.key) || f.key == "-" {
			return nil
		}
		keys[f.key] = true
		typ, tag := reflect.TypeFor[any](), f.key
		if f.omit != nil {
			tag += ",omitempty"
		}
		if f.way != wayLong && f.way != wayStruct {
			typ = f.shape.typ
		} else if f.way == wayStruct && f.omit == nil {
			if t.inner[i] = f.shape.get().twin(); t.inner[i] != nil {
				typ, t.height = t.inner[i].typ, max(t.height, t.inner[i].height+1)
			}
		}
		fields = append(fields, reflect.StructField{Name: "F" + strconv.Itoa(i), Type: typ, Tag: reflect.StructTag(`json:"` + tag + `"`)})
	}
	t.typ = reflect.StructOf(fields)
	t.slice = reflect.SliceOf(t.typ)
	return t
}

// twins renders a list of structs, or of pointers to them.
func (r *renderer) twins(v reflect.Value, t *twin, depth int) any {
	count, whole := min(v.Len(), maxItems), true
	copies := reflect.MakeSlice(t.slice, count, count)
	for i := range count {
		if r.full(i) {
			count = i
			break
		}
		if from := reflect.Indirect(v.Index(i)); from.IsValid() {
			r.fill(t, from, copies.Index(i), depth+1)
		} else {
			whole = false
		}
	}
	if whole && count == v.Len() && r.encodes() {
		return copies.Interface()
	}
	items := make(objects, count, count+1)
	for i := range items {
		if reflect.Indirect(v.Index(i)).IsValid() {
			items[i] = copies.Index(i).Addr().Interface()
		}
	}
	if count < v.Len() {
		items = append(items, more(v.Len()-count).Value.String())
	}
	return items
}

// fill renders the fields of from, which are at depth, into its twin.
func (r *renderer) fill(t *twin, from, twin reflect.Value, depth int) {
	for i := range t.of.fields {
		f := &t.of.fields[i]
		to := twin.Field(i)
		if r.size += 4 + len(f.key); f.way == waySecret && f.omit == nil {
			to.SetString(redacted)
			continue
		}
		switch value := from.Field(f.index[0]); {
		case f.omit != nil && f.omit(value):
		case f.way == wayString && r.size < maxSize:
			to.SetString(r.string(value.String()))
		case f.way == wayInt:
			to.SetInt(value.Int())
		case f.way == wayBool:
			to.SetBool(value.Bool())
		case f.way == wayUint:
			to.SetUint(value.Uint())
		case f.way == waySecret:
			to.SetString(redacted)
		case t.inner[i] != nil:
			r.fill(t.inner[i], value, to, depth+1)
		case r.size >= maxSize:
			to.Set(reflect.ValueOf("..."))
		default:
			*to.Addr().Interface().(*any) = itemOf(r.member(&f.label, value, f.shape.get(), depth))
		}
	}
}

// encodes reports whether all that happens to a value is to be encoded as JSON.
func (v *Values) encodes() bool {
	return v.toJSON || v.toDefault && onlyEncodes(slog.Default().Handler())
}

// onlyEncodes reports whether handler is slog's JSON handler, with no ReplaceAttr.
// No other can be given a twin for a group, since it may look at the attributes.
func onlyEncodes(handler slog.Handler) bool {
	h, ok := handler.(*slog.JSONHandler)
	if !ok || h == nil || replaceAttr() == nil {
		return false
	}
	replace, err := reflect.ValueOf(h).Elem().FieldByIndexErr(replaceAttr())
	return err == nil && replace.IsNil()
}

// replaceAttr returns where a JSON handler keeps that option, or nil if it has moved.
var replaceAttr = sync.OnceValue(func() []int {
	options, ok := reflect.TypeFor[slog.JSONHandler]().FieldByName("opts")
	if !ok || options.Type != reflect.TypeFor[slog.HandlerOptions]() {
		return nil
	}
	replace, _ := options.Type.FieldByName("ReplaceAttr")
	return append(options.Index, replace.Index...)
})
