package growth

import (
	"math"
	"testing"

	"echino/internal/fault"
	"echino/internal/testkit"
)

// With only K uncertain and lognormal, the limits have a closed form.
func TestIntervalsOfAge(t *testing.T) {
	e := VonBertalanffy{Linf: 100, K: 0.2, KSE: 0.02}.Estimate()
	ages, err := NewAges(e.Curve, e.Draws(1), 0, 75)
	if err != nil {
		t.Fatal(err)
	}
	age, factor := math.Log(4)/0.2, math.Exp(0.1*Normal95)
	testkit.Close(t, "age", *ages.Legal.Age, age, 1e-9)
	testkit.Close(t, "its lower limit", *ages.Legal.Lower, age/factor, 0.02)
	testkit.Close(t, "its upper limit", *ages.Legal.Upper, age*factor, 0.02)
	testkit.Close(t, "size at 5", ages.Sizes[5].Size, 100*(1-math.Exp(-1)), 1e-9)
	testkit.Close(t, "its upper limit", ages.Sizes[5].Upper, 100*(1-math.Exp(-factor)), 0.02)
}

func TestALegalSizeThatIsNeverReached(t *testing.T) {
	e := Maine.Estimate()
	ages, _ := NewAges(e.Curve, e.Draws(1), 0.5, 105)
	if age, _ := ages.Legal.Text(); age != "never reached" || ages.Legal.Lower == nil || ages.Legal.Upper != nil {
		t.Errorf("got %+v", ages.Legal)
	}
	if _, err := NewAges(e.Curve, e.Draws(1), 10, 5); !fault.Is(err) {
		t.Errorf("a legal size below the first: %v", err)
	}
}
