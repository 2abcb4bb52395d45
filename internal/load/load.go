// Package load reads stocks and other files from a file system, for the commands,
// the site's build and the library.
package load

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/format"
	"echino/internal/core/format/bundle"
	"echino/internal/core/format/gmacs"
	"echino/internal/core/format/sheets"
	_ "echino/internal/core/format/workbook" // defines the tasks that bundle calls
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/textfile"
)

// Disk is the machine's own files, by any path that its user may write.
var Disk fs.FS = disk{}

type disk struct{}

func (disk) Open(path string) (fs.File, error)     { return os.Open(path) }
func (disk) Stat(path string) (fs.FileInfo, error) { return os.Stat(path) }

// Stock reads the STOCK argument of a command: a built-in name, or a path on the Disk.
func Stock(arg string) (*stock.Stock, fit.Settings, error) { return ready(Answering(arg, nil)) }

// FromFiles reads a .dat file, a folder or zip of tables, a workbook, GMACS's files or
// a saved project. The settings of the fit are zero unless it is a saved project.
func FromFiles(from fs.FS, arg string) (*stock.Stock, fit.Settings, error) {
	return ready(read(from, arg, nil))
}

// Loaded is a stock that is ready to fit, and how it was read.
type Loaded struct {
	sheets.Result
	Settings fit.Settings
}

func ready(l Loaded, err error) (*stock.Stock, fit.Settings, error) { return l.Stock, l.Settings, err }

// Answering is Stock with answers to the questions that its tables may raise. With an
// error there is no stock, but there may be a form.
func Answering(arg string, answers map[string]string) (l Loaded, err error) {
	if maine.Title(arg) != "" {
		l.Stock, err = maine.Stock(arg)
		return l, err
	}
	if _, err := os.Stat(arg); errors.Is(err, fs.ErrNotExist) {
		return l, &fault.Error{File: arg, Cause: "there is no such file, folder or built-in stock",
			Fix: "Check the name, or use one of " + strings.Join(maine.Names, ", ")}
	}
	return read(Disk, arg, answers)
}

func read(from fs.FS, arg string, answers map[string]string) (l Loaded, err error) {
	files, err := opened(from, arg)
	if err != nil {
		return l, err
	}
	loaded, err := format.Read(files, sheets.Options{Answers: answers})
	if loaded != nil {
		l.Result = *loaded.Result
	}
	if err != nil || loaded.Project == nil {
		return l, fault.In(arg, err)
	}
	if err := loaded.Project.Problem(); err != nil {
		return Loaded{}, fault.In(arg, err)
	}
	l.Stock, l.Settings = loaded.Project.Model(), loaded.Project.Settings
	return l, nil
}

// opened reads a stock's files, and unpacks any zip or workbook.
func opened(from fs.FS, path string) ([]textfile.File, error) {
	files, err := StockFiles(from, path)
	if err != nil {
		return nil, err
	}
	return format.Open(context.Background(), job.Local(1), files)
}

// GMACSAt reads the GMACS assessment at a path on the Disk, with the values in a .par file.
func GMACSAt(path string, par textfile.File) (*stock.Stock, error) {
	files, err := opened(Disk, path)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(files, func(f textfile.File) bool { return gmacs.IsStarter(f.Name) }) {
		return nil, &fault.Error{File: par.Name, Cause: "a .par file can be read only beside GMACS's own files",
			Fix: "Name their folder, or give the parameters by name in a JSON object"}
	}
	return gmacs.ReadAt(files, par)
}

// StockFiles reads a file, the tables in a folder, or a gmacs.dat and the files that it names.
func StockFiles(from fs.FS, path string) ([]textfile.File, error) {
	info, err := fs.Stat(from, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &fault.Error{File: path, Cause: "there is no such file or folder", Fix: "Check the name"}
	case err == nil && info.IsDir():
		return folderFiles(from, path)
	case err == nil && gmacs.IsStarter(path):
		files, err := folderFiles(from, filepath.ToSlash(filepath.Dir(path)))
		return slices.DeleteFunc(files, func(f textfile.File) bool { return bundle.IsSettings(f.Name) }), err
	}
	data, err := File(from, path)
	return []textfile.File{{Name: path, Data: data}}, err
}

func folderFiles(from fs.FS, path string) (files []textfile.File, err error) {
	entries, err := fs.ReadDir(from, path)
	if err != nil {
		return nil, &fault.Error{File: path, Cause: "the folder cannot be read", Fix: "Check its permissions"}
	}
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	read := func(i int) (textfile.File, error) {
		name := filepath.ToSlash(filepath.Join(path, names[i]))
		data, err := File(from, name)
		return textfile.File{Name: name, Data: data}, err
	}
	chosen, err := bundle.Choose(names, read)
	if err != nil {
		return nil, err
	}
	total := 0
	for _, i := range chosen {
		f, err := read(i)
		if err != nil {
			return nil, err
		}
		total += len(f.Data)
		if total > textfile.MaxBytes {
			return nil, textfile.TooLarge(path)
		}
		files = append(files, f)
	}
	if files == nil {
		return nil, &fault.Error{File: path, Cause: "the folder holds no tables",
			Fix: `Put settings.csv and fishery.csv in it; "echino export template --out FOLDER" writes an example`}
	}
	return files, nil
}

// File reads a file that is not too large.
func File(from fs.FS, path string) ([]byte, error) {
	info, err := fs.Stat(from, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &fault.Error{File: path, Cause: "there is no such file", Fix: "Check the name and the folder"}
	case err == nil && info.IsDir():
		return nil, &fault.Error{File: path, Cause: "this is a folder", Fix: "Name a file"}
	case err == nil && info.Size() > textfile.MaxBytes:
		return nil, &fault.Error{File: path, Cause: "the file is over the limit of 50 MB",
			Fix: "Keep only the rows and columns that you need"}
	}
	data, err := fs.ReadFile(from, path)
	if err != nil {
		cause := cmp.Or(errors.Unwrap(err), err)
		return nil, &fault.Error{File: path, Cause: "the file cannot be read: " + cause.Error(), Fix: "Check its permissions"}
	}
	return data, nil
}
