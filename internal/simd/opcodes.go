package simd

import "go/token"

// vector is a SIMD instruction.
func vector(code int, immediates ...byte) []byte {
	return append(append([]byte{0xfd}, number(code)...), immediates...)
}

// The instructions. A load or store ends with its alignment, and its offset follows.
var (
	opBlock        = []byte{0x02, 0x40}
	opLoop         = []byte{0x03, 0x40}
	opIf           = []byte{0x04, 0x40}
	opElse         = []byte{0x05}
	opEnd          = []byte{0x0b}
	opBranch       = []byte{0x0c}
	opRepeatIf     = []byte{0x0d, 0}
	opBranchTable  = []byte{0x0e}
	opCall         = []byte{0x10}
	opCallIndirect = []byte{0x11}
	opSelect       = []byte{0x1b}
	opLocalGet     = []byte{0x20}
	opLocalSet     = []byte{0x21}
	opGlobalGet    = []byte{0x23}
	opI32Load      = []byte{0x28, 2}
	opF64Store     = []byte{0x39, 3}
	opI32Const     = []byte{0x41}
	opI32Not       = []byte{0x45}
	opV128Load     = vector(0x00, 3)
	opLoadSplat    = vector(0x0a, 3)
	opV128Store    = vector(0x0b, 3)
	opV128Const    = vector(0x0c)
	opSplat        = vector(0x14)
	opFirstLane    = vector(0x21, 0)
	opSecondLane   = vector(0x21, 1)
	opV128Not      = vector(0x4d)
	opBitSelect    = vector(0x52)
	opNegate       = vector(0xed)
	opSqrt         = vector(0xef)
)

// The operators on whole numbers.
var onWhole = map[token.Token][]byte{
	token.EQL: {0x46}, token.NEQ: {0x47}, token.LSS: {0x48}, token.GTR: {0x4a}, token.LEQ: {0x4c}, token.GEQ: {0x4e},
	token.ADD: {0x6a}, token.SUB: {0x6b}, token.MUL: {0x6c},
	token.AND: {0x71}, token.LAND: {0x71}, token.SHL: {0x74}, token.SHR: {0x75},
}

// The operators on both lanes, as float64 and as uint64.
var (
	onFloats = map[token.Token][]byte{
		token.ADD: vector(0xf0), token.SUB: vector(0xf1), token.MUL: vector(0xf2), token.QUO: vector(0xf3),
	}
	onBits = map[token.Token][]byte{
		token.AND: vector(0x4e), token.OR: vector(0x50),
		token.SHL: vector(0xcb), token.SHR: vector(0xcd), token.ADD: vector(0xce),
	}
)

// The comparisons of one float64, which give 1 or 0, and of both lanes, which give a mask.
var (
	compareOne  = map[token.Token][]byte{token.LSS: {0x63}, token.GTR: {0x64}, token.LEQ: {0x65}, token.GEQ: {0x66}}
	compareBoth = map[token.Token][]byte{
		token.LSS: vector(0x49), token.GTR: vector(0x4a), token.LEQ: vector(0x4b), token.GEQ: vector(0x4c),
	}
)

// builtIn gives the instructions of each function that is not translated from its
// body. They follow its receiver and its arguments.
var builtIn = map[string][][]byte{
	"add": {onFloats[token.ADD]}, "mul": {onFloats[token.MUL]},
	"first": {opFirstLane, opSplat}, "second": {opSecondLane, opSplat},
	"splat": {}, "Float64bits": {}, "Float64frombits": {}, "Sqrt": {opSqrt},
}
