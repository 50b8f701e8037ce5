package render

import (
	"log/slog"
	"reflect"
	"slices"
	"strconv"
	"sync"

	"github.com/decogen/decogen/support/masking"
)

// A row holds the rendered members of a struct within a list, in a struct of their own.
// It only stores what the renderer has made, and members that do not fit stay an object.
//
// This second way to hold a list exists for speed. encoding/json writes a struct directly, but
// parses and checks all that an object's MarshalJSON returns. Logging 32 structs as JSON takes 60%
// less time with rows, and 6 allocations in place of 99 (BenchmarkValues/slice-json).
type row struct {
	slice   reflect.Type // of rows
	columns []column
}

type column struct {
	key      string
	kind     slog.Kind // KindAny takes every value
	optional bool
}

// rows holds each row by the type of a pointer to one.
var rows sync.Map

// typ returns the type of c's field.
func (c column) typ() reflect.Type {
	switch c.kind {
	case slog.KindString:
		return reflect.TypeFor[string]()
	case slog.KindInt64:
		return reflect.TypeFor[int64]()
	case slog.KindBool:
		return reflect.TypeFor[bool]()
	}
	return reflect.TypeFor[any]()
}

// newRow returns the row for a struct of shape s, or nil if its keys cannot be tags.
func newRow(s *shape) *row {
	r, fields := &row{}, make([]reflect.StructField, len(s.fields))
	for i := range s.fields {
		f := &s.fields[i]
		if !masking.IsName(f.key) || slices.ContainsFunc(r.columns, func(c column) bool { return c.key == f.key }) {
			return nil
		}
		c, tag := column{key: f.key, optional: f.omit != nil}, f.key
		if c.optional { // a plain scalar is left out just when it is zero
			tag += ",omitempty"
		}
		switch f.way {
		case wayString, waySecret:
			c.kind = slog.KindString
		case wayInt:
			c.kind = slog.KindInt64
		case wayBool:
			c.kind = slog.KindBool
		}
		r.columns = append(r.columns, c)
		fields[i] = reflect.StructField{Name: "F" + strconv.Itoa(i), Type: c.typ(), Tag: reflect.StructTag(`json:"` + tag + `"`)}
	}
	t := reflect.StructOf(fields)
	r.slice = reflect.SliceOf(t)
	rows.Store(reflect.PointerTo(t), r)
	return r
}

// rowOf returns the row for the items of a list, whose shape s may be nil, or else nil.
func rowOf(s *shape) *row {
	if s != nil && s.class == classPointer {
		s = s.elem.get()
	}
	if s == nil || s.class != classStruct || len(s.fields) == 0 {
		return nil
	}
	return s.row()
}

// store puts attrs into to, which is a row, and reports whether they fit. flat is set if
// it then refers to no attributes.
func (r *row) store(to reflect.Value, attrs []slog.Attr) (fits, flat bool) {
	flat = true
	for i := range r.columns {
		c := &r.columns[i]
		if len(attrs) == 0 || attrs[0].Key != c.key {
			if c.optional {
				continue
			}
			return false, false
		}
		switch value := &attrs[0].Value; {
		case c.kind == slog.KindAny:
			item := itemOf(*value)
			if item == nil && c.optional {
				return false, false
			}
			*to.Field(i).Addr().Interface().(*any), flat = item, flat && value.Kind() != slog.KindGroup && !isNested(item)
		case c.kind != value.Kind():
			return false, false
		case c.kind == slog.KindString:
			to.Field(i).SetString(value.String())
		case c.kind == slog.KindInt64:
			to.Field(i).SetInt(value.Int64())
		default:
			to.Field(i).SetBool(value.Bool())
		}
		attrs = attrs[1:]
	}
	return len(attrs) == 0, flat
}

// membersOfRow appends the members of item to attrs, if it is a row.
func membersOfRow(item any, attrs []slog.Attr) ([]slog.Attr, bool) {
	found, ok := rows.Load(reflect.TypeOf(item))
	if !ok {
		return nil, false
	}
	v := reflect.ValueOf(item).Elem()
	for i, c := range found.(*row).columns {
		switch field := v.Field(i); {
		case c.optional && field.IsZero():
		case c.kind == slog.KindString:
			attrs = append(attrs, slog.String(c.key, field.String()))
		case c.kind == slog.KindInt64:
			attrs = append(attrs, slog.Int64(c.key, field.Int()))
		default:
			attrs = append(attrs, slog.Any(c.key, field.Interface()))
		}
	}
	return attrs, true
}

// unpack returns item, or the object that it stands for if it is a row.
func unpack(item any) any {
	if attrs, ok := membersOfRow(item, nil); ok {
		return object(attrs)
	}
	return item
}
