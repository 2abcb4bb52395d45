package stockpage

import (
	"fmt"
	"slices"
	"strconv"

	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

// A block with years down its side, some of them new to a grid, goes to the rows of
// those years, wherever the caret is.

// sideYears returns a block's first column if that holds years, and otherwise nil.
// Landings may look like years, so they must lie near the stock's own or be a run of three or more.
func sideYears(s *stock.Stock, block [][]string) (years []int) {
	for _, texts := range block {
		year, ok := table.Year(texts[0])
		if !ok || len(texts) < 2 {
			return nil
		}
		years = append(years, year)
	}
	first, last := slices.Min(years), slices.Max(years)
	near := first >= s.FirstYear && last <= s.LastYear()+len(years)+10
	run := len(years) >= 3 && last-first == len(years)-1 && first > s.FirstYear-stock.MaxYears
	if !near && !run {
		return nil
	}
	return years
}

// rowOf returns the row of a year, or −1.
func (t grid) rowOf(year int) int { return slices.Index(t.rows, plainLine(strconv.Itoa(year))) }

// newYears returns those that the grid has no row for, in order.
func (t grid) newYears(years []int) []int {
	return slices.DeleteFunc(slices.Sorted(slices.Values(years)), func(year int) bool { return t.rowOf(year) >= 0 })
}

// takesByYear reports whether some values beside years are such a block. One that starts at the
// caret's own year, and fits to the right of it in a grid that grows, is meant for those columns.
func (t grid) takesByYear(years []int, row, column, values int) bool {
	if t.addYears == nil || len(t.newYears(years)) == 0 {
		return false
	}
	aimed := t.grow != nil && t.rowOf(years[0]) == row && column > 0 && column+values <= len(t.columns)
	return !aimed
}

// fillYears is fill for such a block.
func (t grid) fillYears(s *stock.Stock, drafts workspace.Drafts, years []int, block [][]string) (note string, err error) {
	for i, year := range years {
		if slices.Contains(years[:i], year) {
			return "", fault.New("", "Give each year one row", "the copied cells have %d twice", year)
		}
	}
	added := t.newYears(years)
	t, err = t.addYears(s, drafts, added)
	if err != nil {
		return "", err
	}
	cells := 0
	for i, texts := range block {
		values := texts[1:]
		column, err := t.startOf(len(values))
		if err == nil {
			err = t.fillRow(s, drafts, t.rowOf(years[i]), column, values)
		}
		if err != nil {
			return "", err
		}
		cells += len(values)
	}
	return fmt.Sprintf("Added %s, up to %d, and pasted %s cells in the rows of their years.",
		words.Count(len(added), "year"), slices.Max(added), numfmt.Int(cells)), nil
}

// addSeasons adds years, in order, that must follow on from the stock's last.
func addSeasons(s *stock.Stock, drafts workspace.Drafts, years []int) error {
	for _, year := range years {
		switch next := s.LastYear() + 1; {
		case year < s.FirstYear:
			return fault.New("", "Add the earlier years first, or copy the headings too",
				"the copied cells have %d, and the stock starts in %d", year, s.FirstYear)
		case year > next:
			return fault.New("", "Give every year a row, with landings of 0 if it was closed",
				"the copied cells have %d, but %d is missing", year, next)
		case len(s.Seasons) == stock.MaxYears:
			return fault.New("", "Remove some early years first", "a stock has at most %d years", stock.MaxYears)
		}
		addNextSeason(s, drafts)
	}
	return nil
}

// addSamples adds an empty sample for each of some years, which the fishery must have reached.
func (source sizeSource) addSamples(s *stock.Stock, years []int) error {
	for _, year := range years {
		if year < s.FirstYear || year > s.LastYear()+source.ahead {
			return fault.New("", "First add its season under Fishery",
				"the copied cells have %d, and the landings run from %d to %d", year, s.FirstYear, s.LastYear())
		}
		source.addYear(s, year)
	}
	return nil
}

// landingsStart is the column at which the pasted values of a season start.
func landingsStart(values, columns int) (int, error) {
	if values > columns {
		return 0, fault.New("", "Copy the headings too",
			"the copied cells have %d columns after the year, and there is room for %d", values, columns)
	}
	return 0, nil
}

// countsStart is the column at which some pasted values start: a count for every bin,
// with or without the effective sample size before them.
func countsStart(values, bins int) (int, error) {
	if values != bins && values != bins+1 {
		return 0, fault.New("", "Give a count for each size, or copy the headings too",
			"the copied cells have %d columns after the year, and there are %d sizes", values, bins)
	}
	return bins + 1 - values, nil
}
