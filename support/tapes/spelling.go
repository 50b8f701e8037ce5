package tapes

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

// This file undoes what editors, shells and JSON tools do to a tape.

// asUTF8 returns the text of tape, which may be UTF-16 with a byte order mark.
func asUTF8(tape io.Reader) io.Reader {
	in := bufio.NewReader(tape)
	switch mark, _ := in.Peek(2); string(mark) { // a read error comes up again
	case "\xff\xfe":
		return &utf16Reader{in: in, order: binary.LittleEndian}
	case "\xfe\xff":
		return &utf16Reader{in: in, order: binary.BigEndian}
	}
	return in
}

type utf16Reader struct {
	in    io.Reader
	order binary.ByteOrder
	ready bytes.Buffer
}

func (r *utf16Reader) Read(p []byte) (int, error) {
	for r.ready.Len() < len(p) {
		c, err := r.unit()
		if err == nil && utf16.IsSurrogate(c) {
			var low rune
			low, err = r.unit()
			if c = utf16.DecodeRune(c, low); c == '\ufffd' {
				err = errors.New("the line is cut short, or is not UTF-16 text")
			}
		}
		if err != nil {
			n, _ := r.ready.Read(p) // which takes it all
			return n, err
		}
		r.ready.WriteRune(c)
	}
	return r.ready.Read(p)
}

func (r *utf16Reader) unit() (rune, error) {
	var pair [2]byte
	_, err := io.ReadFull(r.in, pair[:])
	return rune(r.order.Uint16(pair[:])), err
}

// respell gives each number in a parsed JSON value one spelling.
func respell(tree any) any {
	switch tree := tree.(type) {
	case json.Number:
		return json.Number(number(string(tree)))
	case []any:
		for i, item := range tree {
			tree[i] = respell(item)
		}
	case map[string]any:
		for key, item := range tree {
			tree[key] = respell(item)
		}
	}
	return tree
}

// number spells a JSON number: a whole one that may fit 64 bits with all its
// digits, and any other as the shortest text of its float64.
func number(text string) string {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return text
	}
	unsigned := strings.TrimPrefix(text, "-")
	mantissa, exponent, _ := strings.Cut(strings.ToLower(unsigned), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	shift, _ := strconv.ParseInt(exponent, 10, 32) // zero if there is none
	digits := strings.TrimRight(whole+fraction, "0")
	zeros := int(shift) + len(whole) - len(digits)
	if digits = strings.TrimLeft(digits, "0"); digits == "" || zeros < 0 || len(digits)+zeros > 20 {
		return strconv.FormatFloat(f, 'g', -1, 64)
	}
	return text[:len(text)-len(unsigned)] + digits + strings.Repeat("0", zeros)
}
