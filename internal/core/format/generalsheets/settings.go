package generalsheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/format/sheets"
	"echino/internal/core/general"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/numparse"
	"echino/internal/table"
)

// setting is one row of the settings table.
type setting struct {
	key string
	// at points to the value in a stock. It is nil for a setting with code of its own.
	at      any
	meaning string
}

// settingsOf lists the settings, with their places in a stock.
func settingsOf(s *stock.Stock) []setting {
	g := s.General
	rule, penalties := &g.Rule, &g.Penalties
	return []setting{
		{modelKey, nil, "general: these tables may have several fleets, sexes and seasons. Add adaptive to fit that model"},
		{"with", &g.With, "Parts of the adaptive model to add to the classic: " + adaptive.Join(adaptive.Parts)},
		{"without", &g.Without, "Those to leave out of the adaptive model"},
		{"name", &s.Name, "The name that harvesters see"},
		{"size_unit", &s.SizeUnit, alternatives(sizeUnits)},
		{"weight_unit", &s.WeightUnit, alternatives(stock.GeneralWeightUnits)},
		{"first_size", nil, "Midpoint of the smallest size class"},
		{"class_width", nil, "Width of each class"},
		{"classes", nil, "Number of classes. The last takes all larger animals"},
		{"edges", nil, "In place of those three: all the bounds of the classes, with spaces between"},
		{"first_year", nil, "Blank: the first with a catch"},
		{"last_year", nil, "Blank: the last with a catch"},
		{"start", &g.Start, "The first year's numbers: unfished, fished, free or scaled. Blank: unfished"},
		{"spin_up", &g.SpinUp, "Years run to reach an equilibrium. Blank: 200"},
		{"shell_condition", &g.Shells, "yes keeps new and old shells apart"},
		{"terminal_moult", &g.TerminalMoult, "yes keeps mature animals apart, and they never moult again"},
		{"growth_season", nil, "With several seasons, the one at whose end animals moult"},
		{"recruitment_season", nil, "The one at whose end they recruit"},
		{"mating_season", nil, "The one at whose start mature biomass is counted"},
		{"recruitment_years", &g.Recruitment.Years, "Years with a recruitment deviation, such as 1990-2020. Blank: all"},
		{"recruit_lag", &g.Recruitment.Lag,
			"Years from mating to recruitment, for the stock–recruit curve. Blank: " + num(general.DefaultLag)},
		{"bias_ramp", &g.Recruitment.Ramp,
			"Four years: the correction for bias starts, is whole, starts to fall, is gone. Blank: none"},
		{"tag_weight", nil, "Multiplies the tags' term of the objective. Blank: 1"},
		{"tier", &rule.Tier, "The control rule: 3 or 4. Blank: 3"},
		{"spawners", &rule.Spawners, "male or female: whose mature biomass the rule counts. Blank: both"},
		{"target_share", &rule.Target, "Tier 3: the share of unfished mature biomass that F_MSY leaves. Blank: 0.35"},
		{"gamma", &rule.Gamma, "Tier 4: F_MSY over M. Blank: 1"},
		{"alpha", &rule.Alpha, "F is cut along a line that reaches 0 at this share of B_MSY. Blank: 0.1"},
		{"beta", &rule.Beta, "The directed fishery closes below this share of B_MSY. Blank: 0.25"},
		{"abc_share", &rule.ABC, "The ABC, as a share of the OFL. Blank: 0.75"},
		{"rule_recruitment_years", &rule.Recruits,
			"Years whose mean recruitment (tier 4: biomass) the rule assumes. Blank: all"},
		{"rule_fishing_years", &rule.Fishing, "The same for F. Blank: all"},
		{"rule_mortality_years", &rule.Mortality, "The same for M. Blank: the last"},
		{"rule_season_years", &rule.Seasons, "The same for the seasons' shares of M. Blank: the last"},
		{"rule_selectivity_years", &rule.Selectivity, "The same for capture and retention. Blank: the last"},
		{"rule_growth_year", &rule.GrowthYear, "The year whose growth it assumes. Blank: the last"},
		{"projection_landings", &s.Outlook.Landings, "Yearly retained catch that projections start from"},
		{"projection_min_size", &s.Outlook.MinSize, "Minimum size in projections"},
		{"projection_max_size", &s.Outlook.MaxSize, "Maximum size in projections"},
		{"projection_horizon", &s.Outlook.Horizon, "The year that projections look ahead to"},
		{"projection_sigma", &s.Outlook.Sigma, "SD of log recruitment in projections, unless they go on with the fit's own"},
		{"conventions", &g.Conventions, "gmacs for all of its conventions, or the names of some. Blank: none"},
		{"penalty_mean_deviation", &penalties.MeanDeviation, "Weight of GMACS's penalty 1, on the mean deviation of F"},
		{"penalty_mean_f", &penalties.MeanF, "Its penalty 2, on mean F"},
		{"penalty_recruit_steps", &penalties.RecruitSteps, "Its penalty 6, on changes in recruitment"},
		{"penalty_sex_balance", &penalties.SexBalance, "Its penalty 7, on unequal recruits of each sex"},
		{"penalty_curve_steps", &penalties.CurveSteps, "Its penalty 9, on rough curves"},
		{"penalty_start_steps", &penalties.StartSteps, "Its penalty 10, on rough first numbers"},
		{"penalty_deviations", &penalties.Deviations, "Its penalty 11, on the deviations of F"},
		{"penalty_female_deviations", &penalties.FemaleDeviations, "Its penalty 12, on those of the females' F"},
		{Note, nil, "Shown with every fit. May be repeated"},
	}
}

