package sheets

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
	"echino/internal/table"
	"echino/internal/textfile"
)

// Write returns a valid stock's tables as CSV files, which Read turns back into
// the same stock.
func Write(s *stock.Stock) []textfile.File {
	// Series with plain names are columns of the fishery table. Others need a table of their own.
	inline, apart := s.Indices, []stock.Index(nil)
	if !plainNames(s.Indices) {
		s = withDistinctNames(s)
		inline, apart = nil, s.Indices
	}
	var files []textfile.File
	add := func(kind Kind, rows [][]string) {
		if len(rows) > 1 {
			files = append(files, textfile.File{Name: string(kind) + ".csv", Data: table.CSV(rows)})
		}
	}
	add(Fishery, fisheryRows(s, inline))
	add(Indices, indexRows(apart))
	add(Sizes, sizeRows(s.Classes, s.CatchSizes))
	add(SurveySizes, sizeRows(s.Classes, s.SurveySizes))
	add(Growth, growthRows(s))
	add(Priors, priorRows(s))
	settings := func(checked bool) []textfile.File {
		return append([]textfile.File{{Name: string(Settings) + ".csv", Data: table.CSV(settingRows(s, inline, checked))}}, files...)
	}
	// What the user has accepted must not be questioned again.
	_, err := Read(settings(true), Options{})
	return settings(err == nil)
}

var plainName = regexp.MustCompile(`^(cpue|survey)(_[a-z0-9]{1,20}){0,3}$`)

func plainNames(indices []stock.Index) bool {
	seen := map[string]bool{}
	for _, index := range indices {
		name := index.Name
		if _, unit := table.SplitUnit(name); !plainName.MatchString(name) || unit != "" || indexKind(name) != index.Kind || seen[table.Key(name)] ||
			columns.Mentions(name, slices.Concat(errorWords, asideWords, []string{"log"})...) || index.SD == 0 && len(indices) > 1 {
			return false
		}
		seen[table.Key(name)] = true
	}
	return true
}

// blank writes a number, or nothing for zero.
func blank(x float64) string {
	if x == 0 {
		return ""
	}
	return table.Format(x)
}

func settingRows(s *stock.Stock, indices []stock.Index, checked bool) [][]string {
	rows := [][]string{{"setting", "value", "meaning"}}
	ofSeries := map[string]string{}
	inNumbers := slices.ContainsFunc(indices, func(x stock.Index) bool { return x.Numbers != "" })
	for _, index := range indices {
		ofSeries[seriesKey(index.Name, ofSD)] = blank(index.SD)
		if inNumbers {
			ofSeries[seriesKey(index.Name, ofNumbers)] = cmp.Or(string(index.Numbers), "no")
		}
	}
	for _, known := range settingList {
		value := ofSeries[known.key]
		switch {
		case known.at != nil:
			value = settingText(s, known)
		case known.key == "unit_checks" && !checked:
			value = "no"
		case known.key == "note":
			for _, note := range s.Notes {
				rows = append(rows, []string{known.key, note, ""})
			}
			continue
		}
		rows = append(rows, []string{known.key, value, known.meaning})
		for _, index := range indices {
			key := ""
			switch {
			case known.key == seriesKey(string(index.Kind), ofSD):
				key = seriesKey(index.Name, ofSD)
			case known.key == "survey_numbers" && inNumbers:
				key = seriesKey(index.Name, ofNumbers)
			}
			if key != "" && key != known.key {
				rows = append(rows, []string{key, ofSeries[key], "The same for " + index.Name + " alone"})
			}
		}
	}
	return rows
}

func settingText(s *stock.Stock, known setting) string {
	curve := slices.Contains([]string{"linf", "linf_se", "k", "k_se", "growth_correlation"}, known.key)
	if (curve || known.key == "growth_cv") && s.Growth.Matrix != nil {
		return ""
	}
	fromCV := s.Growth.CV > 0 && strings.HasSuffix(known.key, "_se")
	number := blank
	if known.always || curve && !fromCV {
		number = table.Format
	}
	switch value := known.at(s).(type) {
	case *string:
		return *value
	case *float64:
		return number(*value)
	case *int:
		return number(float64(*value))
	case *[]adaptive.Part:
		return adaptive.Join(*value)
	case *[]int:
		return strings.Trim(fmt.Sprint(*value), "[]")
	case *bool:
		if *value {
			return "yes"
		}
	}
	return "no"
}

