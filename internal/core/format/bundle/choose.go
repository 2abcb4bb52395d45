package bundle

import (
	"path"
	"slices"
	"strings"

	"echino/internal/core/format/gmacs"
	"echino/internal/textfile"
)

// Choose returns the places, among the paths in a folder or zip, of the files that may
// hold tables or a stock. Beside a gmacs.dat, which it reads, it leaves out GMACS's outputs.
func Choose(paths []string, read func(i int) (textfile.File, error)) (chosen []int, err error) {
	wanted := mayBeTable
	starter := slices.IndexFunc(paths, func(name string) bool { return gmacs.IsStarter(name) && !hidden(name) })
	if starter >= 0 {
		f, err := read(starter)
		if err != nil {
			return nil, err
		}
		used := gmacs.Uses(f)
		wanted = func(name string) bool { return used(name) || IsSettings(name) }
	}
	for i, name := range paths {
		if wanted(name) && !hidden(name) {
			chosen = append(chosen, i)
		}
	}
	return chosen, nil
}

// IsSettings reports whether a path is that of the table by which exported tables are known.
func IsSettings(name string) bool { return strings.EqualFold(path.Base(name), "settings.csv") }

func mayBeTable(name string) bool {
	endings := []string{".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".ods"}
	return slices.Contains(endings, strings.ToLower(path.Ext(name)))
}

// hidden is true of spreadsheets' lock files too, and of a zip's entry for a folder.
func hidden(name string) bool {
	base := path.Base(name)
	return strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") ||
		strings.Contains(name, "__MACOSX/") || strings.HasSuffix(name, "/")
}
