package columns

import (
	"regexp"
	"slices"
	"strings"

	"echino/internal/table"
)

// Years reads a column of years, seasons or dates, and says whether any was a date.
// A date, which may be just a month or a quarter, counts in its calendar year.
func Years(c table.Column) (years []int, dated bool, err error) {
	const fix = "Write a year as 2001, a season as 2001-02 or a date as 2001-03-15"
	years = make([]int, c.Len())
	known := map[string]int{}
	var doubtful []int // the first row of each cell such as 2001-03 or 2001.5
	for row := range years {
		cell := c.Text(row)
		year, ok := known[cell]
		if !ok {
			year, ok = table.Year(cell)
		}
		if !ok {
			dated = true
			year, ok = table.DateYear(cell)
			if slip.MatchString(cell) {
				doubtful = append(doubtful, row)
			}
		}
		switch {
		case ok:
			years[row], known[cell] = year, year
		case table.Missing(cell):
			return nil, false, c.Fault(row, "Give every row its year", "the year is missing")
		default:
			return nil, false, c.Fault(row, fix, "%.40q is not a year, a season or a date", cell)
		}
	}
	if doubtful != nil && 2*len(doubtful) < plainYears(known) {
		return nil, false, c.Fault(doubtful[0], fix, "%.40q is not a year or a season, as most rows are", c.Text(doubtful[0]))
	}
	return years, dated, nil
}

// slip matches a month or a fraction of a year that may as well be a mistyped season or year.
var slip = regexp.MustCompile(`^\d{4}\D\d+$`)

// plainYears counts the cells that are years or seasons.
func plainYears(cells map[string]int) (n int) {
	for cell := range cells {
		if _, ok := table.Year(cell); ok {
			n++
		}
	}
	return n
}

// Words that may stand beside the year in the heading of its counts.
var (
	// remarkWords leave the column that of the whole year.
	remarkWords = []string{
		"n", "no", "num", "number", "numbers", "count", "counts", "freq", "frequency", "year", "yr", "fy", "season",
		"prelim", "preliminary", "prov", "provisional", "est", "estimated", "final", "revised", "partial",
	}
	// shareWords make it that of some of the year's animals.
	shareWords = []string{
		"m", "f", "u", "male", "males", "female", "females", "unsexed", "a", "b", "c",
		"spring", "summer", "autumn", "fall", "winter",
	}
	letters = regexp.MustCompile(`\pL+`)
	aYear   = regexp.MustCompile(`(?:^|\D)(?:19|20)\d\d(?:\D|$|[01]\d)`)
)

// heading is what heads the counts of a year or a date.
type heading struct {
	year  int
	when  string // the year or date as it was written
	share string // any of shareWords
}

func parseHeading(text string) (h heading, ok bool) {
	if h, ok = bareHeading(text); ok {
		return h, true
	}
	if _, isSize := ParseLabel(text); isSize || !strings.ContainsAny(text, "0123456789") {
		return h, false
	}
	share := ""
	rest := letters.ReplaceAllStringFunc(strings.ToLower(text), func(word string) string {
		switch {
		case slices.Contains(shareWords, word):
			share += word
		case !slices.Contains(remarkWords, word):
			return word
		}
		return ""
	})
	h, ok = bareHeading(strings.Trim(rest, " _.,-*†‡?()[]"))
	h.share = share
	return h, ok
}

func bareHeading(text string) (heading, bool) {
	bare := strings.TrimLeft(text, "XxYy_ ")
	year, ok := table.Year(bare)
	if !ok {
		year, ok = table.DateYear(bare)
	}
	return heading{year: year, when: strings.ToLower(bare)}, ok && year >= 1800 && year <= 2200
}

// HeadingYear returns the year of a heading such as 2001, 2001-02, Mar 2001, 2001-03-15 or R's
// X2001.03.15. It allows for a mark or a known word, as in 2016*, n_2014 and "2014 M".
func HeadingYear(text string) (int, bool) {
	h, ok := parseHeading(text)
	return h.year, ok
}

// checkYears refuses a column beside those of the years that repeats one, or that seems to be of
// a year but would be left out.
func checkYears(years, others []table.Column) error {
	headings := make([]heading, len(years))
	for i, c := range years {
		h, _ := parseHeading(c.Header)
		headings[i] = h
		// R makes a second 2014 into 2014.1.
		at := slices.IndexFunc(headings[:i], func(earlier heading) bool {
			overlaps := h.share == earlier.share || h.share == "" || earlier.share == ""
			return overlaps && (h.when == earlier.when || h.when == earlier.when+".1")
		})
		if at >= 0 {
			return repeated(c, years[at].Header)
		}
	}
	first, last := years[0].Index, years[len(years)-1].Index
	for _, c := range others {
		_, isYear := HeadingYear(c.Header)
		_, namesYear := HeadingYear(c.Name)
		among := c.Index > first && c.Index < last && strings.ContainsAny(c.Header, "0123456789")
		switch {
		case isYear:
		case slices.Contains(Headers(years), c.Name):
			return repeated(c, c.Name)
		case c.IsNumbers() && (among || namesYear || aYear.MatchString(c.Header)):
			return c.Fault(-1, "Head it with just a year, or a date such as 2001-03-15, or else delete it",
				"the column stands beside those of the years, but its heading is not plainly a year or a date")
		}
	}
	return nil
}

func repeated(c table.Column, earlier string) error {
	return c.Fault(-1, "Give each year or date one column", "the year is repeated from column %.40q", earlier)
}

// ByYear returns the columns that are headed by years or dates.
func ByYear(all []table.Column) []table.Column {
	return Keep(all, func(c table.Column) bool {
		_, ok := HeadingYear(c.Header)
		return ok
	})
}

// Headed gives a table the header that it seemed to lack, if its first row holds years
// and the rows below do not. Years look like data to the reader of tables.
func Headed(t *table.Table) *table.Table {
	if !t.Headerless || len(t.Rows) < 2 {
		return t
	}
	years := 0
	for i, cell := range t.Rows[0] {
		_, isYear := HeadingYear(cell)
		_, yearBelow := HeadingYear(t.Rows[1][i])
		switch {
		case isYear && !yearBelow:
			years++
		case i > 0 || !table.Missing(cell):
			return t
		}
	}
	if years == 0 {
		return t
	}
	return t.Promoted()
}
