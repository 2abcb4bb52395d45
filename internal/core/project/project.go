// Package project is the file in which a scientist keeps a piece of work: a
// stock, the settings and seed of its fit, the results, and whatever the other
// pages store. docs/projects.md describes the format.
package project

import (
	"encoding/json"

	"echino/internal/core/fit"
	"echino/internal/core/stock"
)

// Project is one stock and the work done on it.
type Project struct {
	// Stock is never nil. It may be unfinished: call Problem before fitting it.
	Stock    *stock.Stock `json:"stock"`
	Settings fit.Settings `json:"settings"`
	// ReportPreset asks for the stock to be fitted under the Maine report's preset.
	ReportPreset bool `json:"reportPreset,omitempty"`
	// Drafts are the cells whose text has not gone into the stock, by cell name. Those
	// of a general stock are whole tables, as CSV.
	Drafts map[string]Draft `json:"drafts,omitempty"`
	// Fit is the latest run, which may be of an earlier state of the stock.
	Fit *Run `json:"fit,omitempty"`
	// Kept are the runs put aside for comparison.
	Kept []Run `json:"kept,omitempty"`
	// Sections belong to the pages that name them, and are carried unread.
	Sections map[string]json.RawMessage `json:"sections,omitempty"`
}

// Model is the stock as it is to be fitted.
func (p *Project) Model() *stock.Stock {
	if p.ReportPreset && p.Stock.General == nil {
		return p.Stock.WithReportPreset()
	}
	return p.Stock
}

// Run is a finished fit, with the inputs that gave it.
type Run struct {
	Name     string       `json:"name,omitempty"`
	Stock    *stock.Stock `json:"stock"`
	Settings fit.Settings `json:"settings"`
	// ModeOnly says that the Result, of a general stock, has no draws.
	ModeOnly bool `json:"modeOnly,omitempty"`
	// Result is a fit.Saved, left encoded until someone looks at it.
	Result json.RawMessage `json:"result"`
}

// Draft is text in a cell that cannot be used as it stands, and the reason.
type Draft struct {
	Text  string `json:"text"`
	Place string `json:"place"`
	Cause string `json:"cause"`
	Fix   string `json:"fix"`
}
