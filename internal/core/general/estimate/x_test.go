package estimate

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/general/dynamics"
	"echino/internal/core/infer"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
)

func cpu() time.Duration {
	var r syscall.Rusage
	syscall.Getrusage(0, &r)
	return time.Duration(r.Utime.Nano() + r.Stime.Nano())
}

var want = map[string]float64{"smbkc": -410.266839, "nsrkc": 4182.608506, "eag": 3046.213101, "wag": 3238.325149, "bbrkc": -27754.692550, "snow": -19169.148098}

func env(n string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(n), 64); err == nil {
		return v
	}
	return d
}
func TestX(t *testing.T) {
	for _, name := range stocks.Officials {
		if !strings.Contains(os.Getenv("S"), name) && os.Getenv("S") != "" {
			continue
		}
		s := testkit.Must(gmacs.Read(stocks.OfficialFiles(t, name)))
		t0 := cpu()
		m := testkit.Must(dynamics.New(s.General))
		p := m.Start()
		g := make([]float64, len(p))
		m.Evaluate(p, g)
		t1 := cpu()
		for range 100 {
			m.Evaluate(p, g)
		}
		fmt.Println(name, len(p), "record", t1-t0, "grad", (cpu()-t1)/100)
		t1 = cpu()
		var phases []int
		for _, q := range m.Parameters {
			phases = append(phases, q.Phase)
		}
		slices.Sort(phases)
		phases = slices.Compact(phases)
		total := 0
		for i, ph := range phases {
			b := newSwings(m, p, func(i int) bool { return m.Parameters[i].Phase <= ph })
			se := infer.Search{Tolerance: env("TOL", 1), MaxIterations: int(env("IT", 100))}
			if i == len(phases)-1 {
				se = infer.Search{Tolerance: 1e-3, MaxIterations: 5000}
			}
			f := infer.Minimize(b, b.coordinates(p, 1e-3), se)
			p = slices.Clone(b.parameters(f.X))
			total += f.Evaluations
			if os.Getenv("V") != "" || i == len(phases)-1 {
				fmt.Printf("  %d: n=%d %.4f evals %d slope %.2g\n", ph, len(b.free), f.Value-want[name], f.Evaluations, f.Slope)
			}
		}
		fmt.Println("  total", total, cpu()-t1)
		at := testkit.Must(gmacs.ReadAt(stocks.OfficialFiles(t, name), stocks.OfficialFile(t, name, "fitted.par")))
		their := map[string]float64{}
		for _, q := range at.General.AllParameters() {
			their[q.Name()] = q.Value
		}
		n := 0
		for i, q := range m.Parameters {
			if d := p[i] - their[q.Name()]; math.Abs(d) > 0.2*max(0.3, math.Abs(p[i])) && n < 8 && os.Getenv("D") != "" {
				n++
				fmt.Println("     ", q.Name(), p[i], their[q.Name()], q.Lower, q.Upper)
			}
		}
	}
}
