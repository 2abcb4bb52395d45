package harvest

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/brief"
	"echino/internal/numfmt"
	"echino/internal/numparse"
	"echino/internal/table"
)

// units are those that the reader has chosen. Scenarios stay in the stock's own.
type units struct{ weight, size string }

// plainWeight is the unit that a stock's weights are shown in at first: "lb" for "million lb".
func plainWeight(b *brief.Brief) string {
	unit := b.Stock.WeightUnit
	return unit[strings.LastIndex(unit, " ")+1:]
}

// scale converts one kind of quantity for the reader.
type scale struct {
	factor float64
	unit   string
}

func scaleOf(own, shown string) scale {
	factor, _ := table.Convert(own, shown) // both are validated
	return scale{factor, shown}
}

func (u units) weights(q question) scale { return scaleOf(q.brief.Stock.WeightUnit, u.weight) }
func (u units) sizes(q question) scale   { return scaleOf(q.brief.Stock.SizeUnit, u.size) }

var percent = scale{100, "%"}

// show converts a value, and own converts it back.
func (s scale) show(x float64) float64 { return tidy(x*s.factor, 7) }
func (s scale) own(x float64) float64  { return tidy(x/s.factor, 10) }

// tidy rounds to significant digits, so that the number is short in a link.
func tidy(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

func (s scale) withUnit(number string) string {
	if s == percent {
		return number + s.unit
	}
	return number + "\u00a0" + s.unit
}

// text writes a value that someone chose.
func (s scale) text(x float64) string { return s.withUnit(numfmt.Short(s.show(x), 6)) }

// rough writes an estimate, to two figures or, if it begins with 1, three.
func (s scale) rough(x float64) string {
	x, digits := x*s.factor, 2
	if strconv.FormatFloat(x, 'e', 2, 64)[0] == '1' {
		digits = 3
	}
	if x = numfmt.Round(x, digits); x >= 1e6 {
		return s.withUnit(numfmt.Short(x/1e6, digits) + " million")
	}
	return s.withUnit(numfmt.Short(x, digits))
}

// size writes a size limit: blank for none, and inches in sixteenths, as gauges are marked.
func (s scale) size(x float64) string {
	x *= s.factor
	parts, of := int(math.Round(16*x)), 16
	switch {
	case x == 0:
		return ""
	case s.unit != "in" || x < 1 || x > 1000 || math.Abs(16*x-float64(parts)) > 0.02 || parts%of == 0:
		return exact(tidy(x, 4))
	}
	for parts%2 == 0 {
		parts, of = parts/2, of/2
	}
	return strconv.Itoa(parts/of) + " " + strconv.Itoa(parts%of) + "/" + strconv.Itoa(of)
}

// parseSize reads "52.4", "2 1/16" or "2-1/16". A blank is no limit.
func (s scale) parseSize(text string) (float64, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	x, err := numparse.Typed(text)
	if before, after, ok := strings.Cut(text, "/"); ok {
		words := strings.FieldsFunc("0 "+before+" "+after, func(r rune) bool { return r == ' ' || r == '-' })
		var n []float64
		for _, word := range words {
			if whole, err := strconv.Atoi(word); err == nil {
				n = append(n, float64(whole))
			}
		}
		if k := len(n); k == len(words) && (k == 3 || k == 4) && n[k-2] < n[k-1] && !strings.HasPrefix(text, "-") {
			x, err = n[k-3]+n[k-2]/n[k-1], nil
		}
	}
	if err != nil || x < 0 || x > 1e6 {
		return 0, errors.New("enter a size, such as 52.4 or 2 1/16, or leave it blank")
	}
	return s.own(x), nil
}

// axis is what the slider sets: landings, or a rate. Its numbers are as shown.
type axis struct {
	scale
	label string
	top   float64
}

func (u units) axis(q question) axis {
	a := axis{scale: u.weights(q), label: "Landings a year"}
	if len(q.Landings) == 0 {
		a = axis{scale: percent, label: "Share taken each year"}
	}
	top := a.show(slices.Max(q.brief.Levels(q.Scenario)))
	step := brief.RoundStep(top / 20)
	a.top = tidy(step*math.Ceil(top/step-1e-6), 7)
	return a
}

// step is a round step, of which at most n span the axis.
func (a axis) step(n float64) float64 { return brief.RoundStep(a.top / n) }

// fine is the slider's step.
func (a axis) fine() float64 { return a.step(300) }

// marks are at most n+1 round values from zero.
func (a axis) marks(n float64) (marks []float64) {
	for i, step := 0.0, a.step(n); i*step <= a.top*(1+1e-9); i++ {
		marks = append(marks, tidy(i*step, 7))
	}
	return marks
}