func fisheryRows(s *stock.Stock, indices []stock.Index) [][]string {
	rows := [][]string{{"year", "landings", "min_size", "max_size", "tolerance"}}
	for t, y := range s.Seasons {
		minSize := blank(y.MinSize)
		if t > 0 && s.Seasons[t-1].MinSize > 0 { // a limit that was lifted is 0, since a blank would draw a note
			minSize = table.Format(y.MinSize)
		}
		rows = append(rows, []string{strconv.Itoa(s.FirstYear + t), table.Format(y.Landings), minSize, blank(y.MaxSize), blank(y.Tolerance)})
	}
	next := s.LastYear() + 1
	if slices.ContainsFunc(indices, func(x stock.Index) bool { return x.Reaches(next) }) {
		rows = append(rows, []string{strconv.Itoa(next), "", "", "", ""})
	}
	add := func(name string, points []stock.IndexPoint, value func(stock.IndexPoint) float64) {
		cells := map[int]string{0: name}
		for _, p := range points {
			cells[1+p.Year-s.FirstYear] = blank(value(p))
		}
		for i := range rows {
			rows[i] = append(rows[i], cells[i])
		}
	}
	for _, index := range indices {
		add(index.Name, index.Points, func(p stock.IndexPoint) float64 { return p.Value })
		if slices.ContainsFunc(index.Points, func(p stock.IndexPoint) bool { return p.CV > 0 }) {
			add(index.Name+"_cv", index.Points, func(p stock.IndexPoint) float64 { return p.CV })
		}
	}
	return rows
}

// withDistinctNames returns a copy in which each index has a name that a table can hold.
func withDistinctNames(s *stock.Stock) *stock.Stock {
	s = s.Clone()
	taken := map[string]bool{"": true}
	for i, index := range s.Indices {
		name := strings.Join(strings.Fields(index.Name), " ")
		for taken[name] {
			name = strings.TrimSpace(fmt.Sprintf("%s %s %d", name, index.Kind, i+1))
		}
		taken[name] = true
		s.Indices[i].Name = name
	}
	return s
}

func indexRows(indices []stock.Index) [][]string {
	rows := [][]string{{"year", "series", "kind", "value", "cv", "series_sd", "series_numbers"}}
	for _, index := range indices {
		for _, p := range index.Points {
			rows = append(rows, []string{
				strconv.Itoa(p.Year), index.Name, string(index.Kind), table.Format(p.Value),
				blank(p.CV), blank(index.SD), string(index.Numbers),
			})
		}
	}
	return rows
}

// sizeRows heads the bins with midpoints if each is one class, and otherwise with ranges.
func sizeRows(c stock.Classes, z stock.Sizes) [][]string {
	header := []string{"year", "effective_n"}
	for i, k := range z.Bins {
		switch last := len(z.Bins) - 1; {
		case z.Bins[last]-z.Bins[0] == last:
			header = append(header, size(c.Mid(k)))
		case i == last:
			header = append(header, size(c.Edge(k))+"+")
		default:
			header = append(header, size(c.Edge(k))+" to "+size(c.Edge(z.Bins[i+1])))
		}
	}
	rows := [][]string{header}
	for _, sample := range z.Samples {
		rows = append(rows, numbers([]string{strconv.Itoa(sample.Year), table.Format(sample.EffectiveN)}, sample.Counts))
	}
	return rows
}

func numbers(row []string, values []float64) []string {
	for _, x := range values {
		row = append(row, table.Format(x))
	}
	return row
}

func growthRows(s *stock.Stock) [][]string {
	rows := [][]string{{"from"}}
	for k, shares := range s.Growth.Matrix {
		mid := size(s.Classes.Mid(k))
		rows[0] = append(rows[0], mid)
		rows = append(rows, numbers([]string{mid}, shares))
	}
	return rows
}

func priorRows(s *stock.Stock) [][]string {
	rows := [][]string{{"parameter", "lower", "upper", "distribution", "centre", "spread", "start"}}
	for _, name := range slices.Concat(stock.Parameters, s.Catchabilities()) {
		p, given := s.Prior(name)
		i, ofIndex := name.Index()
		if !given || ofIndex && len(s.Indices[i].Points) == 0 { // an empty series is not read back
			continue
		}
		centre, start := blank(p.Centre), ""
		if p.Start != nil {
			start = table.Format(*p.Start)
		}
		if p.Distribution == stock.Normal || p.Distribution == stock.Fixed && start == "" {
			centre = table.Format(p.Centre)
		}
		rows = append(rows, []string{s.NameOf(name), table.Format(p.Lower), table.Format(p.Upper), string(p.Distribution),
			centre, blank(p.Spread), start})
	}
	return rows
}