// Note is the setting that may be repeated.
const Note = "note"

const allConventions = "gmacs"

var (
	sizeUnits     = []string{"mm", "cm", "in"}
	knownSettings = settingsOf(&stock.Stock{General: &general.Stock{}})
)

// Meaning says what a setting is for. It is empty for a name that is no setting.
func Meaning(name string) string {
	for _, known := range knownSettings {
		if called(name, known.key, "") {
			return known.meaning
		}
	}
	return ""
}

func (r *reader) readSettings() {
	r.g.Start, r.g.Rule = general.Unfished, general.DefaultRule()
	r.listSettings()
	for _, known := range settingsOf(r.stock) {
		if x, ok := r.settings[known.key]; ok {
			x.apply(known.at)
		}
	}
	r.readModel()
	r.stock.Name = cmp.Or(r.stock.Name, "Unnamed stock")
	r.stock.SizeUnit = r.readUnit("size_unit", sizeUnits)
	r.stock.WeightUnit = r.readUnit("weight_unit", stock.GeneralWeightUnits)
	r.readClasses()
}

// listSettings finds the row of each setting that has a value.
func (r *reader) listSettings() {
	var keys []string
	for _, known := range knownSettings {
		keys = append(keys, known.key)
	}
	r.settings = map[string]row{}
	for _, x := range r.rows(Settings) {
		key, known := match(x.text("setting"), keys)
		_, repeated := r.settings[key]
		switch {
		case !x.has("value"):
		case !known:
			fix := "Use one of the template's, with no unit in its name, or delete the row"
			like := sheets.Nearest(table.Key(x.text("setting")), keys)
			if like != "" {
				fix = fmt.Sprintf("Write %q if you meant that, or delete the row", like)
			}
			x.fail("setting", fix, "a general stock has no setting %.40q", x.text("setting"))
		case key == Note:
			r.stock.Notes = append(r.stock.Notes, x.text("value"))
		case repeated && key == modelKey:
		case repeated:
			x.fail("setting", "Keep one of them", "%s is given twice", key)
		default:
			r.settings[key] = x
		}
	}
}

// needSetting returns the row of a setting that must have a value.
func (r *reader) needSetting(key string) (row, bool) {
	x, ok := r.settings[key]
	if ok {
		return x, true
	}
	for _, blank := range r.rows(Settings) {
		if called(blank.text("setting"), key, "") {
			blank.fail("value", "Fill it in ("+Meaning(key)+")", "the value is missing")
			return x, false
		}
	}
	r.fail(Settings, fault.New("", "Add a row for it ("+Meaning(key)+")", "the setting %s is missing", key))
	return x, false
}

