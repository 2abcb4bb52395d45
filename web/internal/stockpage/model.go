package stockpage

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/ui"
)

// choice is one value of an option, with what it means.
type choice[T ~string] struct {
	value       T
	label, hint string
}

var (
	exploitations = []choice[stock.Exploitation]{
		{stock.Balanced, "Balanced", "Removes exactly the landings."},
		{stock.Legal, "Legal biomass", "Landings over legal biomass, as in the Maine report's text."},
		{stock.Total, "Total biomass", "Landings over total biomass, as in the Maine report's appendix."},
	}
	indexLikelihoods = []choice[stock.IndexLikelihood]{
		{stock.FatTail, "Fat-tailed", "Normal on the log scale, but an outlier counts for little."},
		{stock.NormalIndex, "Normal", "Normal on the log scale."},
		{stock.StudentT, "Student's t", "On the log scale, with four degrees of freedom."},
	}
	sizeLikelihoods = []choice[stock.SizeLikelihood]{
		{stock.Robust, "Robust normal", "An odd class counts for little."},
		{stock.Multinomial, "Multinomial", "Takes the effective sample sizes as they stand."},
		{stock.DirichletMultinomial, "Dirichlet-multinomial", "Estimates how much weight the sizes deserve."},
	}
)

// optionMenu chooses the value that at points to. The default is left blank, so that it follows the model.
func optionMenu[T ~string](p *Page, key, label string, choices []choice[T], at func(*stock.Options) *T) g.Node {
	o := p.ws.Stock().Options.WithDefaults()
	defaults := stock.Options{Choice: o.Choice}.WithDefaults()
	field := ui.Field{ID: "settings-" + key, Label: label}
	var options []ui.Option[T]
	for _, c := range choices {
		if c.value == *at(&defaults) {
			c.label += " (default)"
		}
		options = append(options, ui.Option[T]{Value: c.value, Label: c.label})
		if c.value == *at(&o) {
			field.Hint = c.hint
		}
	}
	return ui.Select(field, options, *at(&o), func(value T) {
		if value == *at(&defaults) {
			value = ""
		}
		p.ws.Edit("the "+strings.ToLower(label), func(s *stock.Stock) { *at(&s.Options) = value })
	})
}

func (p *Page) optionBox(key, label, hint string, at func(*stock.Options) *bool) g.Node {
	return ui.Checkbox(ui.Field{ID: "settings-" + key, Label: label, Hint: hint}, *at(&p.ws.Stock().Options), func(on bool) {
		p.ws.Edit("the change to the model", func(s *stock.Stock) { *at(&s.Options) = on })
	})
}

func blocksCell(s *stock.Stock) cell {
	var years []string
	for _, year := range s.Options.SelectivityBlocks {
		years = append(years, strconv.Itoa(year))
	}
	return cell{text: strings.Join(years, ", "), set: func(s *stock.Stock, text string) *fault.Error {
		var blocks []int
		for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }) {
			year, ok := table.Year(word)
			if !ok || year <= s.FirstYear || year > s.LastYear() {
				return fault.New("", fmt.Sprintf("List years from %d to %d", s.FirstYear+1, s.LastYear()), "a block cannot start in %.20q", word)
			}
			blocks = append(blocks, year)
		}
		slices.Sort(blocks)
		s.Options.SelectivityBlocks = slices.Compact(blocks)
		return nil
	}}.named("settings", "selectivity_blocks")
}

// modelChoice serves a stock of either kind.
func (p *Page) modelChoice() g.Node {
	return g.Group{h.H3(g.Text("Which model")), p.ws.ModelChooser(), p.ws.PartSwitches()}
}

