package load_test

import (
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"echino/internal/core/format/bundle"
	"echino/internal/load"
	"echino/internal/testkit/stocks"
	"echino/internal/textfile"
)

// folder holds some files under run/, and the same under nested/ in run.zip.
func folder(files ...textfile.File) fstest.MapFS {
	disk := fstest.MapFS{}
	var zipped []textfile.File
	for _, f := range files {
		disk["run/"+f.Name] = &fstest.MapFile{Data: f.Data}
		zipped = append(zipped, textfile.File{Name: "nested/" + f.Name, Data: f.Data})
	}
	disk["run.zip"] = &fstest.MapFile{Data: bundle.Zip(zipped)}
	return disk
}

func file(name, text string) textfile.File { return textfile.File{Name: name, Data: []byte(text)} }

func TestGMACSsFilesLoadFromAmongItsOutputs(t *testing.T) {
	files := stocks.GMACSFiles()
	files[0] = file("GMACS.DAT", strings.Replace(string(files[0].Data), "crab.ctl", "crab.v24", 1))
	files[2].Name = "Crab.v24"
	disk := folder(append(files, stocks.CrabTruth(), file("Gmacsall.out", "x"), file("gmacs_in.dat", "1 2"),
		file("fitted.json", "{}"), file("broken.xlsx", "x"), file("catch.csv", "year"))...)
	for _, path := range []string{"run", "run/GMACS.DAT", "run.zip"} {
		s, _, err := load.FromFiles(disk, path)
		if err != nil || !reflect.DeepEqual(s, stocks.Crab()) {
			t.Errorf("%s gave another stock: %v", path, err)
		}
	}
}

func TestGMACSsFilesAreNeverTakenForSomethingElse(t *testing.T) {
	all := stocks.GMACSFiles()
	withTables := folder(append(all[:4:4], file("settings.csv", "setting,value"))...)
	for _, c := range []struct {
		disk       fstest.MapFS
		path, want string
	}{
		{folder(all...), "run/crab.dat", "a GMACS data file, and cannot be read without gmacs.dat"},
		{folder(all...), "run/crab.ctl", "a GMACS control file"},
		{folder(all[1:]...), "run", "without gmacs.dat"},
		{folder(all[:3]...), "run.zip", "without the projection file crab.prj"},
		{withTables, "run", "one of a stock's tables, but it came with GMACS's files"},
	} {
		_, _, err := load.FromFiles(c.disk, c.path)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: want %q, got %v", c.path, c.want, err)
		}
	}
	if _, _, err := load.FromFiles(withTables, "run/gmacs.dat"); err != nil {
		t.Error(err)
	}
}
