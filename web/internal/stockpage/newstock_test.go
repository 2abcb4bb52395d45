package stockpage

import (
	"fmt"
	"testing"

	"echino/internal/core/stock"
	"echino/internal/ui"
	"echino/internal/ui/uitest"
)

// largeAnimals are the tables of a stock whose animals are twice the size of the urchin.
func largeAnimals() []ui.File {
	sizes := "year,length_mm,count\n"
	for size := 120; size <= 180; size += 5 {
		sizes += fmt.Sprintf("2001,%d,%d\n", size, 40-max(size-150, 150-size))
	}
	return []ui.File{
		{Name: "catch_t.csv", Data: []byte("year,block1,block2,block3\n2000,100,7,1\n2001,120,8,1\n")},
		{Name: "sizes.csv", Data: []byte(sizes)},
	}
}

func TestRawTablesStartAStockThroughAForm(t *testing.T) {
	u := visit(t, uitest.NewHost())
	u.drop(largeAnimals()...)
	u.Expect("seem to be another stock’s", "Which column of catch_t.csv")
	u.Choose("import-answer", "block2")
	u.Expect("Still needed: weight at size, growth, natural mortality.")
	for key, text := range map[string]string{"name": "<b>Reef", "weight_a": "0.0002", "weight_b": "3", "linf": "190", "k": "0.2", "m": "lots"} {
		u.Type("new-"+key, text)
	}

	u = u.reload()
	u.Expect(`m: "lots" is not a number`)
	u.Click("import-forget")
	u.Choose("import-answer", "block1")
	u.Type("new-m", "0.25")
	u.Click("import-continue")
	u.Expect(`"block1" as the landings`, `Left out: "block2", "block3"`, "weighs")
	u.Click("Use as a new stock")
	s := u.ws.Stock()
	if s.Name != "<b>Reef" || s.Seasons[1] != (stock.Season{Landings: 120}) || s.Indices != nil || s.Priors[stock.M].Centre != 0.25 {
		t.Errorf("the stock is %+v", s)
	}
	u.reload().Expect("How the last import was read", `"length_mm" as the sizes`)
}

func TestAnotherStocksSizesCannotBeForcedOnTheOpenOne(t *testing.T) {
	u := visit(t, uitest.NewHost())
	u.drop(largeAnimals()[1])
	u.Expect("there is no fishery table")
	u.Click("Add to this stock")
	u.Choose("import-answer", "Midpoints")
	u.Expect("seem to be another stock’s", "100% of the animals lie outside", "Nothing has been changed")
}

func TestAnyNumberOfPastedSeasonsAreAppended(t *testing.T) {
	u := visit(t, uitest.NewHost())
	text := "year\tlandings\tcpue\n"
	for year := 2002; year <= 2021; year++ {
		text += fmt.Sprintf("%d\t900\t100\n", year)
	}
	u.paste("stock-paste", text)
	u.Click("Update the stock")
	if s := u.ws.Stock(); s.FirstYear != 1987 || s.LastYear() != 2021 || s.LastSeason().MinSize == 0 || u.ws.Problem() != nil {
		t.Errorf("the seasons are %v, with the problem %v", s.Seasons, u.ws.Problem())
	}
}
