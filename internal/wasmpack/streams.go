package wasmpack

import (
	"bytes"
	"encoding/binary"
)

// stream is a kind of number.
type stream int

const (
	stretches stream = iota
	bodySizes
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
	// Each column of the table of functions has two.
	risingColumns
	otherColumns = risingColumns + columnCount
	streamCount  = otherColumns + columnCount
)

// coding is how a stream holds its numbers. static/js/unpack.js has the same list.
type coding byte

const (
	verbatim       coding = iota // as in the module
	singleBytes                  // the same, but a byte and not a number
	manyBytes                    // the same, but any bytes, after their count
	unsignedChange               // as the change from the last
	signedChange                 // the same, for a number that the module holds as signed
	fromOutside                  // a branch's block, counted from the outermost and not the innermost
	word                         // a number that the module holds in four bytes
	wordRise                     // the same, as the rise from the last
)

func (s stream) coding() coding {
	switch {
	case s == stretches:
		return manyBytes
	case s == floatBytes:
		return singleBytes
	case s == tableEntries:
		return unsignedChange
	case s == jumpTargets || s == returnAddresses:
		return signedChange
	case s == branches || s == exits:
		return fromOutside
	case s >= otherColumns:
		return word
	case s >= risingColumns:
		return wordRise
	}
	return verbatim
}

// step is one part of a phrase. Below 256 it is a byte of the module.
type step uint16

const (
	enterBlock step = 256 + iota
	leaveBlock
	firstGap // and so on: a number from each stream
)

// gap adds to a stream, and leaves a gap in the current instruction.
func (s *splitter) gap(to stream, coded []byte) {
	s.streams[to] = append(s.streams[to], coded...)
	s.steps = append(s.steps, firstGap+step(to))
}

// relativeGap is gap for a stream that holds changes or counts from outside.
// A number that would not come back byte for byte stays where it is.
func (s *splitter) relativeGap(to stream, digits []byte) {
	value, ok := plainValue(digits, to.coding() == signedChange)
	if !ok {
		s.keep(digits)
		return
	}
	change := value - s.last[to]
	if to.coding() == fromOutside {
		change = s.depth - value
	}
	s.last[to] = value
	s.gap(to, binary.AppendVarint(make([]byte, 0, binary.MaxVarintLen64), change))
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
