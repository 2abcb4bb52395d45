package chart

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	g "maragu.dev/gomponents"
	"pgregory.net/rapid"

	"echino/internal/core/stats"
	"echino/internal/testkit"
	"echino/internal/ui/uitest"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func biomass() Chart {
	years := Years(1999, 3)
	return Chart{
		Title: "Biomass", Caption: "It fell.", X: YearAxis, Y: Axis{Label: "Biomass", Unit: "t", Zero: true},
		Layers: []Layer{
			Band{Name: "5–95%", X: years, Low: []float64{800, 600, 400}, High: []float64{1800, 1500, 1200}},
			Line{Name: "Median", X: years, Y: []float64{1234.5678, math.NaN(), 700}},
		},
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis      Axis
		low, high float64
		count     int
		want      string
	}{
		{Axis{Zero: true}, 5000, 41115, 5, "0 10,000 20,000 30,000 40,000 50,000"},
		{YearAxis, 1999, 2001, 8, "1999 2000 2001"},
		{YearAxis, 2001, 2001, 8, "2000 2001 2002"},
		{Axis{}, -0.25, 0.25, 5, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"},
		{Axis{Log: true}, 0.9, 12000, 5, "1 10 100 1,000 10,000"},
		{Axis{Min: 0, Max: 3e6}, 1, 9e9, 3, "0 1M 2M 3M"},
		{Axis{Categories: []string{"a", "b"}}, 0, 1, 8, "a b"},
	} {
		s := newScale(c.axis)
		s.cover(c.low, c.high)
		s.finish(c.count, true)
		if got := strings.Join(s.labels, " "); got != c.want {
			t.Errorf("ticks from %v to %v are %q, want %q", c.low, c.high, got, c.want)
		}
	}
}

func TestValuesLandWhereTheAxesSay(t *testing.T) {
	c := Chart{
		X: Axis{Min: 0, Max: 10}, Y: Axis{Min: 1, Max: 100, Log: true},
		Layers: []Layer{Line{X: []float64{0, 5, 7, 9, 10}, Y: []float64{1, 10, -1, 100, 10}}},
	}
	if got, want := markup(c.body()), `d="M0 1000L500 500M900 0L1000 500"`; !strings.Contains(got, want) {
		t.Errorf("no %s in %s", want, got)
	}
}

func TestThinningKeepsPeaks(t *testing.T) {
	values := make([]float64, 100_000)
	values[31_415], values[77_777] = 9, -9
	kept := thin(span{0, len(values)}, values, maxVertices)
	if len(kept) > maxVertices+2 || !slices.IsSorted(kept) || !slices.Contains(kept, 31_415) || !slices.Contains(kept, 77_777) {
		t.Errorf("kept %v", kept)
	}
}

func TestHistogramIsADensity(t *testing.T) {
	var values []float64
	for _, p := range Steps(0.00005, 0.0001, 10_000) {
		values = append(values, stats.NormalQuantile(p))
	}
	bars := Histogram("", append(values, math.NaN()), 30)
	for i, x := range bars.X {
		if want := math.Exp(-x*x/2) / math.Sqrt(2*math.Pi); math.Abs(bars.Y[i]-want) > 0.002 {
			t.Errorf("the bar at %v is %v, want %v", x, bars.Y[i], want)
		}
	}
}

func TestNumbersAndDownloads(t *testing.T) {
	host, gallery, c := uitest.NewHost(), Gallery{}, biomass()
	screen := host.Show(t, func() g.Node { return gallery.View(host, "b", c) })
	if html := screen.HTML(); strings.Contains(html, "<table") || !strings.Contains(html, "Year: 1999\t5–95%: 800 to 1,800 t\tMedian: 1,235 t") {
		t.Errorf("closed, the figure is %s", html)
	}
	screen.Click("b-numbers")
	screen.Expect("Median (t)", "1,235")
	screen.Click("b-csv")
	if got := string(host.Downloads["b.csv"]); !strings.Contains(got, "1999,800,1800,1234.5678") {
		t.Errorf("the CSV is %q", got)
	}
	screen.Click("b-svg")
	if got := string(host.Downloads["b.svg"]); strings.Contains(got, "var(") || !strings.Contains(got, "It fell.") {
		t.Errorf("the SVG is %q", got)
	}
}

func TestCachedBuildsOnceAVersion(t *testing.T) {
	gallery, builds := Gallery{}, 0
	for _, version := range []string{"a", "a", "b"} {
		gallery.Cached(uitest.NewHost(), "b", version, func() Figure { builds++; return biomass() })
	}
	if builds != 2 {
		t.Errorf("built %d times", builds)
	}
}

func TestNamesStayText(t *testing.T) {
	c := biomass()
	c.Title, c.Warning = "<script>", "Not converged"
	c.Layers = append(c.Layers, Points{Name: "=SUM(A1)", X: []float64{2000}, Y: []float64{1}, Labels: []string{"<script>"}})
	if all := markup(Static(c)) + c.SVG() + markup(StaticTable(c.Numbers())); strings.Contains(all, "<script>") {
		t.Error("a name became markup")
	}
	if csv := string(c.Numbers().CSV()); strings.Contains(csv, "\n=SUM") || !strings.Contains(csv, "SUM(A1)") || !strings.Contains(csv, "Not converged") {
		t.Errorf("the CSV is %q", csv)
	}
}

func TestNoDataBreakAFigure(t *testing.T) {
	number := rapid.OneOf(rapid.Float64Range(-5, 5), rapid.Float64(),
		rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 1, 5e-324, math.MaxFloat64}))
	list := rapid.SliceOfN(number, 0, 4)
	rapid.Check(t, func(t *rapid.T) {
		n := func() float64 { return number.Draw(t, "number") }
		l := func() []float64 { return list.Draw(t, "list") }
		axis := func() Axis {
			kind := rapid.IntRange(0, 4).Draw(t, "axis")
			return []Axis{{}, {Log: true}, YearAxis, {Min: n(), Max: n()}, {Categories: []string{"a\x00"}, Reverse: true}}[kind]
		}
		c := Chart{X: axis(), Y: axis()}
		for _, layer := range []Layer{
			Line{X: l(), Y: l(), Step: true}, Band{X: l(), Low: l(), High: l()}, Bars{X: l(), Y: l()}, Histogram("h", l(), 20),
			Points{X: l(), Y: l(), Low: l(), High: l(), Labels: []string{"a"}}, Marker{X: n(), Y: n()}, HLine{Y: n()}, VLine{X: n()},
			Region{X0: n(), X1: n(), Y0: n(), Y1: n()}, Heat{X: l(), Y: l(), Values: [][]float64{l(), l()}},
		} {
			if rapid.Bool().Draw(t, "used") {
				c.Layers = append(c.Layers, layer)
			}
		}
		for _, f := range []Figure{c, Panels{Charts: []Chart{c, biomass()}, ShareY: true}, Panels{}} {
			all := markup(Static(f)) + f.SVG() + string(f.Numbers().CSV())
			for _, bad := range []string{"NaN", "Inf", "--9", "922337203685477580"} {
				if strings.Contains(all, bad) {
					t.Fatalf("%s in %s", bad, all)
				}
			}
			decoder := xml.NewDecoder(strings.NewReader(f.SVG()))
			for err := error(nil); !errors.Is(err, io.EOF); _, err = decoder.Token() {
				if err != nil {
					t.Fatal(err)
				}
			}
		}
	})
}

func BenchmarkFan(b *testing.B) {
	years := Years(1980, 25)
	c := Chart{X: YearAxis, Layers: []Layer{Band{X: years, Low: Steps(1, 3, 25), High: Steps(9, 7, 25)}, Line{X: years, Y: Steps(4, 5, 25)}}}
	for b.Loop() {
		markup(Static(c))
	}
}
