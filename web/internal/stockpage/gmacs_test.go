package stockpage

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"echino/internal/core/format/bundle"
	"echino/internal/testkit/stocks"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

func gmacsFiles() (files []ui.File) {
	for _, f := range stocks.GMACSFiles() {
		files = append(files, ui.File{Name: f.Name, Data: f.Data})
	}
	return files
}

func TestAFolderOfGMACSsFilesIsReadWithoutItsOutputs(t *testing.T) {
	u := visit(t, uitest.NewHost())
	u.drop(append(gmacsFiles(), ui.File{Name: "gmacs.exe", Err: errors.New("too large")}, ui.File{Name: "plots.zip"})...)
	u.Click("import-accept")
	u.expectFit(stocks.Crab())
}

func TestGMACSsFilesMayComeOneAtATime(t *testing.T) {
	u, files := visit(t, uitest.NewHost()), gmacsFiles()
	u.drop(files[2])
	u.Expect("this is a GMACS control file")
	if strings.Contains(u.HTML(), "What the tables are for") {
		t.Error("the page takes the file for a table")
	}
	u.drop(files[0])
	u.Expect("without the data file crab.dat and the projection file crab.prj")
	u.drop(files[1])
	u.drop(files[3])
	u.drop(ui.File{Name: "catches.csv", Data: []byte("year,catch")})
	u.Expect("was not used")
	u.Click("import-accept")
	u.expectFit(stocks.Crab())
}

func TestACorrectedFileReplacesThatInAZip(t *testing.T) {
	u, broken := visit(t, uitest.NewHost()), stocks.GMACSFiles()
	broken[2].Data = bytes.Replace(broken[2].Data, []byte("\n3 1 0"), []byte("\n5 1 0"), 1)
	u.drop(ui.File{Name: "run.zip", Data: bundle.Zip(broken)})
	u.Expect("growth matrix type 5")
	u.drop(gmacsFiles()[2])
	u.Click("import-accept")
	u.expectFit(stocks.Crab())
}
