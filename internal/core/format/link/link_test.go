package link

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/fit"
	"echino/internal/core/format/envelope"
	"echino/internal/core/maine"
	"echino/internal/core/rng"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

var checked = trust.Record{Miss: 21}.With("residuals", trust.Fail).With("jitter", trust.Pass)

func encoded(t testing.TB, name string) (*stock.Stock, string) {
	t.Helper()
	s, err := maine.Stock(name)
	if err != nil {
		t.Fatal(err)
	}
	text, err := Encode(Contents{Stock: s, Settings: fit.Settings{Seed: 1<<63 + 1, Chains: 2}, Checks: checked})
	if err != nil {
		t.Fatal(err)
	}
	return s, text
}

func TestMaineStocksTravelExactly(t *testing.T) {
	for _, name := range maine.Names {
		s, text := encoded(t, name)
		t.Logf("%s: %d characters", name, len(text))
		if len(text) > 3000 || !regexp.MustCompile(`^2-([\w-]{128}-)+[\w-]{0,127}A$`).MatchString(text) {
			t.Errorf("%s: %d characters: %s", name, len(text), text)
		}
		for _, sent := range []string{text, text[:70] + "\r\n " + text[70:] + ")."} {
			got, err := Decode(sent)
			if err != nil || !reflect.DeepEqual(got, Contents{s, fit.Settings{Seed: 1<<63 + 1, Chains: 2}, checked}) {
				t.Errorf("%s came back changed: %v, %+v", name, err, got)
			}
		}
	}
}

func TestEveryVersionStillOpens(t *testing.T) {
	for file, checks := range map[string]trust.Record{"v1.txt": {}, "v2.txt": checked} {
		text := string(testkit.Read(t, "testdata/"+file))
		for _, text := range []string{text, Renew(text)} {
			got := testkit.Must(Decode(text))
			want, _ := encoded(t, "zone1a")
			want.Name, want.Notes = got.Stock.Name, got.Stock.Notes
			if !reflect.DeepEqual(got.Stock, want) || got.Settings.Chains != 2 || !reflect.DeepEqual(got.Checks, checks) {
				t.Errorf("%s gives %+v", file, got)
			}
		}
		if regexp.MustCompile(`[^-]{129}`).MatchString(Renew(text)) {
			t.Errorf("%s is renewed with a long run", file)
		}
	}
}

func TestAVerdictDoesNotOutliveAnEditInsideTheLink(t *testing.T) {
	_, text := encoded(t, "zone1a")
	plain := string(testkit.Must(io.ReadAll(flate.NewReader(bytes.NewReader(testkit.Must(envelope.Open(text, version)))))))
	for old, edited := range map[string]string{`"landings":1676`: `"landings":1677`, `"chains":2`: `"chains":3`} {
		got := testkit.Must(Decode(wrap(version, []byte(strings.Replace(plain, old, edited, 1)))))
		if got.Checks.Checks != nil {
			t.Errorf("with %s the checks are %v", edited, got.Checks)
		}
	}
}

func TestLongNumbersAreRoundedAndLargeStocksRefused(t *testing.T) {
	s, _ := encoded(t, "zone1a")
	s.Growth = stock.Growth{Matrix: s.GrowthMatrix()}
	random := rng.New(1, "sizes")
	sizes := func() stock.Sizes {
		z := stock.Sizes{Bins: s.CatchSizes.Bins}
		for year := s.FirstYear + 5; year <= s.LastYear(); year++ {
			counts := make([]float64, len(z.Bins))
			for k := range counts {
				counts[k] = 100 * random.Float64()
			}
			z.Samples = append(z.Samples, stock.SizeSample{Year: year, EffectiveN: 50, Counts: counts})
		}
		return z
	}
	s.CatchSizes = sizes()
	text, err := Encode(Contents{Stock: s})
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("with a matrix and 10 years of sizes: %d characters", len(text))
	sent, err := Decode(text)
	got := sent.Stock
	if err != nil || len(got.Notes) != len(s.Notes)+1 {
		t.Fatalf("%v, %v", err, got)
	}
	testkit.Near(t, "growth", got.Growth.Matrix[0][5], s.Growth.Matrix[0][5], 5e-7)
	testkit.Close(t, "count", got.CatchSizes.Samples[3].Counts[9], s.CatchSizes.Samples[3].Counts[9], 5e-5)

	s.Seasons = append(s.Seasons, s.Seasons...)
	s.CatchSizes, s.SurveySizes = sizes(), sizes()
	if _, err := Encode(Contents{Stock: s}); !errors.Is(err, ErrTooLong) {
		t.Errorf("a large stock gave %v", err)
	}
}

func TestBadLinksSayWhatHappened(t *testing.T) {
	_, text := encoded(t, "zone1a")
	for bad, want := range map[string]string{
		"":                                    "holds no stock",
		"zone1a":                              "holds no stock",
		"5" + text[1:]:                        "newer Echino",
		text[:900] + "*" + text[901:]:         "changed",
		text + "AAAA":                         "changed",
		strings.Repeat(text, 4):               "longer than any",
		wrap(version, []byte(`{}`)):           "holds no stock",
		wrap(version, []byte(`{"stock":{}}`)): "the stock in the link: settings",
		wrap(version, make([]byte, 3<<20)):    "limit of 2 MB",
	} {
		if _, err := Decode(bad); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", bad, err, want)
		}
	}
	for end := 1; end < len(text); end++ {
		if _, err := Decode(text[:end]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("cut at %d: %v", end, err)
		}
	}
}

func TestNoEditGoesUnseen(t *testing.T) {
	_, text := encoded(t, "zone2")
	rapid.Check(t, func(t *rapid.T) {
		at := rapid.IntRange(0, len(text)-1).Draw(t, "at")
		edited := text[:at] + rapid.StringMatching(`[\w-]`).Draw(t, "character") + text[at+1:]
		if _, err := Decode(edited); edited != text && !fault.Is(err) {
			t.Fatalf("got %v", err)
		}
	})
}

// FuzzDecode also wraps its input, so as to get past the checksum.
func FuzzDecode(f *testing.F) {
	_, text := encoded(f, "zone1a")
	f.Add(text)
	f.Add(`{"stock":{"sizeUnit":"mm","weightUnit":"t","classes":{"first":1,"width":1,"count":2},"weightA":1,` +
		`"growth":{"matrix":[[0,1],[0,1]]},"seasons":[{}],"catchSizes":{"bins":[0,1],"samples":[{"effectiveN":1,"counts":[1,2]}]}}}`)
	f.Fuzz(func(t *testing.T, input string) {
		for _, text := range []string{input, wrap(version, []byte(input))} {
			if c, err := Decode(text); err != nil && !fault.Is(err) || err == nil && c.Stock.Validate() != nil {
				t.Fatalf("got %v", err)
			}
		}
	})
}
