package format

import (
	"cmp"
	"slices"

	"echino/internal/core/format/generalsheets"
	"echino/internal/core/format/sheets"
	"echino/internal/core/stock"
	"echino/internal/textfile"
)

// readTables reads a classic stock's tables or a general one's. They are general if their
// settings say so, or if they change a general stock.
func readTables(files []textfile.File, o sheets.Options) (*sheets.Result, error) {
	general, foreign := generalsheets.Declared(files), ""
	hasSettings := slices.ContainsFunc(files, func(f textfile.File) bool { return sheets.Named(f) == sheets.Settings })
	if !general && o.Base != nil && o.Base.General != nil && !hasSettings {
		foreign = sheets.Foreign(files, o)
		general = foreign == "" || o.Answers[sheets.WholeQuestion] == sheets.Changes
	}
	if o.Base != nil && general != (o.Base.General != nil) {
		o.Base = nil // one kind of stock has nothing to lend the other
	}
	if general {
		return generalsheets.Read(files, o)
	}
	result, err := sheets.Read(files, o)
	result.Foreign = cmp.Or(result.Foreign, foreign)
	if err == nil {
		return result, nil
	}
	if undeclared := generalsheets.Undeclared(files); undeclared != nil {
		return nil, undeclared
	}
	return result, err
}

// Tables returns a valid stock of either kind as CSV files, which Read turns back into the same stock.
func Tables(s *stock.Stock) []textfile.File {
	if s.General != nil {
		return generalsheets.Write(s)
	}
	return sheets.Write(s)
}
