package wasmpack

import (
	"encoding/binary"
	"slices"
)

// joinSegments returns a module whose data are one segment. Go's linker cuts them into
// tens of thousands to leave out runs of zeros, but once compressed the segments'
// addresses cost far more than the zeros: about a twelfth of each program's download.
func joinSegments(module []byte) ([]byte, error) {
	r := reader{rest: module}
	out := slices.Clone(r.take(headerSize))
	for len(r.rest) > 0 {
		id := r.number()
		body := r.take(r.number())
		if id == dataSection {
			memory, ok := initialMemory(body)
			r.bad = r.bad || !ok
			// One active segment, at address 0.
			body = append(binary.AppendUvarint([]byte{1, 0, opI32Const, 0, opEnd}, uint64(len(memory))), memory...)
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
	r := reader{rest: section}
	for left := r.number(); left > 0 && !r.bad; left-- {
		r.expect(0, opI32Const)
		at := r.number() // signed, but an address is not negative
		r.expect(opEnd)
		data := r.take(r.number())
		memory = append(memory, make([]byte, max(0, at+len(data)-len(memory)))...)
		copy(memory[at:], data)
	}
	return memory, !r.bad && len(r.rest) == 0
}
