package simd

import "go/token"

// vector is a SIMD instruction.
func vector(code int, immediates ...byte) []byte {
	return append(append([]byte{0xfd}, number(code)...), immediates...)
}

// The instructions. A load or store ends with its alignment, and its offset follows.
var (
	opLoop         = []byte{0x03, 0x40}
	opIf           = []byte{0x04, 0x40}
	opEnd          = []byte{0x0b}
	opRepeatIf     = []byte{0x0d, 0}
	opCallIndirect = []byte{0x11}
	opLocalGet     = []byte{0x20}
	opLocalSet     = []byte{0x21}
	opGlobalGet    = []byte{0x23}
	opI32Load      = []byte{0x28, 2}
	opF64Load      = []byte{0x2b, 3}
	opF64Store     = []byte{0x39, 3}
	opI32Const     = []byte{0x41}
	opF64Const     = []byte{0x44}
	opV128Load     = vector(0x00, 3)
	opLoadSplat    = vector(0x0a, 3)
	opV128Store    = vector(0x0b, 3)
	opV128Const    = vector(0x0c)
	opSplat        = vector(0x14)
)

var operators = map[byte]map[token.Token]byte{
	i32: {
		token.EQL: 0x46, token.LSS: 0x48, token.GEQ: 0x4e,
		token.ADD: 0x6a, token.SUB: 0x6b, token.MUL: 0x6c, token.AND: 0x71, token.SHL: 0x74, token.SHR: 0x75,
	},
	f64: {token.ADD: 0xa0, token.SUB: 0xa1, token.MUL: 0xa2, token.QUO: 0xa3},
}

// methods are those of vec.
var methods = map[string][]byte{
	"add": vector(0xf0), "sub": vector(0xf1), "mul": vector(0xf2), "div": vector(0xf3),
	"atMost": vector(0xf6), "atLeast": vector(0xf7), // f64x2.pmin and pmax
	"first": vector(0x21, 0), "second": vector(0x21, 1),
	"toExponent": append([]byte{0x41, 52}, vector(0xcb)...), // i64x2.shl by 52
}
