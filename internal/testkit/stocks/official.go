package stocks

import (
	"path/filepath"
	"testing"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

// Officials names the six crab assessments that are kept beside the repository.
var Officials = []string{"smbkc", "nsrkc", "eag", "wag", "bbrkc", "snow"}

// OfficialFile returns one of an assessment's files, or skips the test.
func OfficialFile(t testing.TB, assessment, name string) textfile.File {
	t.Helper()
	folder := testkit.Shared(t, "data/public/gmacs/"+assessment)
	return textfile.File{Name: name, Data: testkit.Read(t, filepath.Join(folder, name))}
}

// OfficialFiles returns the four from which GMACS fits an assessment.
func OfficialFiles(t testing.TB, assessment string) (files []textfile.File) {
	t.Helper()
	for _, name := range []string{"gmacs.dat", assessment + ".dat", assessment + ".ctl", assessment + ".prj"} {
		files = append(files, OfficialFile(t, assessment, name))
	}
	return files
}

// Official returns an assessment as its files start it.
func Official(t testing.TB, assessment string) *stock.Stock {
	t.Helper()
	return testkit.Must(gmacs.Read(OfficialFiles(t, assessment)))
}

// OfficialFit returns an assessment with its authors' estimates for starting values.
func OfficialFit(t testing.TB, assessment string) *stock.Stock {
	t.Helper()
	return testkit.Must(gmacs.ReadAt(OfficialFiles(t, assessment), OfficialFile(t, assessment, "fitted.par")))
}
