package bundle

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

func open(data []byte) ([]textfile.File, error) {
	return Open(context.Background(), job.Local(1), []textfile.File{{Name: "s.zip", Data: data}})
}

func zipOf(pairs ...string) []byte {
	var files []textfile.File
	for i := 0; i < len(pairs); i += 2 {
		files = append(files, textfile.File{Name: pairs[i], Data: []byte(pairs[i+1])})
	}
	return Zip(files)
}

// declaring returns a zip whose files say that they hold size bytes each.
func declaring(size uint64, content string, names ...string) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, name := range names {
		entry := testkit.Must(w.CreateRaw(&zip.FileHeader{Name: name, CompressedSize64: uint64(len(content)), UncompressedSize64: size}))
		testkit.Must(entry.Write([]byte(content)))
	}
	_ = w.Close()
	return out.Bytes()
}

func TestOnlyTablesComeOut(t *testing.T) {
	files := testkit.Must(open(zipOf("a/fishery.CSV", "1", "__MACOSX/a/._fishery.csv", "x", "a/.hidden.csv", "x", "a/~$book.xlsx", "x", "map.png", "x", `b\sizes.txt`, "2")))
	if got := fmt.Sprintf("%s", files); got != "[{s.zip/a/fishery.CSV 1} {s.zip/b/sizes.txt 2}]" {
		t.Error(got)
	}
}

func TestLimitsAndDamage(t *testing.T) {
	var many []string
	for i := range MaxFiles + 1 {
		many = append(many, fmt.Sprint(i, ".csv"), "1")
	}
	whole := zipOf("a.csv", "year,landings")
	for _, c := range []struct {
		data []byte
		want string
	}{
		{declaring(textfile.MaxBytes+1, "x", "a.csv"), "once unpacked: it holds more than the limit of 50 MB"},
		{declaring(30<<20, "x", "xl/workbook.xml", "xl/sheet1.xml"), "once unpacked: it holds more than the limit of 50 MB"},
		{declaring(1, "more than it says", "a.csv"), "damaged"},
		{zipOf(many...), "more than 200 tables"},
		{zipOf("a.csv", string(whole)), "zip inside a zip"},
		{zipOf("map.png", "x"), "holds no tables"},
		{zipOf("mimetype", "x"), "Save it as an .xlsx"},
		{whole[:len(whole)-9], "cut short"},
		{[]byte("year,landings"), "not what its name says"},
	} {
		if _, err := open(c.data); !fault.Is(err) || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), "s.zip") {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAChangedByteNeverChangesATable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[0-9,\n]{1,200}`).Draw(t, "text")
		data := zipOf("a.csv", text)
		if files, err := open(data); err != nil || string(files[0].Data) != text {
			t.Fatal(files, err)
		}
		data[rapid.IntRange(0, len(data)-1).Draw(t, "at")] ^= rapid.ByteMin(1).Draw(t, "bits")
		if files, err := open(data); err != nil && !fault.Is(err) || err == nil && string(files[0].Data) != text {
			t.Fatal(files, err)
		}
	})
}

func FuzzOpen(f *testing.F) {
	f.Add(zipOf("a/fishery.csv", "year,landings\n2000,1\n", "b.txt", ""))
	f.Add(declaring(3, "1,2", "a.csv"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if bytes.Contains(bytes.ToLower(data), []byte("workbook.xml")) {
			t.Skip("package workbook has a target of its own")
		}
		files, err := open(data)
		if err != nil && !fault.Is(err) || slices.ContainsFunc(files, func(f textfile.File) bool { return len(f.Data) > textfile.MaxBytes }) {
			t.Fatal(err)
		}
	})
}
