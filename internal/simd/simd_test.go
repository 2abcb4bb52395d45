package simd

import (
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"echino/internal/core/kernel"
	"echino/internal/core/rng"
	"echino/internal/testkit"
)

var root = os.DirFS("../..")

// host stands in for the Go program and the link: it has a memory and a table.
func host(loops int) []byte {
	return slices.Concat([]byte("\x00asm\x01\x00\x00\x00"),
		section(tableSection, append([]byte{0x70, 0}, number(loops)...)), section(5, []byte{0, 2}),
		section(exportSection, append(name("table"), 1, 0), append(name("memory"), 2, 0)))
}

// The two loops that take a matrix are compared in the browser, where a whole
// fit must give the same draws with SIMD and without.
func TestTranslatedLoopsGiveTheSameBits(t *testing.T) {
	s, k := testkit.Must(parse(root)), testkit.Must(Translate(root))
	ctx := t.Context()
	runtime := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfigInterpreter())
	defer func() { _ = runtime.Close(ctx) }()
	memory := testkit.Must(runtime.InstantiateWithConfig(ctx, host(len(s.loops)), wazero.NewModuleConfig().WithName("kernel"))).Memory()
	loops := testkit.Must(runtime.Instantiate(ctx, k.Loops))
	testkit.Must(runtime.CompileModule(ctx, k.Link))

	plain := map[string]any{
		"Exp": kernel.Exp, "Logistic": kernel.Logistic, "LogisticBack": kernel.LogisticBack, "Dot": kernel.Dot, "Combine": kernel.Combine,
		"Times": kernel.Times, "Expose": kernel.Expose, "ExposeBack": kernel.ExposeBack, "Fish": kernel.Fish, "FishBack": kernel.FishBack, "Robust": kernel.Robust,
	}
	if len(s.loops) != len(plain)+2 {
		t.Fatalf("%d loops were found", len(s.loops))
	}
	r := rng.New(1, "simd")
	for _, l := range s.loops {
		for try := 0; try < 20 && plain[l.variable] != nil; try++ {
			compare(t, l.variable, reflect.ValueOf(plain[l.variable]), loops.ExportedFunction(l.decl.Name.Name), memory, r)
		}
	}
}

// compare gives a plain loop and its translation the same random arguments.
func compare(t *testing.T, loop string, f reflect.Value, translated api.Function, memory api.Memory, r *rand.Rand) {
	n, scale := kernel.Pad(1+r.IntN(100)), math.Pow(10, float64(r.IntN(5)-1))
	var args []reflect.Value
	var words []uint64
	for i := range f.Type().NumIn() {
		if x := r.NormFloat64(); f.Type().In(i).Kind() == reflect.Float64 {
			args, words = append(args, reflect.ValueOf(x)), append(words, api.EncodeF64(x))
			continue
		}
		v := make([]float64, n)
		for j := range v {
			v[j] = scale * r.NormFloat64()
			memory.WriteFloat64Le(uint32(8*(i*n+j)), v[j])
		}
		args, words = append(args, reflect.ValueOf(v)), append(words, uint64(8*i*n))
	}
	got, want := testkit.Must(translated.Call(t.Context(), append(words, uint64(n))...)), f.Call(args)
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	if len(want) > 0 && !same(api.DecodeF64(got[0]), want[0].Float()) {
		t.Fatalf("%s returns %v, want %v", loop, api.DecodeF64(got[0]), want[0])
	}
	for i, arg := range args {
		v, _ := arg.Interface().([]float64)
		for j := range v {
			if x, _ := memory.ReadFloat64Le(uint32(8 * (i*n + j))); !same(x, v[j]) {
				t.Fatalf("%s leaves %v at %d of argument %d, want %v", loop, x, j, i, v[j])
			}
		}
	}
}

func TestWhatCannotBeTranslatedIsRefusedWithItsLine(t *testing.T) {
	for _, statement := range []string{"for range x {}", "x[0] = float64(len(y))", "x[0] += 1", "x = y", "if x[0] > 1 { x[1] = 2 }", "x[0] = z"} {
		_, err := Translate(fstest.MapFS{
			folder + "vec.go":    {Data: testkit.Must(fs.ReadFile(root, folder+"vec.go"))},
			folder + "loops.go":  {Data: []byte("package kernel\nfunc f(x, y []float64) {\n" + statement + "\n}")},
			folder + "kernel.go": {Data: []byte("package kernel\nvar F = f")},
		})
		if err == nil || !strings.Contains(err.Error(), "loops.go:3") {
			t.Errorf("%s: %v", statement, err)
		}
	}
}
