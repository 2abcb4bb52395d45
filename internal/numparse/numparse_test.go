package numparse

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func TestTyped(t *testing.T) {
	for text, want := range map[string]float64{
		"1,500": 1500, "1 500": 1500, "1,234,567.5": 1234567.5, "0,150": 0.15, "1,5": 1.5,
		"1234,567": 1234.567, " 2e-4 ": 2e-4, "−3": -3, ".5": 0.5, "7.": 7, "1,5e3": 1500,
	} {
		if got, err := Typed(text); err != nil || got != want {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "abc", "NaN", "inf", "1e999", "0x10", "1_000", "1 5", "1.500,5", "1,2,3", "12 t"} {
		if got, err := Typed(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestListsAreReadOnlyWhenUnambiguous(t *testing.T) {
	for text, want := range map[string][]float64{
		"": nil, "0.5,0.7": {0.5, 0.7}, "0,50,100": {0, 50, 100}, "750,1000,1500": {750, 1000, 1500},
		"0,5; 1,500": {0.5, 1500}, "1, 2;3\t4,": {1, 2, 3, 4}, "900 0 1e7 0.5": {900, 0, 1e7, 0.5},
		"10,20,300": {10, 20, 300},
	} {
		if got, err := TypedList(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q is read as %v (%v)", text, got, err)
		}
	}
	for _, text := range []string{"0,8", "1,500", "1,000,000", "1,500.5", "1.500,5", "1 000", "1 050.5", "1 x"} {
		if got, err := TypedList(text); err == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestEveryCommaInAFlagSeparates(t *testing.T) {
	for text, want := range map[string][]float64{"1,500": {1, 500}, "1, 050": {1, 50}, "0.5,1_000,0": {0.5, 1000, 0}} {
		got, err := FlagList(text)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%q is read as %v (%v)", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1,000": "no thousands separator",
		"1,":    `"" is not a number`,
		"1,NaN": `"NaN" is not a finite number`,
		"-inf":  "not a finite number",
		"1e999": "not a finite number",
	} {
		_, err := FlagList(text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := float64(rapid.Int64Range(-1e14, 1e14).Draw(t, "hundredths")) / 100
		plain, grouped := numfmt.Exact(x), numfmt.Fixed(x, 2)
		for _, c := range []struct {
			parse func(string) (float64, error)
			text  string
		}{
			{Plain.Parse, plain},
			{Flag.Parse, plain},
			{Point.Parse, grouped},
			{Point.Parse, strings.ReplaceAll(grouped, ",", "’")},
			{Comma.Parse, strings.NewReplacer(",", ".", ".", ",").Replace(grouped)},
			{Typed, grouped},
			{Typed, strings.NewReplacer(",", " ", "-", "−").Replace(grouped)},
			{Typed, strings.ReplaceAll(plain, ".", ",")},
		} {
			got, err := c.parse(c.text)
			if err != nil || got != x {
				t.Fatalf("%q is read as %v (%v)", c.text, got, err)
			}
		}
	})
}

func TestAnyTextIsRefusedOrFiniteAndPlainMeansOneThing(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"0", "1", "25", "500", "999", ".", ",", " ", "-", "e", "_", "NaN", "Inf"})
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 0, 4).Draw(t, "pieces"), "")
		plain, plainErr := Plain.Parse(text)
		for i, parse := range []func(string) (float64, error){Flag.Parse, Point.Parse, Typed} {
			x, err := parse(text)
			if !stats.Finite(x) || plainErr == nil && (err != nil || x != plain) {
				t.Fatalf("reader %d takes %q for %v (%v), and Plain for %v", i, text, x, err, plain)
			}
		}
	})
}

func TestOnlyAStrangeListIsRegrouped(t *testing.T) {
	for text, want := range map[string]string{
		"1,500": "1500", "12,250": "12250", "45,120": "45120", "1,250,500": "1250500", "1,500.5": "1500.5",
		"1,500,2,500": "1500,2500", "0,750,1,500": "0,750,1500", "0,1,500": "0,1500", "1,500.5,300": "1500.5,300",
	} {
		got := Regrouped(text)
		if got != want {
			t.Errorf("%s gave %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{
		"500,750", "250,500,750", "750,500", "0,500", "50,100", "50,100,150", "1,10,100", "1,5,500", "1,1500", "1, 500",
		"0.5,100", "1.5,500", "5,100,200,300,400", "1500", "",
	} {
		got := Regrouped(text)
		if got != text {
			t.Errorf("%s gave %s", text, got)
		}
	}
}
