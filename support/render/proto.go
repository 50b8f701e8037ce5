package render

import (
	"log/slog"
	"reflect"
	"strings"
	"sync"

	"github.com/decogen/decogen/support/masking"
)

// This file reads protobuf messages without importing protobuf. One with exported
// fields is rendered as the struct that it is, which is fast. An opaque or
// dynamic one is read through protoreflect, by reflection. The names of methods
// are constants, so the linker can still drop those that nothing uses.

func isMessage(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	if _, ok := reflect.PointerTo(t).MethodByName("ProtoReflect"); !ok {
		return false
	}
	for i := range t.NumField() {
		if t.Field(i).Anonymous { // it only embeds one
			return false
		}
	}
	return true
}

// messageView returns the view of a message, or none if its fields are exported.
func messageView(t reflect.Type) view {
	if t.NumField() > 0 && t.Field(0).Name == "state" && !strings.HasPrefix(t.Field(0).Tag.Get("protogen"), "opaque") {
		return view{}
	}
	v := by(func(any) slog.Value { return slog.Value{} })
	v.message = true
	return v
}

// get calls a method that has one result.
func get(method reflect.Value, args ...reflect.Value) reflect.Value { return method.Call(args)[0] }

// A protoField is a field of a message's descriptor.
type protoField struct {
	name       string
	redact     bool
	descriptor reflect.Value
}

type protoType struct {
	fields  []protoField
	wrapper bool
}

var protoTypes struct {
	sync.Mutex
	byDescriptor map[any]*protoType
}

// protoTypeOf describes the type of a protoreflect.Message.
func protoTypeOf(message reflect.Value) *protoType {
	descriptor := get(message.MethodByName("Descriptor"))
	protoTypes.Lock()
	defer protoTypes.Unlock()
	if t := protoTypes.byDescriptor[descriptor.Interface()]; t != nil {
		return t
	}
	name, wellKnown := strings.CutPrefix(get(descriptor.MethodByName("FullName")).String(), "google.protobuf.")
	t, fields := &protoType{wrapper: wellKnown && isWrapper(name)}, get(descriptor.MethodByName("Fields"))
	for i := range int(get(fields.MethodByName("Len")).Int()) {
		f := get(fields.MethodByName("Get"), reflect.ValueOf(i))
		t.fields = append(t.fields, protoField{get(f.MethodByName("Name")).String(), debugRedact(f), f})
	}
	if protoTypes.byDescriptor == nil {
		protoTypes.byDescriptor = map[any]*protoType{}
	}
	protoTypes.byDescriptor[descriptor.Interface()] = t
	return t
}

// debugRedact reports whether a field has the option debug_redact. It is taken to
// if it has options that cannot be read, as in a program without descriptorpb.
func debugRedact(descriptor reflect.Value) (redact bool) {
	defer func() { redact = recover() != nil || redact }()
	options, ok := get(descriptor.MethodByName("Options")).Interface().(interface{ GetDebugRedact() bool })
	return ok && options.GetDebugRedact()
}

// oneofs holds the shapes of the wrappers of a message's oneof members.
type oneofs struct {
	redact map[string]bool // by field name
	shapes sync.Map        // reflect.Type to *shape
}

// describeMessage adds to the shape of a struct what only its descriptor says.
func (s *shape) describeMessage(t reflect.Type) {
	defer func() { _ = recover() }() // it only looks like a message
	described := protoTypeOf(get(reflect.New(t).MethodByName("ProtoReflect")))
	s.wrapper, s.oneofs = described.wrapper && len(s.fields) == 1, &oneofs{redact: map[string]bool{}}
	for _, f := range described.fields {
		s.oneofs.redact[f.name] = f.redact
	}
	s.oneofs.apply(s.fields)
}

func (o *oneofs) apply(fields []field) {
	for i := range fields {
		if o.redact[fields[i].key] {
			fields[i].setLeast(masking.FormFlag)
		}
	}
}

// variant returns the shape of the wrapper of a member of one of s's oneofs.
func (s *shape) variant(wrapper reflect.Type) *shape {
	if s.oneofs == nil {
		return shapeOf(wrapper)
	}
	found, ok := s.oneofs.shapes.Load(wrapper)
	if !ok {
		fields := fieldsOf(wrapper)
		s.oneofs.apply(fields)
		found, _ = s.oneofs.shapes.LoadOrStore(wrapper, &shape{fields: fields})
	}
	return found.(*shape)
}

// message renders the fields that are set in a protoreflect.Message.
func (r *renderer) message(m reflect.Value, depth int) slog.Value {
	if depth >= maxDepth {
		return slog.StringValue("[too deep]")
	}
	t, has, value := protoTypeOf(m), m.MethodByName("Has"), m.MethodByName("Get")
	var attrs []slog.Attr
	for i, f := range t.fields {
		if r.size >= r.maxSize {
			attrs = append(attrs, more(len(t.fields)-i))
			break
		}
		if !get(has, f.descriptor).Bool() {
			continue
		}
		l := label{f.name, f.name, masking.Threshold(f.name)}
		if f.redact {
			l.least = masking.FormFlag
		}
		attrs = append(attrs, slog.Attr{Key: f.name, Value: r.member(&l, reflect.ValueOf(fromProto(get(value, f.descriptor), f.descriptor)), nil, depth+1)})
	}
	if r.pair(attrs); t.wrapper && len(attrs) == 1 {
		return attrs[0].Value
	}
	return group(attrs)
}

// A protoEnum is the name of an enum's value, which no name makes secret.
type protoEnum struct{ name string }

func (e protoEnum) String() string { return e.name }

// fromProto converts a protoreflect.Value of a field to plain Go. It keeps no
// more of a list or map than is shown.
func fromProto(v, descriptor reflect.Value) any {
	content := get(v.MethodByName("Interface")).Elem()
	switch {
	case content.Type().Name() == "EnumNumber":
		values := get(get(descriptor.MethodByName("Enum")).MethodByName("Values"))
		if value := get(values.MethodByName("ByNumber"), content); !value.IsNil() {
			return protoEnum{get(value.MethodByName("Name")).String()}
		}
		return content.Int()
	case content.MethodByName("Descriptor").IsValid():
		return get(content.MethodByName("Interface")).Interface()
	case content.MethodByName("Append").IsValid():
		total := int(get(content.MethodByName("Len")).Int())
		items := make([]any, min(total, masking.MaxItems))
		for i := range items {
			items[i] = fromProto(get(content.MethodByName("Get"), reflect.ValueOf(i)), descriptor)
		}
		if total > masking.MaxItems {
			items[masking.MaxItems-1] = more(total - masking.MaxItems + 1).Value.String()
		}
		return items
	case content.MethodByName("Range").IsValid():
		entries, each := map[string]any{}, content.MethodByName("Range")
		each.Call([]reflect.Value{reflect.MakeFunc(each.Type().In(0), func(entry []reflect.Value) []reflect.Value {
			entries[get(entry[0].MethodByName("String")).String()] = fromProto(entry[1], get(descriptor.MethodByName("MapValue")))
			return []reflect.Value{reflect.ValueOf(len(entries) < masking.MaxItems-1)}
		})})
		if rest := int(get(content.MethodByName("Len")).Int()) - len(entries); rest > 0 {
			entries["..."] = more(rest).Value.String()
		}
		return entries
	}
	return content.Interface()
}

// isWrapper reports whether the well-known message called name is shown as its one field.
func isWrapper(name string) bool {
	return name == "Struct" || strings.HasSuffix(name, "Value") && name != "EnumValue"
}
