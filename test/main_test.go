package main

import (
	"strings"
	"testing"
)

func TestReportShowsSkipsFailuresAndCrashes(t *testing.T) {
	var out strings.Builder
	report(&out, strings.NewReader(`{"Action":"output","Package":"p","Test":"TestA","Output":"    a_test.go:3: chatter\n"}
{"Action":"pass","Package":"p","Test":"TestA"}
{"Action":"output","Package":"p","Test":"TestB","Output":"    a_test.go:5: no browser\n"}
{"Action":"skip","Package":"p","Test":"TestB"}
{"Action":"output","Package":"p","Test":"TestC","Output":"wrong\n"}
{"Action":"fail","Package":"p","Test":"TestC"}
{"Action":"output","Package":"p","Test":"TestD","Output":"panic\n"}
{"Action":"output","Package":"p","Output":"FAIL\tp\n"}
{"Action":"fail","Package":"p"}`))
	if want := "wrong\nFAIL\tp\npanic\n\nSkipped (no browser):\n  TestB\n\n1 passed, 1 failed, 1 skipped\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}
