package read

import (
	"cmp"
	"slices"

	"echino/internal/columns"
	"echino/internal/core/growth"
	"echino/internal/core/growth/tags"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/fault"
)

// Joint is the tables of a fit to sizes and tags. Any may be empty.
type Joint struct {
	Sizes, Fished Sizes
	Tags          tags.Data
	// Factor multiplies the sizes, to bring them to the unit of the tags when the
	// headers name no units. Zero means 1.
	Factor float64
}

// Request puts everything in one unit, that of the sizes after Factor, and
// returns the unit's name if it is known.
func (j Joint) Request(s sizefreq.Settings) (req sizefreq.Request, unit string, err error) {
	factor := cmp.Or(j.Factor, 1)
	if err := checkFactor(factor); err != nil {
		return req, "", err
	}
	fished := j.Fished.Scaled(factor * columns.Rescale(j.Fished.Unit, j.Sizes.Unit))
	req = sizefreq.Request{Settings: s, Sizes: j.Sizes.Scaled(factor), Fished: fished}
	if unit = cmp.Or(j.Sizes.Unit, j.Tags.Unit); factor != 1 {
		unit = j.Tags.Unit
	}
	by := columns.Rescale(j.Tags.Unit, unit)
	for _, r := range j.Tags.Returns {
		req.Tags = append(req.Tags, growth.Return{Size: r.Size * by, Increment: r.Increment * by, Years: r.Years})
	}
	return req, unit, nil
}

// Warnings says what was skipped, assumed or pooled in any of the tables.
func (j Joint) Warnings() []string {
	return slices.Concat(j.Sizes.Warnings, j.Fished.Warnings, j.Tags.Notes)
}

// Readings lists the columns of each table.
func (j Joint) Readings() []columns.Reading {
	j.Fished.Reading.Table = "fished sizes"
	return []columns.Reading{j.Sizes.Reading, j.Fished.Reading, j.Tags.Reading}
}

func checkFactor(factor float64) error {
	if !(factor >= 1e-3 && factor <= 1e3) {
		return fault.New("size factor", "Give one from 0.001 to 1,000, such as 10 for cm to mm", "sizes cannot be multiplied by %g", factor)
	}
	return nil
}
