package stocks

import (
	"embed"

	"echino/internal/core/format/gmacs"
	"echino/internal/core/stock"
	"echino/internal/testkit"
	"echino/internal/textfile"
)

//go:embed crab
var crabFiles embed.FS

func crabFile(name string) textfile.File {
	return textfile.File{Name: name, Data: testkit.Must(crabFiles.ReadFile("crab/" + name))}
}

// GMACSFiles are those of "Made-up crab", a tier 3 assessment of 2010–2024 with two
// sexes and six classes. Pots are directed and discard, Trawl takes bycatch, and there
// is a Survey. The files are gmacs.dat, and then the data, control and projection files.
func GMACSFiles() []textfile.File {
	return []textfile.File{crabFile("gmacs.dat"), crabFile("crab.dat"), crabFile("crab.ctl"), crabFile("crab.prj")}
}

// CrabTruth is the .par file of the values that those data were simulated from.
func CrabTruth() textfile.File { return crabFile("truth.par") }

// Crab is the stock in GMACSFiles.
func Crab() *stock.Stock { return testkit.Must(gmacs.Read(GMACSFiles())) }
