package gmacs_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/general"
	"echino/internal/fault"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

func TestMain(m *testing.M) { testkit.Seeded(m) }

// edited is the made-up crab's files, with the place of the first change to them.
type edited struct {
	files []textfile.File
	file  string
	line  int
}

// edit makes changes, in pairs. The first of a pair finds a line, by its whole comment
// or by how it starts. The second replaces the values of the line, or that start. A ¶ in
// it stands for what it replaces.
func edit(t testing.TB, changes ...string) edited {
	t.Helper()
	e := edited{files: stocks.GMACSFiles()}
	for pair := range slices.Chunk(changes, 2) {
		if !e.change(pair[0], pair[1]) {
			t.Fatalf("no line has %q", pair[0])
		}
	}
	return e
}

func (e *edited) change(find, to string) bool {
	for i, f := range e.files {
		lines := strings.Split(string(f.Data), "\n")
		for n, line := range lines {
			values, comment, _ := strings.Cut(line, "# ")
			switch {
			case comment == find && values != "":
				lines[n] = strings.ReplaceAll(to, "¶", values) + " # " + comment
			case strings.HasPrefix(line, find):
				lines[n] = strings.ReplaceAll(to, "¶", find) + line[len(find):]
			default:
				continue
			}
			e.files[i].Data = []byte(strings.Join(lines, "\n"))
			if e.file == "" {
				e.file, e.line = f.Name, n+1
			}
			return true
		}
	}
	return false
}

// rewrite changes the values of every line of one file, by its place among the four.
func (e edited) rewrite(file int, change func(values []string) []string) edited {
	var text strings.Builder
	for line := range strings.Lines(string(e.files[file].Data)) {
		values, _, _ := strings.Cut(line, "#")
		text.WriteString(strings.Join(change(strings.Fields(values)), " ") + "\n")
	}
	e.files[file].Data = []byte(text.String())
	return e
}

func (e edited) read(t testing.TB) *general.Stock {
	t.Helper()
	s, err := gmacs.Read(e.files)
	if err != nil {
		t.Fatal(err)
	}
	return s.General
}

func refusal(t testing.TB, files []textfile.File) *fault.Error {
	t.Helper()
	_, err := gmacs.Read(files)
	e, ok := errors.AsType[*fault.Error](err)
	if !ok {
		t.Fatalf("the files were not refused: %v", err)
	}
	return e
}

// parameter finds one by its name. It is zero if there is none.
func parameter(g *general.Stock, name string) general.Parameter {
	for _, p := range g.Parameters {
		if p.Name() == name {
			return p
		}
	}
	return general.Parameter{}
}

// plain ends a long row that has no blocks.
const plain = " 0 0 0 0 0 0 0.3"
