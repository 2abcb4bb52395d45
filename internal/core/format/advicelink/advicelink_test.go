package advicelink

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/format/envelope"
	"echino/internal/core/maine"
	"echino/internal/core/model"
	"echino/internal/core/rng"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

var day = time.Date(2026, 3, 31, 12, 0, 0, 0, time.UTC)

// briefOf answers for draws scattered about a known point of Zone 1A.
func briefOf(draws int, spread float64, change func(*stock.Stock)) *brief.Brief {
	sample, random := advice.Sample{Stock: testkit.Must(maine.Stock("zone1a")), Seed: 1}, rng.New(1, "scatter")
	change(sample.Stock)
	for range draws {
		p := append([]float64{17.6, 0.12, 54, 0.14, 0.6}, make([]float64, 15)...)
		p[model.LnR0] += spread * math.Abs(random.NormFloat64())
		sample.Draws = append(sample.Draws, p)
	}
	b := testkit.Must(brief.New(context.Background(), job.Local(2), sample, nil))
	for t := range 16 {
		x := 48000 / float64(1+t)
		b.History = append(b.History, brief.Biomass{Year: 1987 + t, Fan: stats.Fan{Interval: stats.Interval{Q05: 0.8 * x, Median: x, Q95: 1.3 * x}}})
	}
	b.Origin, b.Trust = "zone1a", trust.Record{Miss: 21}.With("residuals", trust.Fail).With("risk", trust.Skipped).With("jitter", trust.Pass)
	return b
}

var usual = sync.OnceValue(func() *brief.Brief { return briefOf(1000, 0.2, func(*stock.Stock) {}) })

func TestTheShortAnswerIsTheFullOneToOneInAHundred(t *testing.T) {
	testkit.FewCases(t, 30)
	rapid.Check(t, func(r *rapid.T) {
		b := briefOf(rapid.IntRange(20, 40).Draw(r, "draws"), rapid.Float64Range(0, 0.6).Draw(r, "spread"), func(s *stock.Stock) {
			s.Name = rapid.StringN(0, 200, -1).Draw(r, "name")
			s.Outlook.Horizon = rapid.IntRange(2003, 2008).Draw(r, "horizon")
			s.Outlook.Sigma = rapid.Float64Range(0.01, 1).Draw(r, "sigma")
			s.Outlook.MinSize = rapid.Float64Range(40, 75).Draw(r, "least size")
			s.Reference.Limit = rapid.Float64Range(0.05, 0.5).Draw(r, "limit")
		})
		text, err := Encode(b, day)
		if err != nil || len(text) > MaxLength || regexp.MustCompile(`[^-]{129}|[^\w-]`).MatchString(text) {
			r.Fatalf("%v: %s", err, text)
		}
		short := testkit.Must(Decode(text))
		for outlook, c := range short.Curves {
			full := b.Curve(keyOf(b, outlook))
			for i := range 1000 {
				level := slices.Max(b.Catches) * math.Pow(float64(i)/300, 2)
				for _, column := range brief.Dangers {
					if got, want := c.Final(level, column), full.Final(level, column); !(math.Abs(got-want) <= 0.01) {
						r.Fatalf("column %d at %v is %v, not %v", column, level, got, want)
					}
				}
			}
		}
	})
}

func TestAllElseThatALinkHolds(t *testing.T) {
	b := usual()
	short := testkit.Must(Decode(testkit.Must(Encode(b, day))))
	if short.Stock.Name != b.Stock.Name || short.Sent.String() != "31 March 2026" || short.Origin != "zone1a" || !reflect.DeepEqual(short.Trust, b.Trust) ||
		!reflect.DeepEqual(advice.DefaultScenario(short.Stock), advice.DefaultScenario(b.Stock)) || !slices.Equal(short.Catches, b.Catches) || len(short.Curves) != 4 {
		t.Errorf("%+v, of %+v", short, short.Stock)
	}
	if short.Stock.Seasons[0].Landings != 0 || short.Stock.Indices != nil || short.LastLandings() != 1676 {
		t.Errorf("of the data, it holds %+v", short.Stock)
	}
	testkit.Near(t, "depletion", short.Standing.Depletion.Median, b.Standing.Depletion.Median, 1e-4)
	testkit.Near(t, "below target", short.Standing.BelowTarget, b.Standing.BelowTarget, 1e-4)
	for _, year := range short.History {
		testkit.Close(t, fmt.Sprint(year.Year), year.Median, b.History[year.Year-1987].Median, 0.01)
	}
	for _, level := range b.Catches {
		got, want := short.Curves[0].At(level), b.Curves[0].At(level)
		testkit.Close(t, "biomass", got.End().Median, want.End().Median, 0.012)
		testkit.Near(t, "landed", got.Landed, want.Landed, 0.012*slices.Max(b.Catches))
	}
}

