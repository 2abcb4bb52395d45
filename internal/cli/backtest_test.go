package cli

import (
	"strings"
	"testing"
)

func TestBacktestScoresSeveralStocksAndSkipsACutThatSuitsNone(t *testing.T) {
	var got struct {
		Forecasts []map[string]any
		Summary   map[string]float64
		ByStock   []struct{ Count int }
		Warnings  []string
	}
	runJSON(t, &got, "backtest", "zone1a", "zone2", "--cuts", "1999,1990", "--chains", "1", "--draws", "20")
	if len(got.Forecasts) != 4 || got.Summary["count"] != 4 || len(got.ByStock) != 2 || !strings.Contains(got.Warnings[0], "1990") {
		t.Fatalf("%+v", got)
	}
	for key := range strings.FieldsSeq("stock series cut year observed q05 q25 median q75 q95 crps naive") {
		if got.Forecasts[0][key] == nil {
			t.Errorf("a forecast has no %s", key)
		}
	}
	for key := range strings.FieldsSeq("coverage90 coverage50 crpsRatio mase bias") {
		if _, ok := got.Summary[key]; !ok {
			t.Errorf("the summary has no %s", key)
		}
	}
	out, _, _ := run(t, "backtest", "zone1a", "--chains", "1", "--draws", "20")
	for _, want := range []string{"1997", "4 years ahead", "1 chain of 20 draws"} {
		if !strings.Contains(out, want) {
			t.Errorf("%q lacks %q", out, want)
		}
	}
}

func TestBacktestRefusesBadCuts(t *testing.T) {
	for args, want := range map[string]string{
		"backtest":                          "expected a STOCK",
		"backtest zone1a zone1a":            "named twice",
		"backtest zone1a --cuts 1999.5":     "write years",
		"backtest zone1a --cuts 1999,2030":  "the landings run from 1987 to 2001",
		"backtest zone1a --cuts 2001":       "Use years from 1995 to 2000",
		"backtest zone1a --cuts 1988":       "fewer than 3 years",
		"backtest zone1a zone2 --cuts 1990": "no cut gave a forecast",
		"diagnose zone1a --cuts 1994":       "no index has 2 points",
	} {
		refused(t, strings.Fields(args), want)
	}
}
