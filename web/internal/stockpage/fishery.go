package stockpage

import (
	"fmt"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"

	"echino/internal/core/stock"
	"echino/internal/ui"
	"echino/internal/words"
	"echino/web/internal/workspace"
)

var landingsRule = between(0, largest, "the landings, or 0 for a closed year")

// fisheryGrid has a row for each year. With cvs, every index has a column of
// CVs; without, only those that have any.
func fisheryGrid(s *stock.Stock, cvs bool) grid {
	t := grid{name: "fishery", caption: "Landings, indices and size limits", corner: "Year", startAtEnd: true}
	for i := range s.Seasons {
		t.rows = append(t.rows, plainLine(strconv.Itoa(s.FirstYear+i)))
	}
	var makers []func(row int) cell
	add := func(column line, maker func(row int) cell) {
		t.columns, makers = append(t.columns, column), append(makers, maker)
	}
	season := func(key, label string, r rule, at func(*stock.Season) *float64) {
		add(line{key, key, label}, func(row int) cell {
			return numberAt(s, r, func(s *stock.Stock) *float64 { return at(&s.Seasons[row]) })
		})
	}
	season("landings", "Landings ("+s.WeightUnit+")", landingsRule, func(y *stock.Season) *float64 { return &y.Landings })
	for i, index := range s.Indices {
		n := strconv.Itoa(i + 1)
		add(line{"index" + n, index.Label(), words.Clip(index.Label())}, func(row int) cell { return valueCell(s, i, s.FirstYear+row) })
		if cvs || hasCVs(index) {
			add(line{"cv" + n, "CV of " + index.Label(), "CV of " + words.Clip(index.Label())}, func(row int) cell {
				return cvCell(s, i, s.FirstYear+row)
			})
		}
	}
	season("min_size", "Minimum size ("+s.SizeUnit+")", zeroOrMore.orBlank(), func(y *stock.Season) *float64 { return &y.MinSize })
	season("max_size", "Maximum size ("+s.SizeUnit+")", zeroOrMore.orBlank(), func(y *stock.Season) *float64 { return &y.MaxSize })
	season("tolerance", "Share kept outside the limits", share.orBlank(), func(y *stock.Season) *float64 { return &y.Tolerance })
	t.at = func(row, column int) cell { return makers[column](row) }
	t.grow = func(s *stock.Stock, drafts workspace.Drafts) grid {
		addNextSeason(s, drafts)
		return fisheryGrid(s, cvs)
	}
	t.addYears = func(s *stock.Stock, drafts workspace.Drafts, years []int) (grid, error) {
		err := addSeasons(s, drafts, years)
		return fisheryGrid(s, cvs), err
	}
	t.startOf = func(values int) (int, error) { return landingsStart(values, len(t.columns)) }
	return t
}

// addNextSeason adds a year under last year's size limits. Its landings are left
// as a blank draft, so that they cannot pass for a closed year.
func addNextSeason(s *stock.Stock, drafts workspace.Drafts) {
	s.Seasons = append(s.Seasons, stock.Season{Limits: s.Seasons[len(s.Seasons)-1].Limits})
	if s.Outlook.Horizon != 0 {
		s.Outlook.Horizon++ // to look as far ahead as before
	}
	fisheryGrid(s, false).cell(len(s.Seasons)-1, 0).enter(s, drafts, "")
}

func addEarlierSeason(s *stock.Stock, drafts workspace.Drafts) {
	s.Seasons = slices.Insert(s.Seasons, 0, stock.Season{Limits: s.Seasons[0].Limits})
	s.FirstYear--
	fisheryGrid(s, false).cell(0, 0).enter(s, drafts, "")
}

// removeSeason removes the first or the last year, with all that was observed in it.
// The last takes with it any survey of the year after, which would be left too far ahead.
func removeSeason(s *stock.Stock, drafts workspace.Drafts, year int) {
	if year == s.FirstYear {
		s.Seasons, s.FirstYear = s.Seasons[1:], year+1
	} else {
		s.Seasons = s.Seasons[:len(s.Seasons)-1]
		s.Outlook.Horizon = max(0, s.Outlook.Horizon-1)
	}
	tooFar := s.LastYear() + 2
	for i := range s.Indices {
		s.Indices[i].Points = slices.DeleteFunc(s.Indices[i].Points,
			func(p stock.IndexPoint) bool { return p.Year == year || p.Year == tooFar })
	}
	for _, source := range sizeSources {
		source.removeYear(s, drafts, year)
		source.removeYear(s, drafts, tooFar)
	}
	s.Options.SelectivityBlocks = slices.DeleteFunc(s.Options.SelectivityBlocks, func(y int) bool { return y <= s.FirstYear || y > s.LastYear() })
	dropDrafts(drafts, fmt.Sprintf("fishery-%d-", year))
}

func (p *Page) fishery() grid { return fisheryGrid(p.ws.Stock(), p.showCVs) }

// nextSeasonButton adds a row for the coming year and puts the caret in it.
func (p *Page) nextSeasonButton(more ...g.Node) g.Node {
	s := p.ws.Stock()
	next := strconv.Itoa(s.LastYear() + 1)
	return ui.Button("Add the "+next+" season", func() {
		p.edit("adding "+next, addNextSeason)
		p.showTab(fisheryTab)
		p.focusCell(p.fishery(), len(s.Seasons), 0)
	}, ui.TestID("add-season"), ui.Disabled(len(s.Seasons) >= stock.MaxYears), g.Group(more))
}

func (p *Page) fisheryView() g.Node {
	s := p.ws.Stock()
	remove := func(id string, year int) g.Node {
		return ui.Button(fmt.Sprintf("Remove %d", year), func() {
			p.edit(fmt.Sprintf("removing %d", year), func(s *stock.Stock, d workspace.Drafts) { removeSeason(s, d, year) })
		}, ui.Quiet, ui.TestID(id))
	}
	earlier := ui.Button(fmt.Sprintf("Add %d", s.FirstYear-1), func() {
		p.edit("adding an earlier year", addEarlierSeason)
		p.focusCell(p.fishery(), 0, 0)
	}, ui.Quiet, ui.TestID("add-earlier-season"), ui.Disabled(len(s.Seasons) >= stock.MaxYears || s.FirstYear == 0))
	return g.Group{
		ui.Hint("Type over any cell, or paste a block from a spreadsheet: new seasons, with their years, go at the end. " +
			"A blank means none; landings of 0 are a closed year."),
		p.gridView(p.fishery()),
		ui.Row(p.nextSeasonButton(), earlier,
			g.If(len(s.Seasons) > 1, g.Group{remove("remove-first-season", s.FirstYear), remove("remove-last-season", s.LastYear())})),
		p.indicesView(),
	}
}
