package stockpage

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/ui"
	"echino/internal/words"
)

func generalFacts(s *stock.Stock) g.Node {
	m := s.General
	fisheries := 0
	for _, f := range m.Fleets {
		if m.Fishes(f.Name) {
			fisheries++
		}
	}
	all := m.AllParameters()
	estimated := len(slices.DeleteFunc(all, func(p general.Parameter) bool { return !p.Estimated() }))
	return ui.Stats(ui.TestID("stock-facts"),
		ui.Stat("Years", strconv.Itoa(m.LastYear-m.FirstYear+1),
			fmt.Sprintf("%d–%d, each of %s", m.FirstYear, m.LastYear, words.Count(len(m.Calendar.Seasons), "season"))),
		ui.Stat("Size classes", strconv.Itoa(m.Classes()),
			fmt.Sprintf("from %s to %s %s", plain(m.Edges[0]), plain(m.Edges[m.Classes()]), s.SizeUnit)),
		ui.Stat("Fleets", strconv.Itoa(len(m.Fleets)), fmt.Sprintf("%d with catches, in %s", fisheries, s.WeightUnit)),
		ui.Stat("Estimated parameters", numfmt.Int(estimated), "deviations included"))
}

// inWords says how a general stock is modelled, for checking against its source.
func inWords(s *stock.Stock) g.Node {
	m := s.General
	item := func(term, text string) g.Node { return h.Div(h.Dt(g.Text(term)), h.Dd(g.Text(text))) }
	return h.Dl(h.Class("stock-words"), ui.TestID("stock-words"),
		item("Animals", animalWords(m)), item("Year", yearWords(m)), item("Fleets", fleetWords(m)),
		item("Data", dataWords(m)), item("Control rule", ruleWords(m)), item("Conventions", conventionWords(m)))
}

func animalWords(m *general.Stock) string {
	text := "The sexes are not kept apart."
	if len(m.Sexes) == 2 {
		text = fmt.Sprintf("Two sexes: males grow through %d classes, and females through %d.", m.Sexes[0].Classes,
			m.Sexes[1].Classes)
	}
	if m.Shells {
		text += " New and old shells are kept apart."
	}
	if m.TerminalMoult {
		text += " Mature animals never moult again."
	}
	start := "The numbers in %d are parameters."
	switch m.Start {
	case general.Unfished:
		start = "The stock is unfished before %d."
	case general.Fished:
		start = "The stock is already fished, and steady, before %d."
	}
	return text + " " + fmt.Sprintf(start, m.FirstYear)
}

func yearWords(m *general.Stock) string {
	c := m.Calendar
	if len(c.Seasons) == 1 {
		return "One season. Mature biomass is counted at its start, and animals grow and recruit at its end."
	}
	return fmt.Sprintf("Of %d seasons, animals moult at the end of season %d and recruit at the end of season %d. "+
		"Mature biomass is counted at the start of season %d.",
		len(c.Seasons), c.Growth, c.Recruitment, c.Mating)
}

func fleetWords(m *general.Stock) string {
	var directed, others, surveys, parts []string
	for _, f := range m.Fleets {
		list := &others
		switch {
		case !m.Fishes(f.Name):
			list = &surveys
		case f.Directed:
			list = &directed
		}
		*list = append(*list, words.Clip(f.Name))
	}
	for i, names := range [][]string{directed, others, surveys} {
		if names != nil {
			parts = append(parts,
				[]string{"Directed: ", "Other fisheries: ", "With no catch: "}[i]+strings.Join(names, ", ")+".")
		}
	}
	return strings.Join(parts, " ")
}

func dataWords(m *general.Stock) string {
	text := fmt.Sprintf("Series: %d of catches, %d of indices and %d of sizes.", len(m.Catches), len(m.Indices),
		len(m.Sizes))
	if len(m.Tags) > 0 {
		text += " " + words.Count(len(m.Tags), "row") + " of tags."
	}
	if len(m.Increments) > 0 {
		text += " " + words.Count(len(m.Increments), "growth increment") + "."
	}
	return text
}

func ruleWords(m *general.Stock) string {
	r := m.FullRule()
	basis := fmt.Sprintf("Tier 3: fishing aims to leave %s%% of the unfished biomass of %s, at the mean recruitment of %v.",
		numfmt.Short(100*r.Target, 3), r.Spawning(), r.Recruits)
	if r.Tier == 4 {
		most := "M"
		if r.Gamma != 1 {
			most = plain(r.Gamma) + " times M"
		}
		basis = fmt.Sprintf("Tier 4: F is at most %s, and the target is the mean biomass of %s in %v.",
			most, r.Spawning(), r.Recruits)
	}
	return basis + fmt.Sprintf(" The directed fishery closes below %s%% of that target. The ABC is %s%% of the OFL.",
		numfmt.Short(100*r.Beta, 3), numfmt.Short(100*r.ABC, 3))
}

func conventionWords(m *general.Stock) string {
	if slices.Equal(m.Conventions, general.GMACS()) {
		return "All of GMACS's, so that the fit gives its figures."
	}
	var names []string
	for _, c := range m.Conventions {
		names = append(names, string(c))
	}
	return cmp.Or(strings.Join(names, ", "), "None of GMACS's") + "."
}
