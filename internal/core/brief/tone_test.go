package brief

import (
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/advice"
	"echino/internal/core/trust"
)

// Small chances are drawn often, or hardly any answer would be safe.
var chances = rapid.OneOf(rapid.Float64Range(0, Low), rapid.Float64Range(0, Low), rapid.Float64Range(0, 1))

func record(t *rapid.T) (r trust.Record) {
	odd := rapid.IntRange(0, len(trust.Checks)-1).Draw(t, "odd check")
	for i, check := range trust.Checks {
		verdict := trust.Pass
		if i == odd {
			verdict = rapid.SampledFrom(append([]trust.Verdict{trust.Unchecked}, trust.Verdicts...)).Draw(t, "verdict")
		}
		r = r.With(check.Name, verdict)
	}
	return r
}

func TestNoBadStateIsEverSafe(t *testing.T) {
	seen := map[Tone]bool{}
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			b := &Brief{Trust: record(t), Standing: advice.Standing{BelowLimit: chances.Draw(t, "below the limit now")}}
			r := advice.Risk{
				TotalBiomassLower: chances.Draw(t, "smaller"), BelowTarget: chances.Draw(t, "below target"),
				BelowLimit: chances.Draw(t, "below limit"), Shortfall: chances.Draw(t, "shortfall"),
			}
			tone := b.Judge(r, 0).Tone()
			seen[tone] = true
			if max(b.Standing.BelowLimit, r.BelowLimit, r.Shortfall) >= 0.5 && tone != Danger {
				t.Fatalf("%+v is %s", r, tone)
			}
			verdict := b.Trust.Verdict()
			if tone == Safe && (verdict == trust.Fail || verdict == trust.Unchecked || max(r.TotalBiomassLower, r.BelowTarget) >= 0.5) {
				t.Fatalf("%+v is safe, under a verdict of %s", r, verdict)
			}
		}
	})
	if len(seen) != 3 {
		t.Errorf("the only tones are %v", seen)
	}
}

func TestTheRuleOnlyEverMakesAnAnswerGraver(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := &Brief{Trust: record(t), Standing: advice.Standing{BelowLimit: chances.Draw(t, "below the limit now")}}
		r := advice.Risk{TotalBiomassLower: chances.Draw(t, "smaller"), BelowLimit: chances.Draw(t, "below limit")}
		coming := float64(rapid.IntRange(0, 5).Draw(t, "landings"))
		want := b.Judge(r, coming).Tone()
		b.Standing.Limits = &advice.CatchLimits{LandedAtABC: 2, LandedAtOFL: 4, Closed: rapid.Bool().Draw(t, "closed")}
		switch {
		case b.Standing.Limits.Closed || coming > 4:
			want = Danger
		case coming > 2 && want == Safe:
			want = Caution
		}
		if got := b.Judge(r, coming).Tone(); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

func TestMoreFishingNeverLooksSaferAndTheMostKeepsToTheRisk(t *testing.T) {
	gravity := map[Tone]int{Safe: 0, Caution: 1, Danger: 2}
	rapid.Check(t, func(t *rapid.T) {
		b, c := &Brief{Trust: record(t), Standing: advice.Standing{BelowLimit: chances.Draw(t, "now")}}, &Curve{Years: []int{2006}}
		for i := range 6 {
			var row Row
			for _, column := range Dangers {
				row[column] = float32(chances.Draw(t, "chance"))
			}
			c.Levels, c.Rows = append(c.Levels, float64(i)), append(c.Rows, []Row{row})
		}
		c.NeverFall()
		tone := func(level float64) int { return gravity[b.Judge(c.Dangers(level), level).Tone()] }
		for i := range 50 {
			if tone(float64(i+1)/10) < tone(float64(i)/10) {
				t.Fatalf("the tone improves after %v", float64(i)/10)
			}
		}
		accepted := float64(rapid.IntRange(1, 49).Draw(t, "accepted")) / 100
		if most, _ := b.Most(c, Smaller, accepted); most >= 0 {
			r := c.Dangers(most)
			if max(r.BelowLimit, r.Shortfall, r.TotalBiomassLower) > accepted+1e-7 || tone(most) == gravity[Danger] {
				t.Fatalf("the most, %v, has %+v", most, r)
			}
		}
	})
}
