package generalsheets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"echino/internal/core/general"
)

// What a sample is drawn from.
const (
	fromCatch      = "catch"
	fromPopulation = "population"
)

// piece tells apart the tables that a series joins: by number, or else by what is sampled.
type piece struct {
	number int
	fleet  string
	general.Group
	part general.Part
}

func pieceOf(s general.Sample) piece { return piece{fleet: s.Fleet, Group: s.Group, part: s.Part} }

// fisheries says which fleets have catches.
func fisheries(g *general.Stock) map[string]bool {
	fishes := map[string]bool{}
	for _, series := range g.Catches {
		for _, c := range series.Rows {
			fishes[c.Fleet] = true
		}
	}
	return fishes
}

func drawnFrom(ofCatch bool) string {
	if ofCatch {
		return fromCatch
	}
	return fromPopulation
}

// classesOf is the number of classes that some animals grow through.
func classesOf(g *general.Stock, sex general.Sex) int {
	if sex == "" || len(g.Sexes) == 1 {
		return max(g.Sexes[0].Classes, g.Sexes[len(g.Sexes)-1].Classes)
	}
	return g.Sexes[sex.Index()].Classes
}

func (r *reader) readSizes() {
	g, fishes, pieces := r.g, fisheries(r.g), map[string][]piece{}
	for x, classes := range r.rowsByClass(Sizes) {
		sample := general.Sample{Time: x.time(), Fleet: x.fleet(), Group: x.group(), Part: general.Total,
			N: x.number("effective_n")}
		if fishes[sample.Fleet] {
			sample.Part = general.Retained
		}
		sample.Part = word(x, "part", partWords, sample.Part)
		sample.Counts = x.counts(classes, min(len(classes), classesOf(g, sample.Sex)))

		name := cmp.Or(x.text("series"), seriesName(sample.Fleet, sample.Group, sample.Part))
		series := findOrAdd(&g.Sizes, func(s general.SizeSeries) bool { return s.Name == name },
			general.SizeSeries{Name: name, Likelihood: general.Multinomial, Weight: 1, Precision: 1})
		like := general.SizeTable{
			OfCatch:        word(x, "drawn_from", sourceWords, drawnFrom(fishes[sample.Fleet])) == fromCatch,
			CatchabilityOf: x.text("catchability_of"),
		}
		key := pieceOf(sample)
		if x.has("piece") {
			key = piece{number: x.whole("piece")}
		}
		if !slices.Contains(pieces[name], key) {
			pieces[name], series.Tables = append(pieces[name], key), append(series.Tables, like)
		}
		t := &series.Tables[slices.Index(pieces[name], key)]
		const fix = "Make them agree, or put the row in another series"
		if t.OfCatch != like.OfCatch {
			x.fail("drawn_from", fix, "earlier rows of %.40q are drawn from the %s", name, drawnFrom(t.OfCatch))
		}
		if t.CatchabilityOf != like.CatchabilityOf {
			x.fail("catchability_of", fix, "earlier rows of %.40q have %.40q", name, t.CatchabilityOf)
		}
		t.Samples = append(t.Samples, sample)
		x.trace(Sizes, name, sample.Year)
	}
}

// counts adds a row's cells into its bins, the last of which takes all larger animals.
func (x row) counts(classes [][]sizeColumn, usualBins int) []float64 {
	bins := x.wholeOr("bins", usualBins)
	if bins < 1 || bins > len(classes) {
		x.fail("bins", fmt.Sprintf("Give from 1 to %d, the number of classes that have columns", len(classes)),
			"there are %d bins", bins)
		return nil
	}
	counts := make([]float64, bins)
	for k, columns := range classes {
		for _, c := range columns {
			switch count := x.cell(c.Column); {
			case count < 0:
				x.refuse(c.Column, "Give a count or a share of zero or more", "the count is %g", count)
			case !math.IsNaN(count):
				counts[min(k, bins-1)] += count
			}
		}
	}
	return counts
}

// plainPieces reports whether what is sampled is enough to tell a series' tables apart.
func plainPieces(series general.SizeSeries) bool {
	var seen []piece
	for _, t := range series.Tables {
		key := pieceOf(t.Samples[0])
		if slices.Contains(seen, key) ||
			slices.ContainsFunc(t.Samples, func(s general.Sample) bool { return pieceOf(s) != key }) {
			return false
		}
		seen = append(seen, key)
	}
	return true
}

func (w *writer) writeSizes() {
	fishes := fisheries(w.g)
	for _, series := range w.g.Sizes {
		numbered := !plainPieces(series)
		for i, t := range series.Tables {
			for _, s := range t.Samples {
				row := w.observed(s.Time, s.Fleet, s.Group)
				row["part"], row["effective_n"] = string(s.Part), num(s.N)
				row["series"] = unless(series.Name, seriesName(s.Fleet, s.Group, s.Part))
				row["drawn_from"] = unless(drawnFrom(t.OfCatch), drawnFrom(fishes[s.Fleet]))
				row["catchability_of"] = t.CatchabilityOf
				row["bins"] = numUnless(len(s.Counts), classesOf(w.g, s.Sex))
				if numbered {
					row["piece"] = num(i + 1)
				}
				w.add(Sizes, row, s.Counts...)
			}
		}
	}
}
