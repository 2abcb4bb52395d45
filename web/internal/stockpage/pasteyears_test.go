package stockpage

import (
	"fmt"
	"strings"
	"testing"

	"echino/internal/core/stock"
	"echino/internal/ui/uitest"
)

// seasonRows has a row of year, landings and CPUE for each year.
func seasonRows(first, last int) (text string) {
	for year := first; year <= last; year++ {
		text += fmt.Sprintf("%d\t%d\t9\n", year, year-2000)
	}
	return text
}

func TestNewSeasonsAreAppendedWhereverTheCaretIs(t *testing.T) {
	for _, caret := range []string{"fishery-2019-landings", "fishery-2020-index1", "fishery-2021-tolerance"} {
		for _, text := range []string{
			seasonRows(2022, 2050),
			seasonRows(2030, 2050) + seasonRows(2022, 2029),
			"2021-22\t70\t11\n" + seasonRows(2022, 2050),
		} {
			u := editing(t, "Fishery")
			u.paste(caret, text)
			u.expectStock(func(s *stock.Stock) {
				for year := 2022; year <= 2050; year++ {
					s.Seasons = append(s.Seasons, stock.Season{Landings: float64(year - 2000), Limits: stock.Limits{MinSize: 50}})
					s.Indices[0].Points = append(s.Indices[0].Points, stock.IndexPoint{Year: year, Value: 9})
				}
			})
			u.Expect("Added 29 years, up to 2050", "Ready to fit")
		}
	}
}

func TestSeasonsThatDoNotFollowOnAreRefused(t *testing.T) {
	u := editing(t, "Fishery")
	for text, want := range map[string]string{
		seasonRows(2023, 2023):                          "2022 is missing",
		seasonRows(2060, 2062):                          "2022 is missing",
		seasonRows(2022, 2022) + seasonRows(2024, 2024): "2023 is missing",
		strings.Repeat(seasonRows(2022, 2022), 2):       "2022 twice",
		seasonRows(2017, 2022):                          "starts in 2019",
		seasonRows(2022, 2219):                          "at most 200 years",
	} {
		u.paste("fishery-2020-index1", text)
		u.Expect("Nothing was pasted", want)
		u.expectStock(unchanged)
	}
	u.paste("fishery-2019-landings", "2500\t14\n2100\t\n") // landings, which are no years
	u.expectStock(func(s *stock.Stock) { s.Seasons[0].Landings, s.Seasons[1].Landings = 2500, 2100 })
}

func TestNewYearsOfSizesFindTheirRows(t *testing.T) {
	u := editing(t, "Sizes")
	for text, want := range map[string]string{
		"2022\t1\t2\t3\t4": "First add its season",
		"2020\t1\t2":       "there are 4 sizes",
	} {
		u.paste("sizes-2021-3", text)
		u.Expect("Nothing was pasted", want)
		u.expectStock(unchanged)
	}
	u.paste("sizes-2021-3", "2020\t1\t2\t3\t3")
	u.paste("sizes-2021-n", "2019\t50\t5\t6\t7\t8")
	u.expectStock(func(s *stock.Stock) {
		s.CatchSizes.Samples = append([]stock.SizeSample{
			{Year: 2019, EffectiveN: 50, Counts: []float64{5, 6, 7, 8}},
			{Year: 2020, EffectiveN: 3, Counts: []float64{1, 2, 3, 3}},
		}, s.CatchSizes.Samples...)
	})
}

func TestEightSeasonsPastedOntoZone1ALeaveItReadyToFit(t *testing.T) {
	u := visit(t, uitest.NewHost())
	u.Click("Fishery")
	last := u.ws.Stock().LastYear()
	u.paste("fishery-1995-landings", seasonRows(last+1, last+8))
	if u.ws.Stock().LastYear() != last+8 || u.ws.Problem() != nil {
		t.Errorf("the stock ends in %d, with the problem %v", u.ws.Stock().LastYear(), u.ws.Problem())
	}
}
