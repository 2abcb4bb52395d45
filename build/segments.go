package build

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

// The parts of the WebAssembly format that joinSegments reads.
const (
	wasmHeader  = 8 // bytes
	dataSection = 11
	i32Const    = 0x41
	endOfExpr   = 0x0b
)

var errModule = errors.New("the compiler wrote a WebAssembly module of an unknown layout")

// joinSegments returns a module whose data are one segment. Go's linker cuts them into
// tens of thousands to leave out runs of zeros, but once compressed the segments'
// addresses cost far more than the zeros: about a twelfth of each program's download.
func joinSegments(module []byte) ([]byte, error) {
	r := wasmReader{rest: module}
	out := slices.Clone(r.take(wasmHeader))
	for len(r.rest) > 0 {
		id := r.number()
		body := r.take(r.number())
		if id == dataSection {
			memory, ok := initialMemory(body)
			r.bad = r.bad || !ok
			// One active segment, at address 0.
			body = append(binary.AppendUvarint([]byte{1, 0, i32Const, 0, endOfExpr}, uint64(len(memory))), memory...)
		}
		out = append(binary.AppendUvarint(append(out, byte(id)), uint64(len(body))), body...)
	}
	if r.bad {
		return nil, errModule
	}
	return out, nil
}

// initialMemory returns what a data section writes into memory that starts as zeros.
func initialMemory(section []byte) (memory []byte, ok bool) {
	r := wasmReader{rest: section}
	for left := r.number(); left > 0 && !r.bad; left-- {
		r.expect(0, i32Const)
		at := r.number() // signed, but an address is not negative
		r.expect(endOfExpr)
		data := r.take(r.number())
		memory = append(memory, make([]byte, max(0, at+len(data)-len(memory)))...)
		copy(memory[at:], data)
	}
	return memory, !r.bad && len(r.rest) == 0
}

// wasmReader remembers if it met anything unexpected, and reads nothing after that.
type wasmReader struct {
	rest []byte
	bad  bool
}

func (r *wasmReader) take(n int) []byte {
	if r.bad || n < 0 || n > len(r.rest) {
		r.rest, r.bad = nil, true
		return nil
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *wasmReader) number() int {
	n, size := binary.Uvarint(r.rest)
	r.bad = r.bad || size <= 0
	r.take(size)
	return int(n)
}

func (r *wasmReader) expect(want ...byte) {
	got := r.take(len(want))
	r.bad = r.bad || !bytes.Equal(got, want)
}
