package wasmpack

import (
	"bytes"
	"slices"
	"testing"

	"github.com/tetratelabs/wazero"

	"echino/internal/testkit"
)

func TestJoinedSegmentsFillMemoryAsBefore(t *testing.T) {
	data := slices.Concat([]byte{3},
		[]byte{0, opI32Const, 0xc8, 0x01, opEnd, 3, 'a', 'b', 'c'}, // at 200
		[]byte{0, opI32Const, 0xc0, 0x00, opEnd, 2, 'd', 'e'},      // at 64, which takes two bytes when signed
		[]byte{0, opI32Const, 0xc9, 0x01, opEnd, 1, 'f'})           // over the first
	onePage, custom := []byte{5, 3, 1, 0, 1}, []byte{0, 3, 1, 'x', 7}
	module := slices.Concat([]byte("\x00asm\x01\x00\x00\x00"), onePage, []byte{dataSection, byte(len(data))}, data, custom)
	memoryOf := func(module []byte) []byte {
		runtime := wazero.NewRuntimeWithConfig(t.Context(), wazero.NewRuntimeConfigInterpreter())
		defer func() { _ = runtime.Close(t.Context()) }()
		memory, _ := testkit.Must(runtime.Instantiate(t.Context(), module)).Memory().Read(0, 1<<16)
		return slices.Clone(memory)
	}
	joined := testkit.Must(joinSegments(module))
	got := memoryOf(joined)
	if !bytes.Equal(got, memoryOf(module)) || string(got[200:203]) != "afc" || !bytes.HasSuffix(joined, custom) {
		t.Errorf("the joined module is %q", joined)
	}
	if _, err := joinSegments(module[:len(module)-len(custom)-1]); err == nil {
		t.Error("a module that was cut short is accepted")
	}
}
