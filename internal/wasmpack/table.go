package wasmpack

import (
	"bytes"
	"encoding/binary"
	"math"
)

// Among a Go program's data is a table with a record for each function, from which
// the runtime walks the stack. See pcHeader and _func in package runtime. A record is
// a row of four-byte words, and most columns hold places that rise from row to row.
// If a later Go lays it out otherwise, programs will only pack less well.
const (
	tableMark   = "\xf1\xff\xff\xff\x00\x00\x01\x08"
	countAt     = 8  // bytes from the mark to the number of functions
	indexAt     = 64 // and to the place of the index, which the records follow
	wordSize    = 4
	fixedWords  = 11 // then come the places of some tables by instruction, and of some other data
	tablesWord  = 7  // the fixed word that counts those tables
	firstTable  = 4  // the first of three fixed words that are also such places
	columnCount = 21
	firstOther  = 11 // the column for the first of the other data
	indexColumn = 19 // the first of the index's two
)

// data adds what follows a module's functions.
func (s *splitter) data(all []byte) {
	table, bounds := findTable(all)
	if bounds == nil {
		s.whole(all)
		return
	}
	s.whole(all[:table])
	for at := table; at < bounds[0]; at += wordSize {
		s.word(indexColumn+(at-table)/wordSize%2, all[at:])
	}
	for i := 1; i < len(bounds); i++ {
		s.record(all[bounds[i-1]:bounds[i]])
	}
	s.whole(all[bounds[len(bounds)-1]:])
}

// findTable returns where the index and each record begin, or nothing if they are not as expected.
func findTable(data []byte) (index int, records []int) {
	wordAt := func(at int) int {
		if at < 0 || at+wordSize > len(data) {
			return 0
		}
		return int(binary.LittleEndian.Uint32(data[at:]))
	}
	mark := bytes.Index(data, []byte(tableMark))
	if mark < 0 {
		return 0, nil
	}
	index = mark + wordAt(mark+indexAt)
	earliest := max(0, index)
	for i := range wordAt(mark + countAt) {
		at := index + wordAt(index+(2*i+1)*wordSize)
		if index < 0 || at < earliest || at > len(data) || (at-index)%wordSize != 0 {
			return 0, nil
		}
		records = append(records, at)
		earliest = at + fixedWords*wordSize
	}
	return index, records
}

func (s *splitter) record(row []byte) {
	tables := int(row[tablesWord*wordSize])
	for i := range len(row) / wordSize {
		column := i
		switch {
		case i >= fixedWords+tables:
			column = min(firstOther+i-fixedWords-tables, indexColumn-1)
		case i >= fixedWords, i >= firstTable && i < tablesWord:
			column = firstTable // they are all places in one list
		}
		s.word(column, row[i*wordSize:])
	}
}

// word adds the first word of some bytes.
func (s *splitter) word(column int, bytes []byte) {
	value := int64(binary.LittleEndian.Uint32(bytes))
	rising := risingColumns + stream(column)
	switch {
	case value == 0 || value == math.MaxUint32: // these mean "none"
		s.keep(bytes[:wordSize])
	case value >= s.last[rising]:
		s.gap(rising, binary.AppendUvarint(nil, uint64(value-s.last[rising])))
		s.last[rising] = value
	default:
		s.gap(otherColumns+stream(column), binary.AppendUvarint(nil, uint64(value)))
	}
	s.finish()
}
