package sheets

import (
	"slices"
	"strings"

	"echino/internal/columns"
	"echino/internal/core/adaptive"
	"echino/internal/core/stock"
	"echino/internal/table"
)

// dimension is what a number measures.
type dimension int

const (
	plain dimension = iota
	length
	weight
	share // may be a percentage
)

// setting is one row of the settings table.
type setting struct {
	key     string
	aliases string
	// at points to the value in a stock. It is nil for what steers only the reading.
	at      func(*stock.Stock) any
	unit    dimension
	always  bool // written even if zero
	meaning string
}

var settingList = []setting{
	{"name", "stock stock_name", func(s *stock.Stock) any { return &s.Name }, plain, true, "The name that harvesters see"},
	{"size_unit", "size_units length_unit", func(s *stock.Stock) any { return &s.SizeUnit }, plain, true, "mm, cm or in"},
	{"weight_unit", "weight_units landings_unit landings_units catch_unit", func(s *stock.Stock) any { return &s.WeightUnit }, plain, true, "t, kg or lb: the unit of the landings"},
	{"first_size", "first_midpoint first_class", func(s *stock.Stock) any { return &s.Classes.First }, length, true, "Midpoint of the smallest size class"},
	{"class_width", "bin_width", func(s *stock.Stock) any { return &s.Classes.Width }, length, true, "Width of each class"},
	{"classes", "n_classes number_of_classes", func(s *stock.Stock) any { return &s.Classes.Count }, plain, true, "Number of classes. The last takes all larger animals"},
	{"weight_a", "wt_a", func(s *stock.Stock) any { return &s.WeightA }, weight, true, "One animal weighs a × size^b, in the unit of the landings"},
	{"weight_b", "wt_b", func(s *stock.Stock) any { return &s.WeightB }, plain, true, "The power b, usually near 3"},
	{"maturity_50", "mat50", func(s *stock.Stock) any { return &s.Maturity50 }, length, false, "Size at which half are mature. Blank: all are mature"},
	{"maturity_95", "mat95", func(s *stock.Stock) any { return &s.Maturity95 }, length, false, "Size at which 95% are mature"},
	{"recruit_lag", "recruitment_lag lag", func(s *stock.Stock) any { return &s.RecruitLag }, plain, true, "Years from spawning to recruitment"},
	{"linf", "l_infinity", func(s *stock.Stock) any { return &s.Growth.Linf }, length, false, "Von Bertalanffy L∞. Leave these six blank if there is a growth table"},
	{"linf_se", "", func(s *stock.Stock) any { return &s.Growth.LinfSE }, length, false, "Standard error of L∞. Blank: from growth_cv"},
	{"k", "", func(s *stock.Stock) any { return &s.Growth.K }, plain, false, "Von Bertalanffy K, a year"},
	{"k_se", "", func(s *stock.Stock) any { return &s.Growth.KSE }, plain, false, "Standard error of K. Blank: from growth_cv"},
	{"growth_correlation", "", func(s *stock.Stock) any { return &s.Growth.Correlation }, plain, false, "Correlation of L∞ and K"},
	{"growth_cv", "", func(s *stock.Stock) any { return &s.Growth.CV }, share, false,
		"Spread of L∞ and K between animals, where they have no standard error. Blank: 0.1"},
	{"cpue_sd", "", nil, share, false, "SD of log CPUE, in years with no CV"},
	{"survey_sd", "", nil, share, false, "SD of the log of a survey index, in years with no CV"},
	{"survey_numbers", "", nil, plain, false, "For a survey in numbers, its unit: animals, thousands, millions or billions. Blank: it follows weight"},
	{"survey_q", "", nil, plain, false, "Fixes the survey's catchability: 1 takes it as absolute. Blank: free, or as the priors table has it"},
	{"model", "", func(s *stock.Stock) any { return (*string)(&s.Options.Model) }, plain, false,
		"adaptive, or classic (if blank)"},
	{"with", "", func(s *stock.Stock) any { return &s.Options.With }, plain, false,
		"Parts of the adaptive model to add to the classic: " + adaptive.Join(adaptive.Parts)},
	{"without", "", func(s *stock.Stock) any { return &s.Options.Without }, plain, false,
		"Those to leave out of the adaptive model"},
	{"fished_start", "", func(s *stock.Stock) any { return &s.Options.FishedStart }, plain, false,
		"yes if the stock was fished before its first year, at the rate U0 of the priors table"},
	{"exploitation", "", func(s *stock.Stock) any { return (*string)(&s.Options.Exploitation) }, plain, false, "balanced (if blank), legal or total"},
	{"index_likelihood", "", func(s *stock.Stock) any { return (*string)(&s.Options.IndexLikelihood) }, plain, false,
		"fat-tail, normal or t. Blank: the model's own"},
	{"size_likelihood", "", func(s *stock.Stock) any { return (*string)(&s.Options.SizeLikelihood) }, plain, false,
		"robust, multinomial or dirichlet-multinomial. Blank: the model's own"},
	{"sizes_weight", "size_weight", func(s *stock.Stock) any { return &s.CatchSizes.Weight }, plain, false, "Multiplies the effective sample sizes of the catch. Blank: 1"},
	{"survey_sizes_weight", "survey_size_weight", func(s *stock.Stock) any { return &s.SurveySizes.Weight }, plain, false, "The same for the survey"},
	{"francis", "francis_reweighting", func(s *stock.Stock) any { return &s.Options.Francis }, plain, false, "yes reweights the size data by Francis's method"},
	{"survey_selectivity", "", func(s *stock.Stock) any { return &s.Options.SurveySelectivity }, plain, false, "yes estimates the survey's selectivity"},
	{"cpue_power", "", func(s *stock.Stock) any { return &s.Options.CPUEPower }, plain, false, "yes makes CPUE follow an estimated power of biomass"},
	{"selectivity_blocks", "time_blocks", func(s *stock.Stock) any { return &s.Options.SelectivityBlocks }, plain, false, "Years in which a new fishery selectivity starts, with spaces between"},
	{"max_exploitation", "", func(s *stock.Stock) any { return &s.Options.MaxExploitation }, share, false, "Exploitation rates above this are penalised. Blank: 0.7"},
	{"penalty_weight", "", func(s *stock.Stock) any { return &s.Options.PenaltyWeight }, plain, false, "Weight of that penalty. Blank: 1000"},
	{"target_depletion", "target_share", func(s *stock.Stock) any { return &s.Reference.Target }, share, false,
		"Target, as a share of unfished biomass. Blank: the biomass at F0.1"},
	{"limit_depletion", "limit_share", func(s *stock.Stock) any { return &s.Reference.Limit }, share, false,
		"Limit, as a share of unfished biomass. Blank: 0.2, or half of a target below 0.4"},
	{"projection_landings", "", func(s *stock.Stock) any { return &s.Outlook.Landings }, weight, false, "Yearly landings that projections start from"},
	{"projection_min_size", "", func(s *stock.Stock) any { return &s.Outlook.MinSize }, length, false, "Minimum size in projections"},
	{"projection_max_size", "", func(s *stock.Stock) any { return &s.Outlook.MaxSize }, length, false, "Maximum size in projections"},
	{"projection_horizon", "horizon projection_year", func(s *stock.Stock) any { return &s.Outlook.Horizon }, plain, false, "The year that projections look ahead to"},
	{"projection_sigma", "projection_sd", func(s *stock.Stock) any { return &s.Outlook.Sigma }, plain, false,
		"SD of log recruitment in projections, unless they go on with the fit's own"},
	{"size_labels", "", nil, plain, false, "midpoints or lower_edges, for size data in bins wider than the classes"},
	{"unit_checks", "", nil, plain, false, "no accepts weights, landings and sizes that look like a slip of unit"},
	{"note", "notes comment", nil, plain, false, "Shown with every fit"},
}

