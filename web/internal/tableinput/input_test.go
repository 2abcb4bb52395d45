package tableinput

import (
	"encoding/json"
	"strings"
	"testing"

	g "maragu.dev/gomponents"

	"echino/internal/core/format/bundle"
	_ "echino/internal/core/format/workbook" // its tasks
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/textfile"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

const urchins = "Site;Diamètre (mm);<b>n</b>\nA;52,5;1\nB;61;2\nA;70;3\n"

type page struct {
	*uitest.Screen
	state   State
	changes int
}

func newPage(t *testing.T) *page {
	host, p := uitest.NewHost(), &page{}
	in := Input{
		ID: "sizes", Label: "Sizes", Filter: true,
		Fields: []Field{{Key: "size", Label: "Size"}, {Key: "site", Label: "Site", Optional: true}},
		Guess:  func(*table.Table) map[string]string { return map[string]string{"site": "Site"} },
	}
	p.Screen = host.Show(t, func() g.Node { return in.View(host, &p.state, func() { p.changes++ }) })
	return p
}

func (p *page) paste(text string) { p.Send("sizes-paste", ui.Event{Value: text}, "paste") }

func TestChoicesAndFiltersSurviveSaving(t *testing.T) {
	p := newPage(t)
	p.Upload("sizes-file", ui.File{Name: "dives.csv", Data: []byte(strings.Replace(urchins, "è", "\xe8", 1))})
	p.WaitFor("3 rows, 3 columns")
	p.Expect("Which column holds this?", "Site (guessed)", "<b>n</b>")
	p.Choose("sizes-column-size", "Diamètre (mm)")
	p.Choose("sizes-filter", "Site")
	p.Expect("A (2)", "B (1)")
	p.Check("sizes-filter-0-0", true)
	p.Expect("the filters keep 2")
	if p.changes != 4 {
		t.Errorf("the page heard of %d changes, want 4", p.changes)
	}

	var back State
	if data, err := json.Marshal(&p.state); err != nil || json.Unmarshal(data, &back) != nil {
		t.Fatal(err)
	}
	kept, err := back.Table()
	if err != nil {
		t.Fatal(err)
	}
	column, err := kept.Column(table.Field{Key: "size"}, back.Columns["size"])
	if err != nil {
		t.Fatal(err)
	}
	if sizes, err := column.Numbers(); err != nil || len(sizes) != 2 || sizes[0] != 52.5 || sizes[1] != 70 {
		t.Errorf("sizes = %v, %v", sizes, err)
	}
	if again, _ := back.Table(); again != kept {
		t.Error("the table was read again, although nothing changed")
	}
}

func TestVersion1StateIsRead(t *testing.T) {
	var s State
	const stored = `{"sheets":[{"name":"a","data":"eCx5CjEsMgozLDQK"}],"columns":{"size":"y"},"filters":[{"column":"x","values":["3"]}]}`
	if err := json.Unmarshal([]byte(stored), &s); err != nil {
		t.Fatal(err)
	}
	if got, err := s.Table(); err != nil || len(got.Rows) != 1 || got.Rows[0][1] != "4" || s.Columns["size"] != "y" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestARefusedFileOrPasteLosesNothing(t *testing.T) {
	p := newPage(t)
	p.paste(urchins)
	p.Upload("sizes-file", ui.File{Name: "report.pdf", Data: []byte("%PDF-1.4")})
	p.WaitFor("report.pdf: this is a PDF")
	p.Expect("3 rows")
	p.paste("%PDF-1.4")
	if p.Expect("3 rows"); p.state.Typed != "%PDF-1.4" {
		t.Errorf("the box holds %q", p.state.Typed)
	}
}

func TestRemovingOrReplacingCanBeUndone(t *testing.T) {
	p := newPage(t)
	p.paste(urchins)
	p.Type("sizes-paste", "size\n1\n")
	p.Click("sizes-read")
	p.Expect("1 row, 1 column")
	p.Click("sizes-undo")
	p.Click("sizes-remove")
	if !p.state.Empty() {
		t.Error("the table is still there")
	}
	p.Click("sizes-undo")
	p.Expect("3 rows")
}

func TestFiltersThatLeaveNothingSaySo(t *testing.T) {
	p := newPage(t)
	p.paste(urchins)
	p.state.Filters = []Filter{{"Site", []string{"B"}}, {"<b>n</b>", []string{"1"}}}
	p.Expect("no row passes the filters")
	p.Click("sizes-filter-1-remove")
	p.Expect("the filters keep 1")
}

func TestASheetIsChosenFromAWorkbook(t *testing.T) {
	book, err := bundle.Workbook(t.Context(), job.Local(1), []textfile.File{
		{Name: "sites.csv", Data: []byte("site\nA\n")}, {Name: "sizes.csv", Data: []byte("size,n\n50,1\n60,2\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	p := newPage(t)
	p.Upload("sizes-file", ui.File{Name: "dives.xlsx", Data: book})
	p.WaitFor("1 row, 1 column")
	p.Choose("sizes-sheet", "dives.xlsx/sizes")
	p.Expect("2 rows, 2 columns")
}
