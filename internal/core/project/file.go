package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/textfile"
)

const (
	// Extension ends the name of a project file.
	Extension = ".echino.json"
	// Version is the newest version of the format. See Project.Version.
	Version = 3
	// MaxKept is the most runs that a project keeps for comparison.
	MaxKept = 20

	formatName  = "echino-project"
	maxSections = 100
	saveAgain   = "Save the project again from Echino, or use an earlier copy"
)

// header comes first in the file, and is the same in every version.
type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// Version is the oldest version of the format that holds the project's stock and those of its runs.
func (p *Project) Version() int {
	version := p.Stock.Version()
	for _, run := range p.runs() {
		version = max(version, run.Stock.Version())
	}
	return version
}

func (p *Project) runs() []Run {
	if p.Fit == nil {
		return p.Kept
	}
	return append(slices.Clip(p.Kept), *p.Fit)
}

// Encode returns the project's file. The default seed and settings are spelled
// out, so that the file means the same if the defaults ever change.
func Encode(p *Project) ([]byte, error) {
	c := *p
	c.Settings = c.Settings.For(p.Stock)
	data, err := json.Marshal(struct {
		header
		*Project
	}{header{formatName, p.Version()}, &c})
	if err != nil {
		return nil, fmt.Errorf("writing the project: %w", err)
	}
	if len(data) >= textfile.MaxBytes {
		return nil, fault.New("", "Drop some of the kept runs, or fit with fewer draws",
			"the project would take %d MB, and a project file holds at most %d", len(data)>>20, textfile.MaxBytes>>20)
	}
	return append(data, '\n'), nil
}

// Sniff reports whether data is meant to be a project file, sound or not.
func Sniff(data []byte) bool {
	start := bytes.ReplaceAll(data[:min(len(data), 256)], []byte{0}, nil) // UTF-16 too
	start = bytes.TrimLeft(start, "\ufeff\xff\xfe \t\r\n")
	return bytes.HasPrefix(start, []byte("{"))
}

// Decode reads a project file. The stock in it is safe to show and edit, but
// need not be valid: see Project.Problem.
func Decode(data []byte) (*Project, error) {
	text, err := textfile.Decode("", data)
	if err != nil {
		return nil, err
	}
	data = []byte(text)
	var h header
	if err := json.Unmarshal(data, &h); err != nil {
		return nil, damaged(err)
	}
	switch {
	case h.Format != formatName || h.Version < 1:
		return nil, fault.New("", "Choose a file saved by Echino, whose name ends in "+Extension, "this is not an Echino project")
	case h.Version > Version:
		return nil, fault.New("", "Open it with the newest Echino; in a browser, reload the page while online",
			"the project was saved by a newer Echino, in version %d of the format, and this one reads up to version %d", h.Version, Version)
	}
	p := new(Project)
	if err := json.Unmarshal(data, p); err != nil {
		return nil, damaged(err)
	}
	if err := p.Check(); err != nil {
		return nil, err
	}
	return p, nil
}

func damaged(err error) error {
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fault.New(e.Field, saveAgain, "the project is damaged: a JSON %.40s does not belong here", e.Value)
	}
	place := ""
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		place = fmt.Sprintf("byte %d", e.Offset)
	}
	return fault.New(place, saveAgain, "the project is damaged or cut short")
}

// Check returns an error if the project is beyond the limits or has a shape
// that no editing could have given it.
func (p *Project) Check() error {
	if len(p.Kept) > MaxKept || len(p.Sections) > maxSections {
		return fault.New("", saveAgain, "the project has %d kept runs and %d sections, and may have %d and %d",
			len(p.Kept), len(p.Sections), MaxKept, maxSections)
	}
	if cause := misshapen(p.Stock); cause != "" {
		return fault.New("stock", saveAgain, "the project is damaged: %s", cause)
	}
	for _, run := range p.runs() {
		if run.Stock == nil || run.Stock.ValidateFitted() != nil {
			return fault.New("results", saveAgain, "the project is damaged: a run lacks the stock that it was fitted to")
		}
	}
	return nil
}

// misshapen says what keeps a stock from being laid out as tables, or "".
func misshapen(s *stock.Stock) string {
	switch {
	case s == nil:
		return "it holds no stock"
	case s.General != nil: // which is always valid, since its unfinished tables are drafts
		if e, ok := errors.AsType[*fault.Error](s.Validate()); ok {
			return e.Place + ": " + e.Cause
		}
		return ""
	case s.Classes.Count < 2 || s.Classes.Count > stock.MaxClasses || !(s.Classes.Width > 0):
		return fmt.Sprintf("it needs from 2 to %d size classes, of some width", stock.MaxClasses)
	case len(s.Seasons) < 1 || len(s.Seasons) > stock.MaxYears || s.FirstYear < 0 || s.FirstYear > 9000:
		return fmt.Sprintf("it needs from 1 to %d calendar years", stock.MaxYears)
	case len(s.Indices) > stock.MaxIndices:
		return fmt.Sprintf("it has more than %d indices", stock.MaxIndices)
	}
	n := s.Classes.Count
	if m := s.Growth.Matrix; m != nil && (len(m) != n || slices.ContainsFunc(m, func(row []float64) bool { return len(row) != n })) {
		return "the growth matrix does not match the size classes"
	}
	for _, z := range []stock.Sizes{s.CatchSizes, s.SurveySizes} {
		if len(z.Samples) > stock.MaxYears || len(z.Bins) > n ||
			slices.ContainsFunc(z.Bins, func(k int) bool { return k < 0 || k >= n }) ||
			slices.ContainsFunc(z.Samples, func(y stock.SizeSample) bool { return len(y.Counts) != len(z.Bins) }) {
			return "a size table does not match the size classes"
		}
	}
	return ""
}
