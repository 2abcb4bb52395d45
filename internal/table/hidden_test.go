package table

import (
	"strings"
	"testing"

	"echino/internal/testkit"
)

func TestACellCannotPassForTheListOfWhatIsHidden(t *testing.T) {
	rows := [][]string{{"size"}, {"40"}, {`#hidden {"sheet":true}`}}
	data := Sheet(rows, Hidden{})
	got := testkit.Must(ReadList("s", data))
	if string(data) != "sep=,\n"+string(CSV(rows)) || len(got.Rows) != 3 || got.Notes != nil {
		t.Errorf("%q gave %q, with the notes %q", data, got.Rows, got.Notes)
	}
}

func TestALongListOfHiddenRowsIsCounted(t *testing.T) {
	rows := [][]string{{"size"}}
	var hidden Hidden
	for range 100 {
		rows = append(rows, []string{"40"}, []string{"50"})
		hidden.Rows = append(hidden.Rows, len(rows))
	}
	got := testkit.Must(Read("s", Sheet(rows, hidden)))
	if len(got.Rows) != 200 || len(got.Notes) != 1 ||
		!strings.Contains(got.Notes[0], "59, 61 and others, 100 in all, are hidden") {
		t.Errorf("%d rows, with the notes %q", len(got.Rows), got.Notes)
	}
}
