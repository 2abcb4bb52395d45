package wasmpack

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// The layout of a module.
const (
	headerSize  = 8 // bytes
	codeSection = 10
	dataSection = 11
)

var errModule = errors.New("the compiler wrote a WebAssembly module of an unknown layout")

// reader remembers if it met anything unexpected, and reads nothing after that.
type reader struct {
	rest []byte
	bad  bool
}

func (r *reader) take(n int) []byte {
	if r.bad || n < 0 || n > len(r.rest) {
		r.rest, r.bad = nil, true
		return nil
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) number() int {
	n, size := binary.Uvarint(r.rest)
	r.bad = r.bad || size <= 0
	r.take(size)
	return int(n)
}

func (r *reader) expect(want ...byte) {
	got := r.take(len(want))
	r.bad = r.bad || !bytes.Equal(got, want)
}

// digits returns the bytes of a number, which may be signed. All but the last have their top bit set.
func (r *reader) digits() []byte {
	n := 0
	for n < len(r.rest) && r.rest[n] >= 0x80 {
		n++
	}
	return r.take(n + 1)
}

// peek returns the next byte and leaves it unread. At the end it returns 0.
func (r *reader) peek() byte {
	if len(r.rest) == 0 {
		return 0
	}
	return r.rest[0]
}
