package cli

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/format/bundle"
	"echino/internal/core/format/sheets"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/table"
	"echino/internal/textfile"
)

// readTable reads a table that the user named: a text file, a workbook or zip with
// one table, or one of several by a path such as "book.xlsx/Sheet name".
func readTable(path string) (*table.Table, error) {
	file := fileOnPath(path)
	data, err := readFile(file)
	if err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		if file != path {
			return nil, &fault.Error{File: path, Cause: file + " is not a folder, a workbook or a zip", Fix: "Check the name"}
		}
		return table.Read(path, data)
	}
	inside, err := bundle.Open(context.Background(), job.Local(1), []textfile.File{{Name: file, Data: data}})
	if err != nil {
		return nil, err
	}
	chosen, err := chooseTable(path, inside)
	if err != nil {
		return nil, err
	}
	return table.Read(chosen.Name, chosen.Data)
}

// fileOnPath returns the part of a path that names a file, or all of it if none does.
func fileOnPath(path string) string {
	for end := len(path); end > 0; end = strings.LastIndexAny(path[:end], "/"+string(filepath.Separator)) {
		info, err := os.Stat(path[:end])
		if err == nil && !info.IsDir() {
			return path[:end]
		}
	}
	return path
}

// chooseTable returns the one table, of those in a workbook or zip, that a path leads to.
func chooseTable(path string, inside []textfile.File) (textfile.File, error) {
	exact := slices.IndexFunc(inside, func(f textfile.File) bool { return f.Name == path })
	if exact >= 0 {
		return inside[exact], nil
	}
	plain := func(name string) string {
		return strings.ToLower(strings.TrimSuffix(filepath.ToSlash(name), "/")) + "/"
	}
	var found, tables []textfile.File
	for _, f := range inside {
		if !strings.HasPrefix(plain(f.Name), plain(path)) {
			continue
		}
		found = append(found, f)
		if sheets.Named(f) != sheets.Unused {
			tables = append(tables, f)
		}
	}
	cause := "there is no such sheet or table"
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(tables) == 1: // beside a readme or notes
		return tables[0], nil
	case len(found) > 1:
		cause = fmt.Sprintf("it holds %d sheets or tables", len(found))
		inside = found
	}
	var paths []string
	for _, f := range inside {
		paths = append(paths, strconv.Quote(filepath.ToSlash(f.Name)))
	}
	return textfile.File{}, &fault.Error{File: path, Cause: cause, Fix: "Name one by its path: " + strings.Join(paths, ", ")}
}
