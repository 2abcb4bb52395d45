package tags

import (
	"testing"

	"echino/internal/core/stats"
	"echino/internal/fault"
)

func FuzzRead(f *testing.F) {
	f.Add("size,increment,days\n50,-1,300\n60,4,NA\n")
	f.Add("L1 (cm);L2 (mm);TagDate;RecapDate\n5,1;60;11/10/2002;13/10/2003\n")
	f.Add("diameter,jaw,jaw growth\n50,12,1\n60,14,0.8\n70,16,0.5\n")
	f.Fuzz(func(t *testing.T, text string) {
		d, err := read(text, nil)
		if err != nil && !fault.Is(err) {
			t.Fatal(err)
		}
		for _, r := range d.Returns {
			if !stats.Finite(r.Size, r.Increment, r.Years) || r.Size <= 0 || r.Years < 0 {
				t.Fatalf("read %+v", r)
			}
		}
	})
}
