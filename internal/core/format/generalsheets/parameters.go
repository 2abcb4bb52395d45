package generalsheets

import (
	"slices"
	"strings"

	"echino/internal/core/general"
)

// The words for phase 0, and for a blank Prior.
const (
	fixedPhase               = "fixed"
	flat       general.Prior = "flat"
)

func (r *reader) readParameters() {
	for _, x := range r.rows(Parameters) {
		p := general.Parameter{
			Key: x.key(), Value: x.number("value"),
			Prior: general.Prior(unless(word(x, "prior", priorWords, flat), flat)), Centre: x.numberOr("centre", 0),
			Spread: x.numberOr("spread", 0),
		}
		p.Lower, p.Upper = p.Value, p.Value
		if x.has("lower") || x.has("upper") {
			p.Lower, p.Upper, p.Phase = x.number("lower"), x.number("upper"), 1
		}
		if called(x.text("phase"), fixedPhase, "") {
			p.Phase = 0
		} else {
			p.Phase = x.wholeOr("phase", p.Phase)
		}
		if !x.has("lower") && (p.Estimated() || p.Prior != "" && !x.has("phase")) {
			x.fail("lower", `Give lower and upper, or write "fixed" as its phase`,
				"a parameter needs bounds to be estimated")
		}
		switch {
		case p.Prior.Centred():
			x.need("centre")
			x.need("spread")
		case !x.has("prior") && p.Estimated() && (x.has("centre") || x.has("spread")):
			x.fail("prior", "Write normal or lognormal, or leave centre and spread blank",
				"there is a centre or a spread, but no prior")
		}
		r.g.Parameters = append(r.g.Parameters, p)
		x.trace(Parameters, p.Name())
	}
}

// key reads which parameter a row is. A lone fleet or series needs no naming.
func (x row) key() general.Key {
	g := x.reader.g
	x.need("parameter")
	k := general.Key{
		Kind: word(x, "parameter", kinds, ""), Of: x.text("of"), Group: x.group(),
		Class: x.wholeOr("class", 0), Years: x.years("years"), Season: x.wholeOr("season", 0),
	}
	switch {
	case k.Of != "":
	case slices.Contains(ofIndex, k.Kind) && len(g.Indices) == 1:
		k.Of = g.Indices[0].Name
	case k.Kind == general.Theta && len(g.Sizes) == 1:
		k.Of = g.Sizes[0].Name
	case ofFleet(k.Kind) && len(g.Fleets) == 1:
		k.Of = g.Fleets[0].Name
	}
	oneF := (k.Kind == general.FDeviation || k.Kind == general.FemaleDeviation) && k.Years != general.Years{}
	if oneF && k.Season == 0 && len(g.Calendar.Seasons) == 1 {
		k.Season = 1
	}
	return k
}

var (
	kinds   = general.Kinds()
	ofIndex = []general.Kind{general.Catchability, general.ExtraCV, general.ExtraSD, general.Power}
)

func ofFleet(kind general.Kind) bool {
	fishing := []general.Kind{general.StartF, general.LnF, general.FDeviation, general.LnFemaleF, general.FemaleDeviation}
	return slices.Contains(fishing, kind) || slices.ContainsFunc(uses, func(use general.Use) bool {
		return strings.HasPrefix(string(kind), string(use))
	})
}

func (w *writer) writeParameters() {
	for _, p := range w.g.Parameters {
		row := cells{
			"parameter": string(p.Kind), "of": p.Of, "class": numUnless(p.Class, 0), "years": yearsText(p.Years),
			"season": numUnless(p.Season, 0),
			"value":  num(p.Value), "prior": string(p.Prior), "centre": numUnless(p.Centre, 0),
			"spread": numUnless(p.Spread, 0),
		}
		if p.Prior.Centred() {
			row["centre"], row["spread"] = num(p.Centre), num(p.Spread)
		}
		if p.Prior == "" && (p.Centre != 0 || p.Spread != 0) {
			row["prior"] = string(flat)
		}
		bounded := p.Estimated() || p.Lower != p.Value || p.Upper != p.Value
		if bounded {
			row["lower"], row["upper"] = num(p.Lower), num(p.Upper)
		}
		row["phase"] = numUnless(p.Phase, 0)
		if p.Phase == 0 && (bounded || p.Prior != "") {
			row["phase"] = fixedPhase
		}
		w.add(Parameters, row.with(p.Group))
	}
}
