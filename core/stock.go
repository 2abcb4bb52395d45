// Package core is Echino as a Go library. It loads a stock, fits the length-structured
// model to it, checks the fit and gives the risks of a catch.
//
// The same stock and seed give the same numbers as the echino command, on any number
// of cores. An error about the input names the place, the cause and the fix.
//
// Later releases may add fields to its structs, so write them with their keys.
package core

import (
	"io/fs"
	"slices"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/load"
)

// Stock is one population: its biology, its fishery, its data and its priors.
type Stock struct {
	stock *stock.Stock
	// settings are those of a saved project.
	settings fit.Settings
}

// Load reads a folder or zip of tables, a workbook, a .dat file, GMACS's files or a saved project.
// The stock's own settings and priors choose the form of the model.
func Load(files fs.FS, name string) (*Stock, error) {
	s, settings, err := load.FromFiles(files, name)
	if err != nil {
		return nil, err
	}
	return &Stock{s, settings}, nil
}

// BuiltIn returns one of Maine's urchin stocks: zone1, zone1a, zone2 or zone2a.
func BuiltIn(name string) (*Stock, error) {
	s, err := maine.Stock(name)
	if err != nil {
		return nil, err
	}
	return &Stock{stock: s}, nil
}

// Model is a form of the assessment model.
type Model string

// The models.
const (
	Classic  = Model(adaptive.Classic)  // M and catchability are constant
	Adaptive = Model(adaptive.Adaptive) // they drift, and errors are estimated
)

// WithModel returns the stock under a model, in place of its own and of any parts that it
// switches. A stock that names none has the Classic one.
func (s *Stock) WithModel(model Model) (*Stock, error) {
	under := s.stock.Clone()
	under.SetModel(adaptive.Choice{Model: adaptive.Model(model)})
	if err := under.Validate(); err != nil {
		return nil, err
	}
	return &Stock{under, s.settings}, nil
}

// Name is the stock's name.
func (s *Stock) Name() string { return s.stock.Name }

// Years returns the first and last with landings.
func (s *Stock) Years() (first, last int) { return s.stock.FirstYear, s.stock.LastYear() }

// Units returns that of sizes, such as "mm", and that of landings and biomass, such as "t".
func (s *Stock) Units() (size, weight string) { return s.stock.SizeUnit, s.stock.WeightUnit }

// Notes say what was assumed or changed in reading the stock.
func (s *Stock) Notes() []string { return slices.Clone(s.stock.Notes) }
