package project

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

const fixture = "testdata/v1.echino.json"

func decoded(t testing.TB) *Project {
	t.Helper()
	p, err := Decode(testkit.Read(t, fixture))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestVersion1IsReadAndWrittenWithoutLoss(t *testing.T) {
	p := decoded(t)
	if p.Settings.Seed != 7 || p.Stock.LastYear() != 2020 || p.Stock.Indices[0].Points[0].CV != 0.2 || p.Kept[0].Stock.Growth.Linf != 100 {
		t.Errorf("misread: %+v", p)
	}
	data, err := Encode(p)
	if err != nil {
		t.Fatal(err)
	}
	var got, want any
	if json.Unmarshal(data, &got) != nil || json.Unmarshal(testkit.Read(t, fixture), &want) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the file came back as %s", data)
	}
}

func TestEncodeSpellsOutTheSeed(t *testing.T) {
	data, err := Encode(&Project{Stock: decoded(t).Stock})
	if err != nil || !bytes.Contains(data, []byte(`"seed":1`)) {
		t.Errorf("got %s, %v", data, err)
	}
}

func TestFilesResavedByAnEditorAreRead(t *testing.T) {
	text := strings.ReplaceAll(string(testkit.Read(t, fixture)), "\n", "\r\n")
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, data := range [][]byte{[]byte("\ufeff" + text), wide} {
		p, err := Decode(data)
		if err != nil || !Sniff(data) || !reflect.DeepEqual(p.Stock, decoded(t).Stock) {
			t.Errorf("%q…: %v", data[:6], err)
		}
	}
	if Sniff([]byte("year,landings\n")) {
		t.Error("a table was taken for a project")
	}
}

func TestBadFilesAreRefusedWithTheReason(t *testing.T) {
	good := string(testkit.Read(t, fixture))
	edit := func(old, with string) string { return strings.Replace(good, old, with, 1) }
	for _, c := range []struct{ text, want string }{
		{edit(`"version": 1,`, `"version": 4, "settings": "of another shape",`), "newer Echino, in version 4"},
		{good[:len(good)/2], "damaged or cut short"},
		{"", "damaged or cut short"},
		{`{"name": "something else"}`, "not an Echino project"},
		{`{"format": "echino-project", "version": 1}`, "holds no stock"},
		{edit(`"firstYear": 2019`, `"firstYear": "then"`), "stock.firstYear: the project is damaged"},
		{edit(`"count": 3`, `"count": 3000000`), "from 2 to 300 size classes"},
		{edit(`[0, 0, 1]`, `[0, 1]`), "growth matrix does not match"},
		{edit(`[10, 300, 90]`, `[10]`), "size table does not match"},
		{edit(`"linf": 100`, `"linf": -1`), "a run lacks the stock"},
		{good + strings.Repeat(" ", textfile.MaxBytes), "50 MB"},
	} {
		if _, err := Decode([]byte(c.text)); !fault.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAnUnfinishedCellStopsTheFit(t *testing.T) {
	p := decoded(t)
	if err := p.Problem(); !fault.Is(err) || !strings.HasPrefix(err.Error(), "fishery, 2020, landings: ") {
		t.Errorf("got %v", err)
	}
	p.Drafts = nil
	if err := p.Problem(); err != nil {
		t.Error(err)
	}
}

func TestFingerprintFollowsWhatTheFitReads(t *testing.T) {
	s := decoded(t).Stock
	for name, c := range map[string]struct {
		change func(*stock.Stock)
		same   bool
	}{
		"name":     {func(s *stock.Stock) { s.Name, s.Notes, s.Outlook.Landings = "Other", nil, 1 }, true},
		"defaults": {func(s *stock.Stock) { s.Options = s.Options.WithDefaults() }, true},
		"landings": {func(s *stock.Stock) { s.Seasons[0].Landings++ }, false},
		"count":    {func(s *stock.Stock) { s.CatchSizes.Samples[0].Counts[2]++ }, false},
		"growth":   {func(s *stock.Stock) { s.Growth.Matrix[1][1] = 0.61 }, false},
		"source":   {func(s *stock.Stock) { s.CatchSizes, s.SurveySizes = s.SurveySizes, s.CatchSizes }, false},
	} {
		changed := s.Clone()
		c.change(changed)
		if same := Fingerprint(changed) == Fingerprint(s); same != c.same {
			t.Errorf("%s: same = %v", name, same)
		}
	}
}

func TestAnyNameAndNumbersSurvive(t *testing.T) {
	p := decoded(t)
	rapid.Check(t, func(t *rapid.T) {
		p.Stock.Name = strings.ReplaceAll(rapid.String().Draw(t, "name"), "\ufeff", "")
		p.Stock.Seasons[0].Landings = rapid.Float64().Draw(t, "landings")
		p.Settings.Seed = rapid.Uint64Min(1).Draw(t, "seed")
		data, err := Encode(p)
		if err != nil {
			t.Fatal(err)
		}
		back, err := Decode(data)
		if err != nil || !reflect.DeepEqual(back.Stock, p.Stock) || back.Settings != p.Settings {
			t.Fatalf("came back as %+v, %v", back, err)
		}
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Read(f, fixture))
	f.Add([]byte(`{"format":"echino-project","version":1,"stock":{},"fit":{}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Decode(data)
		if err != nil {
			if !fault.Is(err) {
				t.Fatalf("not an input error: %v", err)
			}
			return
		}
		if err := p.Problem(); err != nil && !fault.Is(err) {
			t.Fatalf("not an input error: %v", err)
		}
		again, err := Encode(p)
		if err != nil {
			t.Fatal(err)
		}
		if back, err := Decode(again); err != nil || Fingerprint(back.Stock) != Fingerprint(p.Stock) {
			t.Fatalf("what was read cannot be saved and read again: %v", err)
		}
	})
}

func TestAProjectFittedWithNoLegalClassOpensWithAProblem(t *testing.T) {
	p := decoded(t)
	for _, s := range []*stock.Stock{p.Stock, p.Kept[0].Stock} {
		s.Seasons[0].Limits = stock.Limits{MinSize: 5, MaxSize: 7, Tolerance: 0.05}
	}
	opened, err := Decode(testkit.Must(Encode(p)))
	if err != nil {
		t.Fatal(err)
	}
	opened.Drafts = nil
	problem := opened.Problem()
	if problem == nil || !strings.Contains(problem.Error(), "no legal animals") {
		t.Errorf("its problem is %v", problem)
	}
}
