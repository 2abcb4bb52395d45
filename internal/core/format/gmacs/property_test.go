package gmacs_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/core/format/gmacs"
	"echino/internal/fault"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

func tokens(f textfile.File) (all []string) {
	for line := range strings.Lines(string(f.Data)) {
		values, _, _ := strings.Cut(line, "#")
		all = append(all, strings.Fields(values)...)
	}
	return all
}

var likelyTokens = []string{"0", "1", "2", "3", "-1", "0.5", "2015", "999", "9999", "1e30", "x"}

func TestAValueLostOrGainedIsNeverReadOutOfStep(t *testing.T) {
	want := stocks.Crab()
	rapid.Check(t, func(t *rapid.T) {
		for i := range 4 {
			files := stocks.GMACSFiles()
			values := tokens(files[i])
			at := int(rapid.Uint32().Draw(t, "place")*2654435761>>8) % len(values) // evenly, where rapid favours the ends
			if rapid.Bool().Draw(t, "lost") {
				values = slices.Delete(values, at, at+1)
			} else {
				values = slices.Insert(values, at, rapid.SampledFrom(likelyTokens).Draw(t, "value"))
			}
			files[i].Data = []byte(strings.Join(values, "\n"))
			got, err := gmacs.Read(files)
			if !fault.Is(err) && !reflect.DeepEqual(got, want) {
				t.Fatalf("a change at value %d of %s gave another stock, and the error %v", at, files[i].Name, err)
			}
		}
	})
}

// FuzzRead replaces one of the four files, or gmacs.pin. Whatever is not refused must be valid.
func FuzzRead(f *testing.F) {
	files := edit(f, "starting values", "1").files
	files = append(files, textfile.File{Name: "gmacs.pin", Data: stocks.CrabTruth().Data})
	for i, file := range files {
		bare := strings.Join(tokens(file), " ")
		f.Add(uint8(i), []byte(bare))
		f.Add(uint8(i), []byte(bare[:len(bare)/2]))
		f.Add(uint8(i), []byte(strings.ReplaceAll(bare, " 1 ", " 2 ")))
	}
	f.Add(uint8(1), []byte("1 200 12 30 2 1 2 100 1 1 1 1 100 100 1e999"))
	f.Add(uint8(2), []byte("2000000000 -1 \xff\x00"))
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		changed := slices.Clone(files[:max(4, which%5+1)])
		changed[which%5].Data = data
		gmacs.Is(changed[which%5])
		s, err := gmacs.Read(changed)
		if err == nil {
			err = s.Validate()
		} else if fault.Is(err) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
