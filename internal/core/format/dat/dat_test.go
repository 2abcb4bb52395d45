package dat

import (
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"echino/internal/core/stock"
	"echino/internal/fault"
)

func fixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// edited is Zone 1A with the first of each old text replaced by the new.
func edited(t *testing.T, pairs ...string) []byte {
	t.Helper()
	text := fixture(t, "zone1a.dat")
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			t.Fatalf("the fixture has no %q", pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return []byte(text)
}

func mustRead(t *testing.T, data []byte) *stock.Stock {
	t.Helper()
	s, err := Read("data/zone1a.dat", data)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func same(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestFields(t *testing.T) {
	s := mustRead(t, edited(t))
	same(t, s.Name, "zone1a")
	same(t, s.Classes, stock.Classes{First: 40.5, Width: 1, Count: 61})
	same(t, []float64{s.WeightA, s.WeightB}, []float64{2.71e-9, 2.544})
	same(t, []int{s.FirstYear, s.LastYear(), s.RecruitLag}, []int{1987, 2001, 3})
	same(t, s.Seasons[0], stock.Season{Landings: 1468})
	same(t, s.Seasons[13], stock.Season{Landings: 2523, Limits: stock.Limits{MinSize: 50.8, MaxSize: 88.9, Tolerance: 0.05}})
	same(t, []any{len(s.Indices), s.Indices[0].SD, len(s.Indices[0].Points)}, []any{1, 0.5, 8})
	same(t, s.Indices[0].Points[7], stock.IndexPoint{Year: 2001, Value: 136.75})
	same(t, s.Outlook, stock.Outlook{Landings: 1500, MinSize: 52.4, MaxSize: 76.2, Horizon: 2006, Sigma: 0.6})
	same(t, s.Priors[stock.Slope], stock.Prior{Lower: 1e-5, Upper: 2, Distribution: stock.Lognormal, Centre: 0.1, Spread: 0.1, Start: new(0.5)})
	same(t, s.Priors[stock.Rho], stock.Prior{Lower: 1e-5, Upper: 0.99, Distribution: stock.Uniform, Start: new(1e-4)})
	first := s.CatchSizes.Samples[0]
	same(t, []float64{float64(first.Year), first.EffectiveN, first.Counts[1], first.Counts[60]}, []float64{1995, 94.2, 258, 33})
	same(t, s.SurveySizes, stock.Sizes{})
	same(t, s.Options, stock.Options{})
}

func TestSwitches(t *testing.T) {
	s := mustRead(t, edited(t,
		"fattails\n2", "fattails\n1", "Cauchy\n1", "Cauchy\n2", "1 0 1 0 0 0", "0 1 1 1 0 0", "1 1 40 40", "0.5 2 40 40",
		"2862 145.73 50.8 -1", "2862 145.73 50.8 12", "3180 153.20 50.8 -1", "3180 153.20 50.8 0",
		"\n2 40 125 0 0 0 52", "\n-2 40 125 0 0 0 52", "0.70 1000", "0.8 500"))
	same(t, s.Options, stock.Options{IndexLikelihood: stock.NormalIndex, MaxExploitation: 0.8, PenaltyWeight: 500})
	same(t, s.Indices, []stock.Index{{Name: "survey", Kind: stock.Survey, SD: 0.25, Points: []stock.IndexPoint{{Year: 1999, Value: 12}}}})
	same(t, []any{s.Priors[stock.M].Distribution, s.Priors[stock.Eps].Distribution}, []any{stock.Cauchy, stock.Normal})
	same(t, []any{s.Priors[stock.L50].Distribution, s.Priors[stock.L50].Value()}, []any{stock.Fixed, 52.0})
	same(t, []any{s.CatchSizes.Weight, s.SurveySizes.Weight, len(s.SurveySizes.Samples)}, []any{0.5, 2.0, 1})
	same(t, strings.Contains(s.Notes[1], "0 in 1998"), true)
	same(t, mustRead(t, edited(t, "1 1 40 40", "0 1 40 40")).CatchSizes, stock.Sizes{})
}

func TestErrorsNameThePlace(t *testing.T) {
	whole := fixture(t, "zone1a.dat")
	for _, c := range []struct {
		data []byte
		want string
	}{
		{[]byte(fixture(t, "zone1a-as-printed.dat")), "size row for 1995: the row has 64 numbers where it needs 63"},
		{nil, "line 1, serial number: the file is empty"},
		{[]byte(whole[:max(strings.Index(whole, " 17040"), 0)]), "size row for 1997: the file ends here"},
		{edited(t, "1998 135.6 0 ", "1998 135.6 "), "size row for 1998: the row has 62"},
		{edited(t, "2001 87.2 0 ", "2001 87.2 0 0 "), "size row for 2001: the row has 64"},
		{edited(t, "1990 7779 -1", "1990 7779"), "fishery row for 1990: the row has 6"},
		{edited(t, "1990 7779 -1 -1 -1 -1 -1\n", ""), "fishery row for 1990: the row starts with 1991"},
		{edited(t, "133.67", "133,67"), `fishery row for 1996: "133,67" is not a number`},
		{edited(t, "#test\n53811", "5"), "closing serial number: found 5"},
		{[]byte(whole + "\n7"), "after the closing serial number"},
	} {
		_, err := Read("x.dat", c.data)
		if !fault.Is(err) || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), "x.dat: line ") {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestLayoutMeansNothing(t *testing.T) {
	want := mustRead(t, edited(t))
	words := strings.Fields(regexp.MustCompile("#.*").ReplaceAllString(fixture(t, "zone1a.dat"), ""))
	rapid.Check(t, func(rt *rapid.T) {
		gaps := rapid.SliceOfN(rapid.SampledFrom([]string{" ", "\t", "\n", "\r", "\r\n", "\u00a0", "# 1 é\n"}), 1, 9).Draw(rt, "gaps")
		var data []byte
		for i, word := range words {
			data = append(data, word+gaps[i%len(gaps)]...)
		}
		if rapid.Bool().Draw(rt, "UTF-16") {
			units := utf16.Encode([]rune("\ufeff" + string(data)))
			data = nil
			for _, u := range units {
				data = append(data, byte(u), byte(u>>8))
			}
		}
		if got, err := Read("zone1a.dat", data); err != nil || !reflect.DeepEqual(got, want) {
			rt.Fatalf("got %+v, %v", got, err)
		}
	})
}

func TestOneNumberLostOrRepeatedIsNeverAccepted(t *testing.T) {
	words := strings.Fields(regexp.MustCompile("#.*").ReplaceAllString(fixture(t, "zone1a.dat"), ""))
	for i := range words {
		for _, rest := range [][]string{words[i+1:], append([]string{words[i]}, words[i:]...)} {
			if _, err := Read("x", []byte(strings.Join(words[:i], " ")+" "+strings.Join(rest, " "))); !fault.Is(err) {
				t.Fatalf("number %d: got %v", i, err)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(fixture(f, "zone1a.dat")))
	f.Add([]byte(fixture(f, "zone1a-as-printed.dat")))
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, err := Read("x.dat", data); (s == nil) != fault.Is(err) {
			t.Fatalf("got %v, %v", s, err)
		}
	})
}
