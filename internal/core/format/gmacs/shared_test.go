package gmacs_test

import (
	"os"
	"path/filepath"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

func TestSix(t *testing.T) {
	for _, name := range []string{"smbkc", "nsrkc", "eag", "wag", "bbrkc", "snow"} {
		dir := testkit.Shared(t, "data/public/gmacs/"+name)
		var files []textfile.File
		es, _ := os.ReadDir(dir)
		for _, e := range es {
			files = append(files, textfile.File{Name: e.Name(), Data: testkit.Read(t, filepath.Join(dir, e.Name()))})
		}
		s, err := gmacs.Read(files)
		if err != nil {
			t.Error(name, err)
			continue
		}
		n := 0
		for _, p := range s.General.AllParameters() {
			if p.Estimated() {
				n++
			}
		}
		t.Log(s.Name, n, s.WeightUnit, s.Notes)
		var ns []string
		for _, c := range s.General.Catches {
			ns = append(ns, c.Name)
		}
		for _, c := range s.General.Indices {
			ns = append(ns, c.Name)
		}
		for _, c := range s.General.Sizes {
			ns = append(ns, c.Name)
		}
		t.Logf("%q", ns)
		for _, p := range []string{"fitted.par", "shifted.par"} {
			if _, err := gmacs.ReadAt(files, textfile.File{Name: p, Data: testkit.Read(t, filepath.Join(dir, p))}); err != nil {
				t.Error(name, err)
			}
		}
	}
}
