// Package wasmpack rearranges a program so that gzip makes it a third smaller.
// The page puts it together again, in static/js/unpack.js.
//
// Go's compiler writes the same few runs of instructions over and over, but gzip
// hardly sees that, since the numbers within them differ each time. So the numbers
// are moved out to streams, one for each kind. What is left is a text of common
// phrases, each with gaps to be filled from the streams, and takes a byte a phrase.
//
// A packed program is a list of parts, each after its length. All numbers are in
// WebAssembly's own variable-length form.
//
//	check    the SHA-256 of the module, for tests
//	length   the length of the module
//	phrases  for each phrase, the number of its steps and then the steps
//	text     the phrases in order of use: each is a sum of bytes, ended by one below 255
//	streams  one part for each, which begins with its coding
package wasmpack

import (
	"crypto/sha256"
	"encoding/binary"
)

// Pack returns a module from Go's linker in the packed form, not yet compressed.
func Pack(module []byte) ([]byte, error) {
	module, err := joinSegments(module)
	if err != nil {
		return nil, err
	}
	before, functions, after := cutAtFunctions(module)
	s := newSplitter()
	s.whole(before)
	if err := s.functions(functions); err != nil {
		return nil, err
	}
	s.data(after)
	s.joinCommonPairs()
	phrases, text := s.encode()
	check := sha256.Sum256(module)
	length := binary.AppendUvarint(nil, uint64(len(module)))

	var packed []byte
	for _, part := range append([][]byte{check[:], length, phrases, text}, s.streams[:]...) {
		packed = binary.AppendUvarint(packed, uint64(len(part)))
		packed = append(packed, part...)
	}
	return packed, nil
}

// cutAtFunctions cuts a module in three, around the bodies of its functions.
func cutAtFunctions(module []byte) (before, functions, after []byte) {
	r := reader{rest: module}
	r.take(headerSize)
	for len(r.rest) > 0 {
		id := r.number()
		section := reader{rest: r.take(r.number())}
		if id == codeSection {
			section.number() // how many there are
			return module[:len(module)-len(r.rest)-len(section.rest)], section.rest, r.rest
		}
	}
	return module, nil, nil
}
