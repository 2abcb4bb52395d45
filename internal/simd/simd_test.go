package simd

import (
	"context"
	"encoding/binary"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"echino/internal/core/engine"
	"echino/internal/core/kernel"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/testkit"
	"echino/internal/testkit/graphs"
	"echino/internal/testkit/stocks"
)

var root = os.DirFS("../..")

// host stands in for the Go program and the link: it has a memory and a table.
func host(loops int) []byte {
	return slices.Concat([]byte("\x00asm\x01\x00\x00\x00"),
		section(tableSection, append([]byte{0x70, 0}, number(loops)...)), section(5, []byte{0, 32}),
		section(exportSection, append(name("table"), 1, 0), append(name("memory"), 2, 0)))
}

// both runs each program as plain Go and as SIMD, and compares all of their memory.
type both struct {
	t      *testing.T
	memory api.Memory
	run    api.Function
	ran    map[kernel.Op]bool
}

// compareRuns puts a both in the place of kernel.Run for the rest of a test.
func compareRuns(t *testing.T) *both {
	s, k := testkit.Must(parse(root)), testkit.Must(Translate(root))
	ctx := t.Context()
	runtime := wazero.NewRuntime(ctx)
	config := wazero.NewModuleConfig().WithName("kernel")
	memory := testkit.Must(runtime.InstantiateWithConfig(ctx, host(len(s.loops)), config)).Memory()
	loops := testkit.Must(runtime.Instantiate(ctx, k.Loops))
	testkit.Must(runtime.CompileModule(ctx, k.Link))

	b, plain := &both{t, memory, loops.ExportedFunction("run"), map[kernel.Op]bool{}}, kernel.Run
	kernel.Run = func(code []kernel.Instruction, tables []int32, memory []float64) {
		translated := b.translated(code, tables, memory)
		plain(code, tables, memory)
		for i, want := range memory {
			got := translated[i]
			if math.Float64bits(got) != math.Float64bits(want) && !(math.IsNaN(got) && math.IsNaN(want)) {
				t.Fatalf("SIMD leaves %v at %d, and plain Go %v", got, i, want)
			}
		}
	}
	t.Cleanup(func() {
		kernel.Run = plain
		_ = runtime.Close(context.Background())
	})
	return b
}

func (b *both) translated(code []kernel.Instruction, tables []int32, memory []float64) []float64 {
	for _, in := range code {
		b.ran[in.Op] = true
	}
	var image []byte
	var arguments []uint64
	for _, part := range []any{code, tables, memory} {
		arguments = append(arguments, uint64(len(image)))
		image = testkit.Must(binary.Append(image, binary.LittleEndian, part))
	}
	b.memory.Write(0, image)
	testkit.Must(b.run.Call(b.t.Context(), append(arguments, uint64(len(code)))...))
	after := make([]float64, len(memory))
	data, _ := b.memory.Read(uint32(arguments[2]), uint32(8*len(memory)))
	testkit.Must(binary.Decode(data, binary.LittleEndian, after))
	return after
}

func TestRandomGraphsGiveTheSameBits(t *testing.T) {
	b := compareRuns(t)
	for seed := range 200 {
		g := graphs.Random(rng.New(1, "simd", seed), graphs.All)
		f, gradient := engine.NewFunction(g.Input, g.Total()), make([]float64, len(g.At))
		f.Eval(g.At, gradient)
		for i := range g.At { // and far from where the graph is well behaved
			g.At[i] *= []float64{1e-300, 0, 30, 1e3, 1e300, math.Inf(1)}[g.IntN(6)]
		}
		f.Eval(g.At, gradient)
	}
	for op := range kernel.Eliminate + 1 {
		if !b.ran[op] {
			t.Errorf("operation %d was never run", op)
		}
	}
}

func TestFunctionsGiveTheSameBitsAtTheEndsOfTheirRanges(t *testing.T) {
	b := compareRuns(t)
	x := engine.Of(math.Inf(-1), -800, -709, -1, 0, 1e-320, 1e-300, 1, 7.99, 8, 709.6, 1e300, math.Inf(1), math.NaN(), 3)
	for _, f := range []func() engine.Vector{x.Exp, x.Log, x.Sqrt, x.Logistic, x.LnGamma} {
		f()
	}
	engine.GammaShare(x, x.Reversed())
	if !b.ran[kernel.Log] || !b.ran[kernel.GammaShare] {
		t.Error("the constants were not worked out by the kernel")
	}
}

func TestTheModelGivesTheSameBitsUnderEveryOption(t *testing.T) {
	b := compareRuns(t)
	variants := stocks.AdaptiveVariants()
	maps.Copy(variants, stocks.Variants)
	for _, change := range variants {
		s := stocks.Maine("zone1a")
		change(s)
		m := testkit.Must(model.New(s))
		m.Evaluate(stocks.Somewhere(m), make([]float64, len(m.Parameters)))
	}
	if !b.ran[kernel.Product] {
		t.Error("the model was not run by the kernel")
	}
}

func TestWhatCannotBeTranslatedIsRefusedWithItsLine(t *testing.T) {
	for _, statement := range []string{
		"for range x {}",
		"x[0] = float64(len(y))",
		"x[0] *= 2",
		"x[0] = z",
		"sum := 0.0; for i := range x { sum += x[i] }; x[0] = sum",
		"for i := range x { x[i] = y[i+1] }",
		"for i := range x { y[0] = x[i] }",
		"for i := range x { if x[i] > 1 { x[i] = 1 } else { x[i] = 0 } }",
	} {
		_, err := Translate(fstest.MapFS{
			folder + "loops.go": {Data: []byte("package kernel\nfunc f(x, y []float64) {\n" + statement + "\n}")},
		})
		if err == nil || !strings.Contains(err.Error(), "loops.go:3") {
			t.Errorf("%s: %v", statement, err)
		}
	}
}
