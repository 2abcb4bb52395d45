package read

import (
	"math"
	"slices"
	"strings"

	"echino/internal/table"
)

// key names one survey.
type key struct {
	area, site string
	year       float64
}

// keysOf returns each row's survey. It uses an area and a site if like has them.
func (known spellings) keysOf(s, like Source) ([]key, error) {
	years, err := yearsOf(s)
	if err != nil {
		return nil, err
	}
	areas, err := known.names(s, like, Area, "All sites")
	if err != nil {
		return nil, err
	}
	sites, err := known.names(s, like, Site, "1")
	keys := make([]key, len(sites))
	for row := range keys {
		keys[row] = key{areas[row], sites[row], years[row]}
	}
	return keys, err
}

func (known spellings) names(s, like Source, f table.Field, otherwise string) ([]string, error) {
	all := slices.Repeat([]string{otherwise}, len(s.Rows))
	if c, err := like.optional(f); err != nil || !c.Found() {
		return all, err
	}
	c, err := s.Column(f, s.Chosen[f.Key])
	if err != nil {
		return nil, err
	}
	for row := range all {
		if all[row] = known.of(c.Text(row)); all[row] == "" {
			return nil, c.Fault(row, "Fill it in on every row", "%s is blank", f.Label)
		}
	}
	return all, nil
}

// yearsOf reads years, which may have fractions, or seasons or dates.
func yearsOf(s Source) ([]float64, error) {
	c, err := s.Column(Year, s.Chosen[Year.Key])
	if err != nil {
		return nil, err
	}
	years, err := c.Required()
	if err == nil && !slices.ContainsFunc(years, func(y float64) bool { return y > 3000 }) {
		return years, nil
	}
	years = make([]float64, len(s.Rows))
	if !c.IsDates() && err != nil {
		seasons, notSeasons := c.Years()
		if notSeasons != nil {
			return nil, err
		}
		for row, y := range seasons {
			years[row] = float64(y)
		}
		return years, nil
	}
	days, err := table.Dates(c)
	if err != nil {
		return nil, err
	}
	for row, day := range days[0] {
		if years[row] = 1970 + day/table.DaysInYear; math.IsNaN(day) {
			return nil, c.Fault(row, "Fill it in on every row", "the date is blank")
		}
	}
	return years, nil
}

// spellings holds the first way in which each area or site was written.
type spellings map[string]string

// of ignores case and spacing, and takes 1, 01 and 1.0 as one name.
func (known spellings) of(name string) string {
	name = strings.Join(strings.Fields(name), " ")
	plain := strings.ToLower(name)
	if x, ok := table.Number(name); ok && x == math.Trunc(x) && math.Abs(x) < 1e15 && !strings.Contains(plain, "e") {
		plain = table.Format(x)
	}
	if _, seen := known[plain]; !seen {
		known[plain] = name
	}
	return known[plain]
}
