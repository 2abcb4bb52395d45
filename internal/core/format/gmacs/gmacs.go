// Package gmacs reads an assessment in GMACS's files, format 2.20.34, as a general
// stock. docs/gmacs.md says what is read and what is refused.
package gmacs

import (
	"errors"
	"strings"

	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/textfile"
)

// reader builds a stock as it goes through the files. Its scanner is the current file's.
type reader struct {
	*scanner
	starter starter
	// version is format 2.20.34, except in a trial of what else a file may be.
	version version
	g       *general.Stock
	notes   []string

	// What the data file says that the control file needs.
	tables []sizeTable
	// cvSeries has the number of each point's additional CV.
	cvSeries []int
	// zeroCVs has the place of each point's CV that is 0.
	zeroCVs map[int]spot

	// blocks has those of each block group, from group 1.
	blocks [][]block
	// lambdas has that of each of the stock's Sizes.
	lambdas []float64
	layout  layout
	// spots has the place of each parameter's value, by the parameter's name.
	spots map[string]spot
}

// Read returns the stock in gmacs.dat and the three files that it names. Other
// files are ignored, except gmacs.pin if starting values are asked for.
func Read(files []textfile.File) (*stock.Stock, error) {
	r, err := read(files)
	if err != nil {
		return nil, err
	}
	if r.starter.pinned {
		if err := r.startFromPin(files); err != nil {
			return nil, err
		}
	}
	r.startWithinBounds()
	return r.stock()
}

// ReadAt returns the stock with every parameter at its value in a .par or .pin file.
// Where an estimate is outside its bounds they are moved to hold it. They keep their
// width, so that a Uniform prior's term is as before.
func ReadAt(files []textfile.File, par textfile.File) (*stock.Stock, error) {
	r, err := read(files)
	if err != nil {
		return nil, err
	}
	if err := r.readValues(par); err != nil {
		return nil, err
	}
	for i := range r.g.Parameters {
		p := &r.g.Parameters[i]
		switch width := p.Upper - p.Lower; {
		case !p.Estimated():
		case p.Value < p.Lower:
			p.Lower, p.Upper = p.Value, p.Value+width
		case p.Value > p.Upper:
			p.Lower, p.Upper = p.Value-width, p.Value
		}
	}
	return r.stock()
}

// Layout says what each number of the assessment's .par files is, in order.
func Layout(files []textfile.File) ([]Place, error) {
	r, err := read(files)
	if err != nil {
		return nil, err
	}
	return r.places(), nil
}

func read(files []textfile.File) (*reader, error) {
	first, err := findStarter(files)
	if err != nil {
		return nil, err
	}
	start, err := readStarter(first)
	if err != nil {
		return nil, err
	}
	named, err := start.find(files)
	if err != nil {
		return nil, err
	}
	r := &reader{starter: start, g: &general.Stock{Conventions: general.GMACS()}, spots: map[string]spot{}}
	if err := r.readFile(named[0], (*reader).data, dataVersions()); err != nil {
		return nil, err
	}
	if err := r.readFile(named[1], (*reader).control, controlVersions()); err != nil {
		return nil, err
	}
	if err := r.readFile(named[2], (*reader).projection, nil); err != nil {
		return nil, err
	}
	return r, nil
}

// stock returns the stock, once it is found valid.
func (r *reader) stock() (*stock.Stock, error) {
	if err := r.g.Validate(); err != nil {
		return nil, r.locate(err)
	}
	unit, note := r.weightUnit()
	s := stock.NewGeneral(strings.ReplaceAll(r.starter.name, "_", " "), "mm", unit, r.g)
	s.Notes = r.notes
	if note != "" {
		s.Notes = append(s.Notes, note)
	}
	return s, nil
}

// locate moves a fault in a parameter to the line that the parameter came from.
func (r *reader) locate(err error) error {
	e, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	at, known := r.spots[strings.TrimPrefix(e.Place, "parameters, ")]
	if !known {
		return fault.In(r.starter.file, err)
	}
	return &fault.Error{File: at.file, Place: at.String(), Cause: e.Cause, Fix: e.Fix}
}
