package brief

import (
	"errors"

	"echino/internal/job"
)

// Index is the site's file of briefs. It leaves out their samples, which are
// large, and needed only for what-ifs.
const Index = "stocks.bin"

// index is what that file holds. The curves' Rows are set out by column, which compresses a quarter better.
type index struct {
	Briefs  []*Brief
	Columns [columns][]float32
}

// PackSite returns the contents of the Index.
func PackSite(site []*Brief) []byte {
	var x index
	for _, b := range site {
		bare := *b
		bare.Curves = nil
		for _, c := range b.Curves {
			bare.Curves = append(bare.Curves, &Curve{Key: c.Key, ByRate: c.ByRate, Years: c.Years, Levels: c.Levels})
			for _, rows := range c.Rows {
				for _, row := range rows {
					for column, value := range row {
						x.Columns[column] = append(x.Columns[column], value)
					}
				}
			}
		}
		x.Briefs = append(x.Briefs, &bare)
	}
	return job.Pack(x)
}

// ReadSite returns the briefs of an Index, of which there is at least one.
func ReadSite(data []byte) ([]*Brief, error) {
	x, err := job.Unpack[index](data)
	if err != nil || len(x.Briefs) == 0 {
		return nil, errors.New("the site's list of stocks is damaged")
	}
	next := 0
	for _, b := range x.Briefs {
		for _, c := range b.Curves {
			for range c.Levels {
				rows := make([]Row, len(c.Years))
				for t := range rows {
					for column := range rows[t] {
						rows[t][column] = x.Columns[column][next]
					}
					next++
				}
				c.Rows = append(c.Rows, rows)
			}
		}
	}
	return x.Briefs, nil
}
