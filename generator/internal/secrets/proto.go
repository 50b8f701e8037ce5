package secrets

import (
	"encoding/binary"
	"go/types"
	"slices"
	"strings"
)

// This file reads the descriptor that protoc-gen-go puts in a file, since only that says
// which fields have the option debug_redact.

// A protoField is a field of a message, as its descriptor has it.
type protoField struct {
	name   string
	redact bool
}

// The numbers of the fields of descriptor.proto that lead to the option.
const (
	fileMessages, nameOfAny                 = 4, 1
	messageFields, messageNested            = 2, 3
	fieldOptions, optionsDebugRedact uint64 = 8, 16
)

// protoField returns the field of the message t that has the given name in Go.
func (s *Source) protoField(t types.Type, name string) protoField {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || s.Program.File(named.Obj().Pos()) == nil {
		return protoField{}
	}
	file := s.Program.File(named.Obj().Pos())
	if s.descriptors[file] == nil {
		s.descriptors[file] = map[string]protoField{}
		for _, d := range file.Decls {
			if len(d.Names) == 1 && strings.HasSuffix(d.Names[0].Text, "_rawDesc") {
				readMessages(d.Bytes(), fileMessages, "", s.descriptors[file])
			}
		}
	}
	return s.descriptors[file][fold(named.Obj().Name()+"."+name)]
}

// fold makes a name in Go and one in a descriptor the same.
func fold(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

func readMessages(parent []byte, number uint64, prefix string, into map[string]protoField) {
	for _, message := range wire(parent, number) {
		name := prefix + string(slices.Concat(wire(message, nameOfAny)...))
		for _, field := range wire(message, messageFields) {
			f := protoField{name: string(slices.Concat(wire(field, nameOfAny)...))}
			f.redact = slices.Contains(slices.Concat(wire(slices.Concat(wire(field, fieldOptions)...), optionsDebugRedact)...), 1)
			into[fold(name+"."+f.name)] = f
		}
		readMessages(message, messageNested, name, into)
	}
}

// wire returns the encoded values that the field of the given number has in message.
func wire(message []byte, number uint64) (values [][]byte) {
	for len(message) > 0 {
		tag, n := binary.Uvarint(message)
		if n <= 0 {
			break
		}
		message = message[n:]
		value, n := binary.Uvarint(message)
		start, end := uint64(0), map[uint64]uint64{0: uint64(n), 1: 8, 2: uint64(n) + value, 5: 4}[tag&7]
		if tag&7 == 2 {
			start = uint64(n)
		}
		if end == 0 || start > end || end > uint64(len(message)) {
			break
		}
		if tag>>3 == number {
			values = append(values, message[start:end])
		}
		message = message[end:]
	}
	return values
}
