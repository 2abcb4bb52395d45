package brief

import (
	"encoding/binary"
	"math"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/stats"
	"echino/internal/job"
)

// packed is what a Brief's Sample holds.
type packed struct {
	Sample advice.Sample
	// Coarse, if there is any, stands for the sample's Draws. It has an element for each parameter.
	Coarse []coarse
}

// coarse holds a parameter's draws, each in two bytes, as a share of the way from Low to High.
type coarse struct {
	Low, High float64
	Shares    []byte
}

// mostCoarse is the most draws that Coarsen keeps.
const mostCoarse = 4000

// Coarsen makes the Sample less than half as large to download. A parameter moves by
// at most 1 part in 130,000 of its range. The ready-made curves stay as they are.
func (b *Brief) Coarsen() error {
	sample, err := ReadSample(b.Sample)
	if err != nil {
		return err
	}
	draws := stats.Thin(sample.Draws, mostCoarse)
	sample.Draws, sample.Targets = nil, stats.Thin(sample.Targets, mostCoarse)
	columns, values := make([]coarse, len(draws[0])), make([]float64, len(draws))
	for j := range columns {
		for i, draw := range draws {
			values[i] = draw[j]
		}
		c := coarse{Low: slices.Min(values), High: slices.Max(values)}
		for _, x := range values {
			share := (x - c.Low) / max(c.High-c.Low, math.SmallestNonzeroFloat64)
			c.Shares = binary.LittleEndian.AppendUint16(c.Shares, uint16(math.Round(share*math.MaxUint16)))
		}
		columns[j] = c
	}
	b.Sample, b.Draws = job.Pack(packed{sample, columns}), len(draws)
	return nil
}

// ReadSample unpacks a Brief's Sample.
func ReadSample(data []byte) (advice.Sample, error) {
	p, err := job.Unpack[packed](data)
	if err != nil || p.Coarse == nil {
		return p.Sample, err
	}
	size, count := len(p.Coarse), len(p.Coarse[0].Shares)/2
	all := make([]float64, count*size)
	for j, c := range p.Coarse {
		for i := range count {
			share := float64(binary.LittleEndian.Uint16(c.Shares[2*i:])) / math.MaxUint16
			all[i*size+j] = min(c.Low+share*(c.High-c.Low), c.High)
		}
	}
	p.Sample.Draws = slices.Collect(slices.Chunk(all, size))
	return p.Sample, nil
}
