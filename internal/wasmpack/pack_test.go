package wasmpack

import (
	"encoding/binary"
	"slices"
	"testing"
)

// Package browsertest checks that the page unpacks each real program byte for byte.

func TestOnlyANumberThatComesBackTheSameIsMoved(t *testing.T) {
	for _, c := range []struct {
		digits     string
		signed, ok bool
	}{
		{"\x40", false, true},
		{"\xc0\x00", true, true},
		{"\xff\xff\xff\xff\x07", true, true},
		{"\x40", true, false},                 // negative
		{"\xc0\x00", false, false},            // padded
		{"\x80\x80\x80\x80\x08", true, false}, // too large for JavaScript's shifts
	} {
		if _, ok := plainValue([]byte(c.digits), c.signed); ok != c.ok {
			t.Errorf("%q, signed %v: moved %v", c.digits, c.signed, ok)
		}
	}
}

func TestAFunctionThatIsCutShortIsRefused(t *testing.T) {
	const start = "\x00asm\x01\x00\x00\x00\x0a\x05\x01\x03\x00" // one function, of no locals and two more bytes
	if _, err := Pack([]byte(start + "\x01\x0b")); err != nil {
		t.Error(err)
	}
	if _, err := Pack([]byte(start + "\x42\x80")); err == nil {
		t.Error("half a number is accepted")
	}
}

func TestATableOfAnotherLayoutIsLeftWhole(t *testing.T) {
	const index = 72
	for second, want := range map[uint32][]int{64: {index + 16, index + 64}, 20: nil, 62: nil, 1000: nil} {
		data := make([]byte, 200)
		copy(data, tableMark)
		for at, value := range map[int]uint32{countAt: 2, indexAt: index, index + 4: 16, index + 12: second} {
			binary.LittleEndian.PutUint32(data[at:], value)
		}
		if _, got := findTable(data); !slices.Equal(got, want) {
			t.Errorf("with the second record at %d, the records are at %v", second, got)
		}
	}
}
