package cli

import (
	"context"
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/format"
	"echino/internal/core/format/bundle"
	"echino/internal/core/format/generalsheets"
	"echino/internal/core/format/sheets"
	"echino/internal/core/generalise"
	"echino/internal/core/project"
	"echino/internal/core/simulate"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/textfile"
)

func init() {
	register(command{name: "export", args: "STOCK", summary: `Write a stock, "template" or "general-template" as tables, a workbook, a project or a link`, setup: func(flags *flag.FlagSet) func(*env, []string) error {
		out := flags.String("out", "", "`path` to write: a folder, or a file that ends in .zip, .xlsx or .json (a project)")
		force := flags.Bool("force", false, "replace what is already there")
		widen := flags.Bool("general", false,
			"write a single-fleet stock as a general one, to which fleets, sexes and seasons can be added")
		choice, links := modelChoiceFlags(flags), linkFlags(flags)
		asJSON := jsonFlag(flags)
		return func(e *env, args []string) error {
			arg, err := oneArg(args, "stock")
			if err != nil {
				return err
			}
			if *out == "" && !links.wanted() && !*asJSON {
				return fault.New("export", "Add --out with a folder, or a name that ends in .zip, .xlsx or .json", "there is nowhere to write")
			}
			p, files, err := e.exported(arg, *choice, *widen)
			if err != nil {
				return err
			}
			e.warn(p.Stock.Notes)
			if *out != "" {
				if err := checkFree(*out, *force); err != nil {
					return err
				}
				if err := writeTables(*out, p, files); err != nil {
					return err
				}
				e.note("Wrote %s", *out)
			}
			switch {
			case links.wanted():
				e.fits(p.Stock)
				return fault.In(arg, e.printLinks(p, links))
			case *asJSON:
				return e.json(p.Stock)
			}
			return nil
		}
	}})
}

// exported is loadExport, but may turn a classic stock into a general one.
func (e *env) exported(arg string, choice adaptive.Choice, widen bool) (*project.Project, []textfile.File, error) {
	p, files, err := e.loadExport(arg, choice)
	if err != nil || !widen {
		return p, files, err
	}
	p.Stock, err = generalise.Fit(e.ctx, e.runner, p.Stock)
	if err != nil {
		return nil, nil, fault.In(arg, err)
	}
	return p, format.Tables(p.Stock), nil
}

// loadExport returns what to export, as a project and as tables.
func (e *env) loadExport(arg string, choice adaptive.Choice) (*project.Project, []textfile.File, error) {
	if arg == "template" {
		files := sheets.Template()
		read, err := sheets.Read(files, sheets.Options{})
		if err != nil {
			return nil, nil, err
		}
		s := read.Stock
		s.OverrideModel(choice)
		return &project.Project{Stock: s}, append(files[:1], sheets.Write(s)...), nil // after the readme
	}
	if arg == "general-template" {
		example := simulate.Template()
		example.OverrideModel(choice)
		return &project.Project{Stock: example}, generalsheets.Template(example), nil
	}
	loaded, err := e.stock(arg)
	if err != nil {
		return nil, nil, err
	}
	s, settings := loaded.Stock, loaded.Settings
	s.OverrideModel(choice)
	return &project.Project{Stock: s, Settings: settings}, format.Tables(s), nil
}

// checkFree refuses to write over a file, or into a folder that holds anything.
func checkFree(path string, force bool) error {
	_, err := os.Stat(path)
	if entries, notFolder := os.ReadDir(path); force || errors.Is(err, fs.ErrNotExist) || notFolder == nil && len(entries) == 0 {
		return nil
	}
	return &fault.Error{File: path, Cause: "this already exists", Fix: "Choose another name, or add --force to replace it"}
}

// writeStock saves a stock in the form that the ending of path names.
func writeStock(path string, s *stock.Stock) error {
	return writeTables(path, &project.Project{Stock: s}, format.Tables(s))
}

func writeTables(path string, p *project.Project, files []textfile.File) (err error) {
	var data []byte
	switch ending := strings.ToLower(filepath.Ext(path)); ending {
	case ".zip":
		data = bundle.Zip(files)
	case ".xlsx":
		data, err = bundle.Workbook(context.Background(), job.Local(1), files)
	case ".json":
		data, err = project.Encode(p)
	case ".csv", ".dat", ".xls", ".ods":
		return &fault.Error{File: path, Cause: "a stock cannot be written as one " + ending + " file", Fix: "Name a folder, or a file that ends in .zip, .xlsx or .json"}
	default:
		return unwritable(path, writeFolder(path, files))
	}
	if err != nil {
		return err
	}
	return unwritable(path, os.WriteFile(path, data, 0o644))
}

// writeFolder also removes the tables of an earlier stock, which would be read as part of this one.
func writeFolder(path string, files []textfile.File) error {
	var stale []string
	for _, kind := range sheets.Kinds {
		stale = append(stale, string(kind))
	}
	// Beside a classic stock, files with the names of general tables are the user's own.
	earlier, _ := os.ReadFile(filepath.Join(path, "settings.csv"))
	if generalsheets.Declared(append([]textfile.File{{Data: earlier}}, files...)) {
		stale = append(stale, generalsheets.Names()...)
	}
	err := os.MkdirAll(path, 0o755)
	for _, f := range files {
		if err == nil {
			err = os.WriteFile(filepath.Join(path, f.Name), f.Data, 0o644)
		}
	}
	for _, table := range stale {
		name := table + ".csv"
		if err == nil && !slices.ContainsFunc(files, func(f textfile.File) bool { return f.Name == name }) {
			if err = os.Remove(filepath.Join(path, name)); errors.Is(err, fs.ErrNotExist) {
				err = nil
			}
		}
	}
	return err
}

func unwritable(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return &fault.Error{File: path, Cause: "it cannot be written: " + e.Err.Error(), Fix: "Check the folder and its permissions"}
	}
	return err
}
