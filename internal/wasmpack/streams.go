package wasmpack

import (
	"bytes"
	"encoding/binary"
)

// stream is a kind of number.
type stream int

const (
	bodySizes stream = iota
	localCounts
	localsRead
	localsWritten
	stackLoads
	otherLoads
	stores
	callees
	smallIntegers
	addends
	largeIntegers
	addresses
	floatBytes
	tableSizes
	tableEntries
	jumpTargets
	returnAddresses
	branches
	exits
	streamCount
)

// coding is how a stream holds its numbers. static/js/unpack.js has the same list.
type coding byte

const (
	verbatim       coding = iota // as in the module
	singleBytes                  // as in the module, but a byte and not a number
	unsignedChange               // as the change from the last
	signedChange                 // the same, for a number that the module holds as signed
	fromOutside                  // a branch's block, counted from the outermost and not the innermost
)

// codings is verbatim for any stream that it does not name.
var codings = [streamCount]coding{
	floatBytes:      singleBytes,
	tableEntries:    unsignedChange,
	jumpTargets:     signedChange,
	returnAddresses: signedChange,
	branches:        fromOutside,
	exits:           fromOutside,
}

// step is one part of a phrase. Below 256 it is a byte of the module.
type step uint16

const (
	enterBlock step = 256 + iota
	leaveBlock
	firstGap // and so on: a number from each stream
)

// gap moves a number to a stream, and leaves a gap for it in the current instruction.
// A number that would not come back byte for byte stays where it is.
func (s *splitter) gap(to stream, digits []byte) {
	if codings[to] == verbatim || codings[to] == singleBytes {
		s.streams[to] = append(s.streams[to], digits...)
		s.steps = append(s.steps, firstGap+step(to))
		return
	}
	value, ok := plainValue(digits, codings[to] == signedChange)
	if !ok {
		s.keep(digits)
		return
	}
	change := value - s.last[to]
	if codings[to] == fromOutside {
		change = s.depth - value
	}
	s.last[to] = value
	s.streams[to] = binary.AppendVarint(s.streams[to], change)
	s.steps = append(s.steps, firstGap+step(to))
}

// plainValue reads a number, if it is from 0 to below 2³¹ and is written as briefly as it can be.
func plainValue(digits []byte, signed bool) (value int64, ok bool) {
	n, _ := binary.Uvarint(digits)
	brief := binary.AppendUvarint(make([]byte, 0, binary.MaxVarintLen64+1), n)
	const signBit = 0x40
	if last := &brief[len(brief)-1]; signed && *last&signBit != 0 {
		*last |= 0x80
		brief = append(brief, 0)
	}
	return int64(n), n < 1<<31 && bytes.Equal(brief, digits)
}
