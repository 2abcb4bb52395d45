// Package format reads a stock from whatever holds one: tables, a .dat file,
// GMACS's files or a saved project. docs/formats.md describes them.
package format

import (
	"context"
	"path"
	"slices"
	"strings"

	"echino/internal/core/format/bundle"
	"echino/internal/core/format/dat"
	"echino/internal/core/format/gmacs"
	"echino/internal/core/format/sheets"
	"echino/internal/core/project"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/textfile"
)

// Loaded is a stock, and how it was read.
type Loaded struct {
	*sheets.Result
	// Project is set if the stock came from a project file. Only such a stock
	// may be unfinished: see Project.Problem.
	Project *project.Project
}

// Open unpacks zips and workbooks for Read. Only workbooks use the runner.
func Open(ctx context.Context, runner job.Runner, files []textfile.File) ([]textfile.File, error) {
	return bundle.Open(ctx, runner, files)
}

// Read returns the stock in some opened files. With an error about a classic stock's tables
// comes a Loaded that has no Stock, and says how far the reading got.
func Read(files []textfile.File, o sheets.Options) (*Loaded, error) {
	if slices.ContainsFunc(files, gmacs.Is) {
		return readGMACS(files)
	}
	i := slices.IndexFunc(files, func(f textfile.File) bool { return project.Sniff(f.Data) || IsDat(f) })
	if i < 0 {
		result, err := readTables(files, o)
		if result == nil {
			return nil, err
		}
		return &Loaded{Result: result}, err
	}
	f := files[i]
	for j, other := range files {
		if j != i && sheets.Named(other) != sheets.Unused {
			return nil, &fault.Error{File: f.Name, Cause: "this file holds a whole stock, but it came with " + other.Name,
				Fix: "Use either this file by itself, or only tables"}
		}
	}
	if !project.Sniff(f.Data) {
		s, err := dat.Read(f.Name, f.Data)
		if err != nil {
			return nil, err
		}
		s.Notes = append(s.Notes, sheets.Doubts(s)...)
		return &Loaded{Result: &sheets.Result{Stock: s, Whole: true, Notes: s.Notes}}, nil
	}
	p, err := project.Decode(f.Data)
	if err != nil {
		return nil, fault.In(f.Name, err)
	}
	return &Loaded{Result: &sheets.Result{Stock: p.Stock, Whole: true}, Project: p}, nil
}

// readGMACS ignores the other files that lie among GMACS's, unless they are a stock's
// tables, which may have been exported there and then changed.
func readGMACS(files []textfile.File) (*Loaded, error) {
	s, err := gmacs.Read(files)
	if err != nil {
		return nil, err
	}
	result := &sheets.Result{Stock: s, Whole: true, Notes: s.Notes}
	used := gmacs.Uses(files[slices.IndexFunc(files, func(f textfile.File) bool { return gmacs.IsStarter(f.Name) })])
	for _, f := range files {
		if bundle.IsSettings(f.Name) {
			return nil, &fault.Error{File: f.Name, Cause: "this is one of a stock's tables, but it came with GMACS's files",
				Fix: "Keep the two apart, or name gmacs.dat itself"}
		}
		if !used(f.Name) {
			result.Tables = append(result.Tables, sheets.Table{File: f.Name, Kind: sheets.Unused})
		}
	}
	return &Loaded{Result: result}, nil
}

// IsDat reports whether Read takes a file for a whole stock in the report's
// format. It goes by the ending, unless the name is a table's, as in sizes.dat. A
// .dat file that was renamed or pasted shows itself by the names in its comments.
func IsDat(f textfile.File) bool {
	if strings.EqualFold(path.Ext(f.Name), ".dat") {
		return !slices.Contains(sheets.Kinds, sheets.Kind(strings.ToLower(f.Stem()))) && !gmacs.Is(f)
	}
	head, _ := textfile.Decode(f.Name, f.Data[:min(len(f.Data), 2000)])
	return strings.Contains(head, "likeswitch") && strings.Contains(head, "priorswitch")
}
