package diagnose

import (
	"slices"
	"strings"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
	"echino/internal/tabular"
)

// maybe writes a number that may be absent.
func maybe(x *float64, write func(float64) tabular.Cell) tabular.Cell {
	if x == nil {
		return tabular.Text(numfmt.Missing)
	}
	return write(*x)
}

func hundredths(x float64) tabular.Cell { return tabular.Fixed(x, 2) }

func pValue(p float64) tabular.Cell {
	switch {
	case p < 0.001:
		return tabular.Value(p, "<0.001")
	case p > 0.999:
		return tabular.Value(p, ">0.999")
	}
	return tabular.Fixed(p, 3)
}

// change writes a relative difference with its sign, as "+12%".
func change(share float64) tabular.Cell {
	written := numfmt.Percent(share, 0)
	if share > 0 && !strings.HasPrefix(written, "0") {
		written = "+" + written
	}
	return tabular.Value(share, written)
}

// ifFinite returns a pointer to x, or nil if JSON could not hold it.
func ifFinite(x float64) *float64 {
	if !stats.Finite(x) {
		return nil
	}
	return &x
}

// addBlank adds a row that has no numbers.
func addBlank(t *tabular.Table, heading string) {
	blanks := slices.Repeat([]tabular.Cell{tabular.Text(numfmt.Missing)}, len(t.Header)-1)
	t.Add(append([]tabular.Cell{tabular.Text(heading)}, blanks...)...)
}