func TestVersion1StillOpens(t *testing.T) {
	b := testkit.Must(Decode(string(testkit.Read(t, "testdata/v1.txt"))))
	r := b.Curves[0].Dangers(1500)
	got := fmt.Sprintf("%s; %s; %s; %.2f; %.2f", b.Stock.Name, b.Sent, b.Trust.Line(), b.Standing.Depletion.Median,
		[]float64{r.TotalBiomassLower, r.BelowTarget, r.BelowLimit, r.Shortfall})
	if want := "Maine green sea urchin, Zone 1, adjusted landings; 24 December 2026; Failed 5 of the 9 checks run; 0.22; [0.40 0.68 0.39 0.06]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestVersion2StillOpens(t *testing.T) {
	b := testkit.Must(Decode(string(testkit.Read(t, "testdata/v2.txt"))))
	r := b.Curve(keyOf(b, 0)).Dangers(b.Catches[len(b.Catches)-1])
	got := fmt.Sprintf("%s; %d; %v; %.5v; %.2f; %d outlooks; %.2f", b.Stock.Name, b.Now(), b.LastLandings(), *b.Standing.Limits,
		b.Standing.OfBmsy, len(b.Curves), []float64{r.TotalBiomassLower, r.BelowTarget, r.BelowLimit, r.Shortfall})
	want := "Made-up crab; 2025; 2540; {2130.6 1704.4 2152.4 1562.7 1167 10300 false male}; {0.64 0.80 0.99}; 3 outlooks; [0.99 1.00 0.93 0.65]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestVersion3StillOpens(t *testing.T) {
	b := testkit.Must(Decode(string(testkit.Read(t, "testdata/v3.txt"))))
	r, track := b.Curve(brief.Key(advice.DefaultScenario(b.Stock))).Dangers(1500), b.Trust.Track
	last := track.Points[len(track.Points)-1]
	got := fmt.Sprintf("%s; %s; %.2f; %d of %d, %d; %s %d from %d: %.0f", b.Stock.Model().Describe(), b.Trust.Line(),
		[]float64{r.TotalBiomassLower, r.BelowTarget, r.BelowLimit, r.Shortfall}, track.Inside, track.Forecasts, track.Ratio,
		track.Index, last.Year, last.Cut, []float64{last.Observed, last.Low, last.Median, last.High})
	want := "adaptive; Failed 3 of the 10 checks run; [0.49 0.73 0.56 0.23]; 6 of 6, 57; cpue 2001 from 1999: [137 117 164 228]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAClassicStockKeepsVersion1(t *testing.T) {
	if text := testkit.Must(Encode(usual(), day)); envelope.Version(text) != 1 {
		t.Error(text)
	}
}

func TestNoCutOrEditGoesUnseen(t *testing.T) {
	text := testkit.Must(Encode(usual(), day))
	for end := 1; end < len(text); end++ {
		if _, err := Decode(text[:end]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("cut at %d: %v", end, err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		at := rapid.IntRange(0, len(text)-1).Draw(t, "at")
		edited := text[:at] + rapid.StringMatching(`[\w-]?`).Draw(t, "character") + text[at+1:]
		if _, err := Decode(edited); edited != text && !fault.Is(err) {
			t.Fatalf("got %v", err)
		}
	})
}

// The checksum shows accidents. Behind a right one the bytes may still be anything.
func TestAnyBodyIsRefusedOrGivesNumbers(t *testing.T) {
	texts := []string{testkit.Must(Encode(usual(), day))}
	for _, name := range []string{"v2", "v3"} {
		texts = append(texts, string(testkit.Read(t, "testdata/"+name+".txt")))
	}
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			text := rapid.SampledFrom(texts).Draw(t, "link")
			body := testkit.Must(envelope.Open(text, version))
			body[rapid.IntRange(0, len(body)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
			b, err := Decode(envelope.Seal(envelope.Version(text), body))
			if err != nil {
				if !fault.Is(err) {
					t.Fatal(err)
				}
				continue
			}
			a := b.Curves[0].At(rapid.Float64Range(0, 1e4).Draw(t, "level"))
			if !stats.Finite(a.TotalBiomassLower, a.BelowTarget, a.BelowLimit, a.Shortfall, a.Landed, a.End().Median) || a.BelowLimit > 1 {
				t.Fatalf("%+v", a)
			}
		}
	})
}
