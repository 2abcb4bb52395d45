package tags

import (
	"slices"
	"strings"

	"echino/internal/table"
)

// spelledOut gives each abbreviated measure in full. A mere size is "".
var spelledOut = map[string]string{
	"size": "", "l": "", "len": "length", "td": "diameter", "diam": "diameter", "testdiameter": "diameter",
	"cl": "carapacelength", "cw": "carapacewidth", "tl": "totallength", "fl": "forklength", "sh": "shellheight",
	// SL is either, and no animal has both.
	"sl": "shelllength", "standardlength": "shelllength",
}

// measureOf returns what a column measures, such as "forklength", or "" if its header does not say.
func measureOf(c table.Column) string {
	name, found := table.Key(c.Name), ""
	qualifiers := slices.Concat(atRelease, atRecapture, changes)
	for _, measure := range measures {
		key := table.Key(measure)
		named := name == key || strings.Contains(name, key) && slices.Contains(pairs([]string{key}, qualifiers), name)
		if named && found == "" || key == table.Key(c.Unit) { // the second as in "L1 (FL)"
			found = key
		}
	}
	if full, short := spelledOut[found]; short {
		return full
	}
	return found
}

// How well the measures of two columns agree.
const (
	differ     = iota // a length and a width, or a total length and a fork length
	couldAgree        // one says less than the other
	agree
)

func agreement(a, b table.Column) int {
	switch x, y := measureOf(a), measureOf(b); {
	case x == y:
		return agree
	case strings.HasSuffix(x, y), strings.HasSuffix(y, x):
		return couldAgree
	}
	return differ
}
