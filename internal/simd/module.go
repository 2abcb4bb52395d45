package simd

import (
	"encoding/binary"
	"slices"
)

// The value types and sections of the WebAssembly binary format.
const (
	i32  = 0x7f
	f64  = 0x7c
	v128 = 0x7b

	typeSection     = 1
	importSection   = 2
	functionSection = 3
	tableSection    = 4
	globalSection   = 6
	exportSection   = 7
	elementSection  = 9
	codeSection     = 10
)

// module collects translated functions.
type module struct {
	names           []string
	params, results [][]byte
	bodies          [][]byte
	// constants are kept in mutable globals: browsers load one in a single
	// instruction, but rebuild a v128.const at every use.
	constants []uint64
}

func number(n int) []byte { return binary.AppendUvarint(nil, uint64(n)) }

func signed(n int64) (b []byte) {
	for ; n < -64 || n > 63; n >>= 7 {
		b = append(b, byte(n)|0x80)
	}
	return append(b, byte(n)&0x7f)
}

// sized puts their length before some bytes.
func sized(parts ...[]byte) []byte {
	b := slices.Concat(parts...)
	return append(number(len(b)), b...)
}

func name(text string) []byte { return sized([]byte(text)) }

func section(id byte, entries ...[]byte) []byte {
	return append([]byte{id}, sized(number(len(entries)), slices.Concat(entries...))...)
}

// each returns an entry for every function.
func (m *module) each(entry func(i int) []byte) (entries [][]byte) {
	for i := range m.names {
		entries = append(entries, entry(i))
	}
	return entries
}

// start is the header, and a type for each function.
func (m *module) start() []byte {
	return append([]byte("\x00asm\x01\x00\x00\x00"), section(typeSection, m.each(func(i int) []byte {
		return slices.Concat([]byte{0x60}, sized(m.params[i]), sized(m.results[i]))
	})...)...)
}

func (m *module) exports() [][]byte {
	return m.each(func(i int) []byte { return slices.Concat(name(m.names[i]), []byte{0}, number(i)) })
}

func (m *module) table() []byte { return append([]byte{0x70, 0}, number(len(m.names))...) }

func (m *module) loops() []byte {
	var globals [][]byte
	for _, c := range m.constants {
		lane := binary.LittleEndian.AppendUint64(nil, c)
		globals = append(globals, slices.Concat([]byte{v128, 1}, opV128Const, lane, lane, opEnd))
	}
	return slices.Concat(
		m.start(),
		section(importSection,
			slices.Concat(name("kernel"), name("memory"), []byte{2, 0, 0}),
			slices.Concat(name("kernel"), name("table"), []byte{1}, m.table())),
		section(functionSection, m.each(number)...),
		section(globalSection, globals...),
		section(exportSection, m.exports()...),
		section(elementSection, slices.Concat(
			[]byte{0}, opI32Const, signed(0), opEnd, number(len(m.names)), slices.Concat(m.each(number)...))),
		section(codeSection, m.bodies...),
	)
}

func (m *module) link() []byte {
	return slices.Concat(
		m.start(),
		section(functionSection, m.each(number)...),
		section(tableSection, m.table()),
		section(exportSection, append(m.exports(), append(name("table"), 1, 0))...),
		section(codeSection, m.each(func(i int) []byte {
			code := []byte{0} // no locals
			for p := range m.params[i] {
				code = slices.Concat(code, opLocalGet, number(p))
			}
			return sized(code, opI32Const, signed(int64(i)), opCallIndirect, number(i), number(0), opEnd)
		})...),
	)
}
