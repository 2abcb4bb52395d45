package job

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/fault"
	"echino/internal/testkit"
)

type message struct {
	N     int
	U     uint64
	On    bool
	Text  string
	Rows  [][]float64
	Small []float32
	Pair  [2]int8
	Named map[string]*float64
	Inner []struct{ Raw []byte }
}

func TestCodecRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := rapid.Make[message]().Draw(t, "message")
		var out message
		data := encode(&in)
		if err := decode(data, &out); err != nil || !reflect.DeepEqual(in, out) {
			t.Fatalf("got %+v, %v", out, err)
		}
		if decode(data[:len(data)-1], &out) == nil {
			t.Fatal("a cut message was accepted")
		}
	})
}

var root = Define("test.root", func(x float64, progress Progress) (float64, error) {
	switch x {
	case -2:
		return 0, fault.New("row 1", "Mend it", "bad")
	case -3:
		panic("oops")
	case -4:
		for {
			progress(0.5)
		}
	}
	return math.Sqrt(x), nil
})

func TestMapKeepsOrderAndNaN(t *testing.T) {
	var last float64
	got, err := root.Map(t.Context(), Local(2), []float64{9, 4, -1}, func(done float64) { last = done })
	if err != nil || got[0] != 3 || got[1] != 2 || !math.IsNaN(got[2]) || last != 1 {
		t.Errorf("got %v, %v, progress %v", got, err, last)
	}
}

func TestErrorsTravel(t *testing.T) {
	if _, err := root.Map(t.Context(), Local(2), []float64{-4, -2, 1}, nil); !fault.Is(err) || err.Error() != "row 1: bad. Mend it." {
		t.Errorf("fault: %v", err)
	}
	if _, err := root.Call(t.Context(), Local(1), -3, nil); err == nil || !strings.Contains(err.Error(), "oops") {
		t.Errorf("panic: %v", err)
	}
}

func TestCancelFreesTheWorker(t *testing.T) {
	r := Local(1)
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := root.Call(ctx, r, -4, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if got, err := root.Call(t.Context(), r, 16, nil); got != 4 || err != nil {
		t.Errorf("after a cancel: %v, %v", got, err)
	}
}

func TestMain(m *testing.M) { testkit.Seeded(m) }
