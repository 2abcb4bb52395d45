package sheets

import (
	"echino/internal/core/adaptive"
	"echino/internal/core/maine"
	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Template returns tables to start from: a real stock, and a page on how to
// replace it with one's own.
func Template() []textfile.File {
	s, err := maine.Stock("zone1a")
	if err != nil {
		panic(err) // it is built in
	}
	// Only what a new user must change is filled in, so that none of Maine's lingers.
	s.Name, s.Notes, s.Outlook = "Example: Maine green sea urchin", nil, stock.Outlook{}
	s.SetModel(adaptive.Choice{Model: adaptive.Adaptive})
	for _, name := range []stock.Parameter{stock.LnR0, stock.Rho, stock.Eps} {
		delete(s.Priors, name)
	}
	return append([]textfile.File{{Name: "readme.csv", Data: table.CSV(readme)}}, Write(s)...)
}

var readme = [][]string{
	{"table", "what to put in it"},
	{"(all)", "Replace the example with your own stock. Only settings and fishery are needed: delete any other that you have no data for."},
	{"settings", "The size classes, weight at size and growth. Each row says what it means. Most may stay blank."},
	{"settings", "The model is adaptive: mortality and catchability may drift. Write classic for one that holds them constant."},
	{"fishery", "A row for every year, with landings of 0 for a closed one. Leave a cell blank where there is no index or limit."},
	{"fishery", "For more indices add columns such as survey, cpue_north or survey_dive. For yearly CVs add, say, survey_dive_cv."},
	{"fishery", "A survey may have one more row, with blank landings, for the year after the last."},
	{"fishery", "tolerance is the share of animals outside the size limits that is kept, from 0 to 1."},
	{"sizes", "Sizes in the catch: a row a year, and a column for each size (a midpoint, or a range such as 40 to 45)."},
	{"sizes", "Or use three columns: year, size and count. Without count, each row is one animal."},
	{"sizes", "effective_n is the weight of a year's sample. If blank, it is the square root of the number measured."},
	{"survey_sizes", "Optional: add a table of this name, laid out like sizes."},
	{"growth", "Optional, in place of linf and k: a square matrix labelled with the classes' midpoints. Each row is a starting size and sums to 1."},
	{"priors", "What you believe before seeing the data. M matters most. Those here are for Maine's urchins: change them or delete their rows."},
	{"priors", "The distributions are uniform, normal, lognormal (centre is the median, spread the SD of the log), cauchy and fixed."},
	{"priors",
		"Add a row such as q[survey] for the catchability of an index, or U0 for the exploitation rate before the first year."},
	{"priors", "The adaptive model also has sigmaM, sigmaQ, sigmaR, steepness, extraSD, power and theta. " +
		"Their defaults suit most stocks."},
	{"(example)", maine.Credit},
}
