package chart

import (
	"cmp"
	"strings"

	"echino/internal/core/stats"
	"echino/internal/numfmt"
)

// The most places at which a plot answers to touch.
const (
	maxColumns = 120
	maxSpots   = 200
	maxCells   = 1500
)

// readout lists what chart.js shows at each place: a line for each, holding the
// percentages across and down and then the lines of text, all parted by tabs. A
// place with no percentage down is a whole column.
type readout struct {
	*plot
	text []byte
}

var oneLine = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

func (r *readout) start(x float64) {
	if len(r.text) > 0 {
		r.text = append(r.text, '\n')
	}
	r.text = append(appendTenths(r.text, 100*r.x.at(x)), '\t')
}

func (r *readout) startSpot(x, y float64) {
	r.start(x)
	r.text = appendTenths(r.text, 100-100*r.y.at(y))
}

func (r *readout) say(name, value, unit string) {
	line := value
	if name != "" {
		line = name + ": " + value
	}
	if unit != "" {
		line += " " + unit
	}
	r.text = append(append(r.text, '\t'), oneLine.Replace(line)...)
}

func (r *readout) sayX(x float64) { r.say(r.X.Label, r.X.value(x), r.X.Unit) }

func (r *readout) sayY(s series, i int) {
	value, y, low, high := "", item(s.y, i), item(s.low, i), item(s.high, i)
	if stats.Finite(low) && stats.Finite(high) {
		value = r.Y.value(low) + " to " + r.Y.value(high)
	}
	switch {
	case stats.Finite(y) && value != "":
		value = r.Y.value(y) + " (" + value + ")"
	case stats.Finite(y):
		value = r.Y.value(y)
	case value == "":
		return
	}
	r.say(cmp.Or(s.name, r.Y.Label), value, r.Y.Unit)
}

func (p *plot) readout() string {
	r := readout{plot: p}
	var columns []series
	all := p.series()
	for _, s := range all {
		switch {
		case s.grid != nil:
			r.cells(s.grid)
		case !s.rising():
			r.spots(s, maxSpots/len(all)+30)
		case s.name != "" || len(all) <= 8: // a bundle of unnamed curves is background
			columns = append(columns, s)
		}
	}
	xs := union(columns)
	limit := maxColumns
	if len(xs) > 2*maxVertices {
		limit /= 3
	}
	for k := 0; k < len(xs); k += (len(xs)-1)/limit + 1 {
		if x := xs[k]; p.x.shows(x) {
			r.start(x)
			r.sayX(x)
			for _, s := range columns {
				r.sayY(s, s.index(x))
			}
		}
	}
	return string(r.text)
}

func (r *readout) spots(s series, limit int) {
	for i := 0; i < len(s.x); i += len(s.x)/limit + 1 {
		if y := item(s.y, i); r.x.shows(s.x[i]) && r.y.shows(y) {
			r.startSpot(s.x[i], y)
			if label := s.label(i); label != "" {
				r.say("", label, "")
			}
			r.sayX(s.x[i])
			r.sayY(s, i)
		}
	}
}

func (r *readout) cells(m *Heat) {
	peak, _ := m.extremes()
	visible := 0
	m.each(func(_, _ int, v float64) {
		if shade(v/peak) != 0 {
			visible++
		}
	})
	stride := 1
	for visible > maxCells*stride*stride {
		stride++
	}
	m.each(func(i, j int, v float64) {
		if i%stride == 0 && j%stride == 0 && shade(v/peak) != 0 && r.x.shows(m.X[j]) && r.y.shows(m.Y[i]) {
			r.startSpot(m.X[j], m.Y[i])
			r.say(r.Y.Label, r.Y.value(m.Y[i]), r.Y.Unit)
			r.sayX(m.X[j])
			r.say(m.Name, numfmt.Number(v), "")
		}
	})
}
