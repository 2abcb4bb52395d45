package project

import (
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"hash/fnv"
	"maps"
	"math"
	"slices"

	"echino/internal/core/stock"
	"echino/internal/fault"
)

// Fault is the draft's reason as an error.
func (d Draft) Fault() *fault.Error {
	return &fault.Error{Place: d.Place, Cause: d.Cause, Fix: d.Fix}
}

// Problem returns the first thing that must be mended before the project's
// stock is fitted, or nil. An unfinished cell counts, because the stock still
// holds the number that the cell had before.
func (p *Project) Problem() error {
	if len(p.Drafts) > 0 {
		return p.Drafts[slices.Min(slices.Collect(maps.Keys(p.Drafts)))].Fault()
	}
	return p.Stock.Validate()
}

// Fingerprint is the same for two stocks that give the same fit. It leaves out
// the name, the notes, the outlook and the reference points, which the fit does not read.
func Fingerprint(s *stock.Stock) string {
	c := *s
	c.Name, c.Notes, c.Outlook, c.Reference = "", nil, stock.Outlook{}, stock.Reference{}
	if c.General != nil {
		c.General = new(*c.General)
	}
	c.SetModel(c.Model().Plain())
	c.Options = c.Options.WithDefaults()
	// The large tables are hashed as they lie in memory, which is far quicker.
	var tables []byte
	add := func(row ...float64) {
		for _, x := range row {
			tables = binary.LittleEndian.AppendUint64(tables, math.Float64bits(x))
		}
	}
	for _, row := range c.Growth.Matrix {
		add(row...)
	}
	c.Growth.Matrix = nil
	for _, z := range []*stock.Sizes{&c.CatchSizes, &c.SurveySizes} {
		for _, y := range z.Samples {
			add(float64(y.Year), y.EffectiveN)
			add(y.Counts...)
		}
		add(-1)
		z.Samples = nil
	}
	hash := fnv.New64a()
	if err := json.NewEncoder(hash).Encode(c); err != nil {
		return "not finite"
	}
	_, _ = hash.Write(tables)
	return hex.EncodeToString(hash.Sum(nil))
}
