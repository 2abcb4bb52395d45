package sizefreq

import (
	"reflect"
	"testing"

	"echino/internal/core/mortality"
	"echino/internal/testkit"
)

func TestSpansJoinTheClassesThatTheyTouch(t *testing.T) {
	s := mortality.Tally{2.5: 4, 7.5: 4, 12.5: 1, 17.5: 6, 22.5: 9, 27.5: 5, 32.5: 20}.Sample()
	s.Spans = []mortality.Span{{High: 15}, {Low: 30, Open: true}}
	want := Classes{Width: 10, Counts: []float64{7.5, 7.5, 14, 20}, Joined: [][2]int{{0, 1}}}
	if got := Bin(s, 0, 10); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	if from := clearOf(s.Spans, 10); from != 15 {
		t.Errorf("a smallest size of 10 became %g", from)
	}
	if from := clearOf([]mortality.Span{{Low: -0.5, High: 19.5}}, 0); from != 0 {
		t.Errorf("no smallest size became %g", from)
	}
}

// Counts that are just what the model expects must give its parameters back, however they are grouped.
func TestGroupedSizesGiveTheTruthBack(t *testing.T) {
	truth := Values{MuL: 120, SigmaL: 11, MuK: 0.3, Z: 0.1}
	fine := Classes{Width: 5, Counts: make([]float64, 36)}
	tally := mortality.Tally{}
	for k, share := range newSteady(fine, 0).predict(truth) {
		size, n := fine.Midpoint(k), 5000*share
		switch {
		case size > 120:
			tally[122.5] += n
		case size > 80:
			tally[fine.Midpoint(k/2*2)] += n / 2
			tally[fine.Midpoint(k/2*2+1)] += n / 2
		default:
			tally[size] += n
		}
	}
	req := Request{Sizes: tally.Sample(), Settings: Settings{Parameters: map[Name]Choice{MuK: {Value: 0.3}}}}
	req.Sizes.Spans = []mortality.Span{
		{Low: 80, High: 90}, {Low: 90, High: 100}, {Low: 100, High: 110}, {Low: 110, High: 120}, {Low: 120, Open: true},
	}
	r := testkit.Must(fit(req, func(float64) {}))
	for _, name := range []Name{MuL, SigmaL, Z} {
		testkit.Close(t, string(name), r.Estimates[name].Value, *truth.At(name), 0.01)
	}
	if r.Sizes.Test.Classes != 21 {
		t.Errorf("the test has %d classes", r.Sizes.Test.Classes)
	}
}
