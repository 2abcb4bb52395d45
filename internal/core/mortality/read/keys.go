package read

import (
	"math"
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/table"
)

// key names one survey.
type key struct {
	area, site string
	year       float64
}

// placesOf returns each row's survey, as yet with no year. It uses an area and a site if like has them.
func (known spellings) placesOf(s, like Source, reading *columns.Reading) ([]key, error) {
	areas, err := known.names(s, like, Area, "All sites", reading)
	if err != nil {
		return nil, err
	}
	sites, err := known.names(s, like, Site, "1", reading)
	keys := make([]key, len(sites))
	for row := range keys {
		keys[row] = key{area: areas[row], site: sites[row]}
	}
	return keys, err
}

func (known spellings) names(s, like Source, f table.Field, otherwise string, r *columns.Reading) ([]string, error) {
	all := slices.Repeat([]string{otherwise}, len(s.Rows))
	c, err := like.optional(f)
	if err != nil || !c.Found() {
		return all, err
	}
	c, err = s.required(f)
	if err != nil {
		return nil, err
	}
	r.Add(f.Label, c)
	for row := range all {
		all[row] = known.of(c.Text(row))
		if all[row] == "" {
			return nil, c.Fault(row, "Fill it in on every row", "%s is blank", f.Label)
		}
	}
	return all, nil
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