// settingKeys leads from each name, as table.Key reduces it, to its setting.
var settingKeys = func() map[string]setting {
	keys := map[string]setting{}
	for _, s := range settingList {
		for _, name := range append(strings.Fields(s.aliases), s.key) {
			keys[table.Key(name)] = s
		}
	}
	return keys
}()

// lookUpSetting finds a setting by a name such as "First size (cm)". Those of
// one series, such as cpue_dive_sd, are settings too.
func lookUpSetting(name string) (s setting, unit string, ok bool) {
	name = strings.ReplaceAll(strings.TrimRight(name, ":= "), "∞", "inf")
	bare, unit := table.SplitUnit(name)
	if s, ok = settingKeys[table.Key(bare)]; ok {
		return s, unit, true
	}
	if s, ok = settingKeys[table.Key(name)]; ok {
		return s, "", true
	}
	w := columns.Words(name)
	if len(w) > 1 && len(name) < 80 && slices.Contains(seriesSettings, w[len(w)-1]) && indexKind(name) != "" {
		return setting{key: strings.Join(w, "_"), unit: share}, "", true
	}
	return setting{}, "", false
}

// The endings of the settings that each series has.
const (
	ofSD      = "sd"
	ofNumbers = "numbers"
	ofQ       = "q"
)

var seriesSettings = []string{ofSD, ofNumbers, ofQ}

// seriesKey names a setting of one series, or of every series of a kind.
func seriesKey(series, ending string) string {
	return strings.Join(columns.Words(series), "_") + "_" + ending
}

// YesOrNo reads a switch. A blank is no.
func YesOrNo(text string) (yes, ok bool) {
	key := table.Key(text)
	yes = slices.Contains([]string{"yes", "y", "true", "t", "on", "1", "vrai", "wahr", "verdadero"}, key) && text != "-1"
	return yes, yes || slices.Contains([]string{"no", "n", "false", "f", "off", "0", "faux", "falsch", "falso"}, key) || table.Missing(text) || text == "-1"
}
