package cli

import (
	"strings"
	"testing"

	"echino/internal/core/format/bundle"
	"echino/internal/core/format/generalsheets"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/testkit"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

// warnsOf runs a command that must succeed, and mention each of want on standard error.
func warnsOf(t *testing.T, args []string, want ...string) {
	t.Helper()
	_, errs, code := run(t, args...)
	for _, w := range want {
		if code != 0 || !strings.Contains(errs, w) {
			t.Errorf("%v: exit %d, and %q does not mention %q", args, code, errs, w)
		}
	}
}

func TestAFormulaStoredAsZeroIsNotData(t *testing.T) {
	const book = "testdata/cases/workbook-formula-stored-as-zero/stock.xlsx"
	refused(t, []string{"risk", book, "--mode-only", "--catch", "1000"}, "sheet fishery, cell B7", "never been calculated")
}

func TestHiddenSheetsAndRowsAreNoted(t *testing.T) {
	const folder = "testdata/cases/workbook-hidden-sheet/"
	warnsOf(t, []string{"assess", folder + "sheet.xlsx", "--mode-only"}, "priors: this sheet is hidden")
	warnsOf(t, []string{"assess", folder + "row.xlsx", "--mode-only"}, "sizes: row 3 is hidden")

	general := generalsheets.Write(stocks.Crab())
	for i, f := range general {
		if f.Name == "settings.csv" || f.Name == "fleets.csv" {
			general[i].Data = table.Sheet(testkit.Must(table.Cells(f.Data)), table.Hidden{Rows: []int{2}})
		}
	}
	warnsOf(t, []string{"export", savedAs(t, "crab.zip", bundle.Zip(general)), "--json"},
		"settings: row 2 is hidden", "fleets: row 2 is hidden")
}

func TestCommandsForOneTableTakeAWorkbook(t *testing.T) {
	const folder = "testdata/cases/xlsx-refused-outside-stocks/"
	for want, args := range map[string][]string{
		"30 animals":   {"growth", "fit", folder + "tags.xlsx", "--curve", "vonBertalanffy"},
		"400 animals":  {"mortality", "sizes", folder + "sizes.xlsx"},
		"λ = 1.307768": {"matrix", folder + "matrix.xlsx"},
	} {
		out, errs, _ := run(t, args...)
		if !strings.Contains(out, want) {
			t.Errorf("%v gave %.80q, %s", args, out, errs)
		}
	}
}

func TestOneOfSeveralSheetsIsChosenByItsPath(t *testing.T) {
	notes := textfile.File{Name: "notes.csv", Data: []byte("Made up\n")}
	north := textfile.File{Name: "North bay.csv", Data: []byte("1,2\n2,1\n")}
	south := textfile.File{Name: "South.csv", Data: []byte("1,3\n3,1\n")}
	book := func(files ...textfile.File) []byte {
		return testkit.Must(bundle.Workbook(t.Context(), job.Local(1), files))
	}
	both := savedAs(t, "both.xlsx", book(north, south))
	zipped := savedAs(t, "all.zip", bundle.Zip([]textfile.File{north, {Name: "in/south.xlsx", Data: book(south)}}))
	for path, want := range map[string]string{
		savedAs(t, "one.xlsx", book(notes, south)): "λ = 4.0",
		savedAs(t, "text.xlsx", north.Data):        "λ = 3.0",
		both + "/North bay":                        "λ = 3.0",
		both + "/south":                            "λ = 4.0",
		zipped + "/North bay.csv":                  "λ = 3.0",
		zipped + "/in/south.xlsx":                  "λ = 4.0",
	} {
		out, errs, _ := run(t, "matrix", path)
		if !strings.HasPrefix(out, want) {
			t.Errorf("%s gave %.20q, %s", path, out, errs)
		}
	}
	refused(t, []string{"matrix", both}, "holds 2 sheets", `both.xlsx/North bay"`, `both.xlsx/South"`)
	refused(t, []string{"matrix", both + "/North"}, "no such sheet", `both.xlsx/North bay"`)
	refused(t, []string{"matrix", savedAs(t, "north.csv", north.Data) + "/x"}, "not a folder, a workbook or a zip")
}
