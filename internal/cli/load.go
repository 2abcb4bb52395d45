package cli

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/format"
	"echino/internal/core/format/bundle"
	"echino/internal/core/format/sheets"
	_ "echino/internal/core/format/workbook" // defines the tasks that bundle calls
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/textfile"
)

// loadStock reads the STOCK argument of a command: a built-in name, a .dat file,
// a folder or zip of tables, a workbook or a saved project.
func loadStock(arg string) (*stock.Stock, error) {
	s, _, err := loadProject(arg)
	return s, err
}

// loadProject is loadStock with the settings of the fit, which are zero unless
// the argument is a saved project.
func loadProject(arg string) (*stock.Stock, fit.Settings, error) {
	if maine.Title(arg) != "" {
		s, err := maine.Stock(arg)
		return s, fit.Settings{}, err
	}
	files, err := readStockFiles(arg)
	if err != nil {
		return nil, fit.Settings{}, err
	}
	if files, err = format.Open(context.Background(), job.Local(1), files); err != nil {
		return nil, fit.Settings{}, err
	}
	loaded, err := format.Read(files, sheets.Options{})
	switch {
	case err != nil:
		return nil, fit.Settings{}, fault.In(arg, err)
	case loaded.Project == nil:
		return loaded.Stock, fit.Settings{}, nil
	}
	if err := loaded.Project.Problem(); err != nil {
		return nil, fit.Settings{}, fault.In(arg, err)
	}
	return loaded.Project.Model(), loaded.Project.Settings, nil
}

// warnOfNamesakes says so when a built-in name hides a file or folder.
func (e *env) warnOfNamesakes(args []string) {
	for _, arg := range args {
		if _, err := os.Stat(arg); err == nil && maine.Title(arg) != "" {
			e.note("warning: %s is the built-in stock, not the file or folder of that name here. For that one, write ./%[1]s.", arg)
		}
	}
}

// readStockFiles reads a file, or the tables in a folder.
func readStockFiles(path string) ([]textfile.File, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &fault.Error{File: path, Cause: "there is no such file, folder or built-in stock",
			Fix: "Check the name, or use one of " + strings.Join(maine.Names, ", ")}
	}
	if err != nil || !info.IsDir() {
		data, err := readFile(path)
		return []textfile.File{{Name: path, Data: data}}, err
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, &fault.Error{File: path, Cause: "the folder cannot be read", Fix: "Check its permissions"}
	}
	var files []textfile.File
	total := 0
	for _, entry := range entries {
		if entry.IsDir() || !bundle.Wanted(entry.Name()) {
			continue
		}
		name := filepath.Join(path, entry.Name())
		data, err := readFile(name)
		if err != nil {
			return nil, err
		}
		if total += len(data); total > textfile.MaxBytes {
			return nil, textfile.TooLarge(path)
		}
		files = append(files, textfile.File{Name: name, Data: data})
	}
	if files == nil {
		return nil, &fault.Error{File: path, Cause: "the folder holds no tables", Fix: `Put settings.csv and fishery.csv in it; "echino export template --out FOLDER" writes an example`}
	}
	return files, nil
}