// apply puts a setting's value in its place.
func (x row) apply(at any) {
	switch to := at.(type) {
	case *string:
		*to = x.text("value")
	case *bool:
		*to = x.yes("value")
	case *int:
		*to = x.whole("value")
	case *float64:
		*to = x.number("value")
	case *general.Years:
		*to = x.years("value")
	case *general.Start:
		*to = word(x, "value", startWords, "")
	case *general.Sex:
		*to = sort(x, "value", sexWords)
	case *[]adaptive.Part:
		*to = x.parts()
	case *[4]int:
		*to = x.ramp()
	case *[]general.Convention:
		*to = x.conventions()
	}
}

func settingText(at any) string {
	switch value := at.(type) {
	case *string:
		return *value
	case *bool:
		return yesOrNo(*value)
	case *int:
		return numUnless(*value, 0)
	case *float64:
		return numUnless(*value, 0)
	case *general.Years:
		return yearsText(*value)
	case *general.Start:
		return string(*value)
	case *general.Sex:
		return string(*value)
	case *[]adaptive.Part:
		return adaptive.Join(*value)
	case *[4]int:
		return unless(strings.Trim(fmt.Sprint(*value), "[]"), "0 0 0 0")
	case *[]general.Convention:
		if slices.Equal(*value, general.GMACS()) {
			return allConventions
		}
		return strings.Join(texts(*value), " ")
	}
	return ""
}

func (x row) list() []float64 {
	values, err := numparse.TypedList(x.text("value"))
	if err != nil {
		x.fail("value", "Give numbers with spaces between them", "the list cannot be read: %v", err)
	}
	return values
}

func (x row) ramp() (ramp [4]int) {
	years := x.list()
	if len(years) != len(ramp) || slices.ContainsFunc(years, func(y float64) bool { return y != float64(int16(y)) }) {
		x.fail("value", "Give four years, with spaces between them", "%.40q is not a ramp", x.text("value"))
		return ramp
	}
	for i, year := range years {
		ramp[i] = int(year)
	}
	return ramp
}

func (x row) conventions() (on []general.Convention) {
	if called(x.text("value"), allConventions, "") {
		return general.GMACS()
	}
	for _, name := range strings.Fields(strings.ReplaceAll(x.text("value"), ",", " ")) {
		if convention, ok := match(name, general.GMACS()); ok {
			on = append(on, convention)
		} else if !table.Missing(name) {
			x.fail("value", suggest(name, append(texts(general.GMACS()), allConventions)), "%.40q is not a convention",
				name)
		}
	}
	return on
}

// readUnit returns the stock's name for the unit that a setting gives, such as "tonnes".
func (r *reader) readUnit(key string, units []string) string {
	x, ok := r.needSetting(key)
	if !ok {
		return ""
	}
	for _, unit := range units {
		factor, _ := table.Convert(x.text("value"), unit)
		if tidy(factor) == 1 {
			return unit
		}
	}
	x.fail("value", "Write "+alternatives(units), "%.40q is not a unit for this", x.text("value"))
	return ""
}

func (w *writer) writeSettings() {
	g := w.g
	values := w.classSettings()
	values[modelKey] = strings.TrimSpace(generalModel + " " + string(g.Model))
	years, unbroken := catchYears(g)
	if years != g.Years() || !unbroken {
		values["first_year"], values["last_year"] = num(g.FirstYear), num(g.LastYear)
	}
	c := g.Calendar
	if len(c.Seasons) > 1 {
		values["growth_season"], values["recruitment_season"] = num(c.Growth), num(c.Recruitment)
		values["mating_season"] = num(c.Mating)
	}
	values["tag_weight"] = numUnless(g.TagWeight, usualTagWeight(g))
	// A blank would be the default, which for these is not zero.
	values["target_share"], values["gamma"], values["abc_share"] = num(g.Rule.Target), num(g.Rule.Gamma), num(g.Rule.ABC)
	values["alpha"], values["beta"] = num(g.Rule.Alpha), num(g.Rule.Beta)
	for _, known := range settingsOf(w.stock) {
		if known.key != Note {
			w.add(Settings, cells{"setting": known.key, "value": cmp.Or(values[known.key], settingText(known.at))})
		}
	}
	for _, note := range w.stock.Notes {
		w.add(Settings, cells{"setting": Note, "value": note})
	}
}