func (p *Page) modelView() g.Node {
	s, defaults := p.ws.Stock(), stock.Options{}.WithDefaults()
	return g.Group{
		ui.Hint("The defaults suit a first fit. Change one thing at a time, and compare the runs on the Fit page."),
		p.modelChoice(),
		h.H3(g.Text("How the data are weighed")),
		ui.Fields(
			optionMenu(p, "index_likelihood", "Index likelihood", indexLikelihoods, func(o *stock.Options) *stock.IndexLikelihood { return &o.IndexLikelihood }),
			optionMenu(p, "size_likelihood", "Size likelihood", sizeLikelihoods, func(o *stock.Options) *stock.SizeLikelihood { return &o.SizeLikelihood })),
		g.If(s.Options.Has(adaptive.SizeWeight) && !s.Options.Uses(stock.Theta),
			ui.Notice(ui.Info, "", h.P(
				g.Text("Only the Dirichlet-multinomial can estimate the weight of the sizes, so they are weighed as given.")))),
		p.optionBox("francis", "Francis reweighting", "Scales the sample sizes until the misfit in mean size is as large as they imply.",
			func(o *stock.Options) *bool { return &o.Francis }),
		g.If(!s.Options.Has(adaptive.Hyperstability), // which estimates that power already
			p.optionBox("cpue_power", "CPUE follows a power of biomass",
				"For catch rates that stay high while the stock falls, as divers move on to fresh ground.",
				func(o *stock.Options) *bool { return &o.CPUEPower })),
		p.optionBox("survey_selectivity", "Survey selectivity", "For a survey that misses small animals. It needs sizes from the survey.",
			func(o *stock.Options) *bool { return &o.SurveySelectivity }),
		h.H3(g.Text("How the fishery works")),
		ui.Fields(
			optionMenu(p, "exploitation", "Exploitation rule", exploitations, func(o *stock.Options) *stock.Exploitation { return &o.Exploitation }),
			p.field(ui.Field{Label: "Selectivity changes in", Placeholder: "no year", Hint: "The years in which a new block starts, with commas between."}, blocksCell(s)),
			p.setting("max_exploitation", ui.Field{Label: "Highest exploitation rate", Placeholder: plain(defaults.MaxExploitation), Hint: "Rates above it are penalised."},
				share.orBlank(), func(s *stock.Stock) *float64 { return &s.Options.MaxExploitation }),
			p.setting("penalty_weight", ui.Field{Label: "Weight of that penalty", Placeholder: plain(defaults.PenaltyWeight)},
				aboveZero.orBlank(), func(s *stock.Stock) *float64 { return &s.Options.PenaltyWeight })),
		p.optionBox("fished_start", fmt.Sprintf("Already fished before %d", s.FirstYear),
			"The stock starts at its equilibrium under the exploitation rate U0, which you can fix or give a prior under Priors.",
			func(o *stock.Options) *bool { return &o.FishedStart }),
		h.H3(g.Text("What the stock is judged against")),
		p.referenceFields(),
		h.H3(g.Text("The scenario that harvesters see first")),
		p.outlookFields(),
		h.H3(g.Text("More than one fleet, sex or season")),
		p.generaliseView(),
	}
}

func (p *Page) referenceFields() g.Node {
	ofUnfished := rule{ok: func(x float64) bool { return x > 0 && x < 1 }, want: "a share between 0 and 1, such as 0.4"}.orBlank()
	target := ui.Field{Label: "Target", Placeholder: "biomass at F0.1", Hint: "The size to aim for, as a share of unfished biomass."}
	limit := ui.Field{
		Label: "Limit", Placeholder: plain(p.ws.Stock().Reference.LimitShare()),
		Hint: "The size to stay above. Below it, harvesters are told to land nothing.",
	}
	return ui.Fields(
		p.setting("target_depletion", target, ofUnfished, func(s *stock.Stock) *float64 { return &s.Reference.Target }),
		p.setting("limit_depletion", limit, ofUnfished, func(s *stock.Stock) *float64 { return &s.Reference.Limit }))
}

func (p *Page) outlookFields() g.Node {
	s := p.ws.Stock()
	first, last := s.LastYear()+2, s.LastYear()+1+stock.MaxHorizon
	horizon := number(float64(s.Outlook.Horizon), wholeBetween(float64(first), float64(last), fmt.Sprintf("a year from %d to %d", first, last)).orBlank(),
		func(s *stock.Stock, year float64) { s.Outlook.Horizon = int(year) })
	automatic := func(label, unit string) ui.Field { return ui.Field{Label: label, Unit: unit, Placeholder: "automatic"} }
	sigma := automatic("SD of log recruitment", "")
	if s.Options.CarriesRecruitment() {
		sigma.Hint = "Only for other outlooks than the fit’s own."
	}
	return ui.Fields(
		p.setting("projection_landings", automatic("Landings each year", s.WeightUnit), zeroOrMore.orBlank(), func(s *stock.Stock) *float64 { return &s.Outlook.Landings }),
		p.setting("projection_min_size", automatic("Minimum size", s.SizeUnit), zeroOrMore.orBlank(), func(s *stock.Stock) *float64 { return &s.Outlook.MinSize }),
		p.setting("projection_max_size", automatic("Maximum size", s.SizeUnit), zeroOrMore.orBlank(), func(s *stock.Stock) *float64 { return &s.Outlook.MaxSize }),
		p.field(automatic("Look ahead to", ""), horizon.named("settings", "projection_horizon")),
		p.setting("projection_sigma", sigma, between(0, 3, "a value from 0 to 3").orBlank(),
			func(s *stock.Stock) *float64 { return &s.Outlook.Sigma }))
}
