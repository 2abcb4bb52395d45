// Package generalsheets turns a general stock into tables and back, as package sheets
// does a classic one. docs/tables.md lists them. Each table's reader and writer stand
// side by side.
package generalsheets

import (
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/table"
)

// The tables, named as their files or sheets are.
const (
	Settings   = "settings"
	Sexes      = "sexes"
	Fleets     = "fleets"
	Catches    = "catches"
	Indices    = "indices"
	Sizes      = "sizes"
	Series     = "series"
	Parameters = "parameters"
	Seasons    = "seasons"
	Schedules  = "schedules"
	Mortality  = "mortality"
	Tags       = "tags"
	Increments = "increments"
	Penalties  = "penalties"
)

// Layout describes a table.
type Layout struct {
	Name, About string
	Columns     []Column
	// ByClass says that a column for each size class follows the others.
	ByClass bool

	aliases  string
	required bool
}

// Column describes a column.
type Column struct {
	Key, Meaning string
	// Words are what its cells may hold, if they are a choice.
	Words []string

	aliases  string
	required bool
	measure  measure
}

// measure is the kind of unit that a heading may name.
type measure int

const (
	unitless measure = iota
	length
	weight
)

func column(key, meaning string) Column { return Column{Key: key, Meaning: meaning} }

func choice[T ~string](key, meaning string, words []T) Column {
	return Column{Key: key, Meaning: meaning, Words: texts(words)}
}

func texts[T ~string](words []T) (all []string) {
	for _, word := range words {
		all = append(all, string(word))
	}
	return all
}

func (c Column) or(aliases string) Column {
	c.aliases = aliases
	return c
}

func (c Column) needed() Column {
	c.required = true
	return c
}

func (c Column) in(m measure) Column {
	c.measure = m
	return c
}

// The words of each choice.
var (
	sexWords      = []general.Sex{general.Male, general.Female}
	maturityWords = []general.Maturity{general.Mature, general.Immature}
	shellWords    = []general.Shell{general.NewShell, general.OldShell}
	partWords     = []general.Part{general.Retained, general.Discarded, general.Total}
	unitWords     = []general.Unit{general.Biomass, general.Numbers}
	growthWords   = []general.Growth{general.GammaIncrement, general.NormalIncrement, general.GammaSize,
		general.GivenGrowth}
	stepWords  = []general.Step{general.BertalanffyStep, general.LinearStep, general.StepByClass}
	moultWords = []general.Moult{general.AlwaysMoults, general.LogisticMoult}
	formWords  = []general.Form{
		general.Logistic, general.Logistic95, general.Falling, general.Rising, general.ByClass,
		general.SizeLimits, general.All, general.None, general.Copied, general.AsMales,
	}
	seasonWords     = []general.Season{general.Continuous, general.Instant, general.Pulse}
	startWords      = []general.Start{general.Unfished, general.Fished, general.Free, general.Scaled}
	scheduleWords   = []general.ScheduleKind{general.Weight, general.ShareMature, general.Maturing, general.Transition}
	likelihoodWords = []general.SizeLikelihood{general.Multinomial, general.Robust}
	priorWords      = []general.Prior{flat, general.Uniform, general.Normal, general.Lognormal}
	dataWords       = []string{Catches, Indices, Sizes}
	sourceWords     = []string{fromCatch, fromPopulation}
	switchWords     = []string{"yes", "no"}
)

// Columns that several tables have.
var (
	yearColumn     = column("year", "The year").needed()
	yearsColumn    = column("years", "A year, or a range such as 2005-2024. Blank: all")
	seasonColumn   = column("season", "From 1. Blank if there is one")
	fleetColumn    = column("fleet", "Blank if there is one").or("survey gear")
	sexColumn      = choice("sex", "Blank: both", sexWords)
	maturityColumn = choice("maturity", "Blank: both", maturityWords)
	shellColumn    = choice("shell", "Blank: both", shellWords)
	unitColumn     = choice("unit", "Blank: weight", unitWords).or("units")
	seriesColumn   = column("series",
		"A name for the rows that belong together. Blank: named for the fleet and the animals")
)

// Layouts lists the tables, in the order that they are written.
var Layouts = []Layout{
	{Name: Settings, required: true, About: "The name, units, size classes and control rule. Most may stay blank.",
		Columns: []Column{
			column("setting", "").or("settings key").needed(),
			column("value", "").or("values").needed(),
		}},
	{Name: Sexes, aliases: "biology", About: "How each sex weighs, matures and grows: one row, or a male and a female.",
		Columns: []Column{
			choice("sex", "Blank if the sexes are not kept apart", sexWords),
			column("weight_a", "One animal weighs a × size^b, in the stock's unit. Or give a schedule").in(weight),
			column("weight_b", "The power b, usually near 3"),
			column("maturity_50", "Size at which half are mature. Or give a schedule").in(length),
			column("maturity_95", "Size at which 95% are mature").in(length),
			choice("growth", "How sizes spread after a moult. Blank: gamma-increment, or table if one is given", growthWords),
			choice("increment", "How the mean increment changes with size. Blank: von-bertalanffy", stepWords),
			choice("moult", "The chance of moulting in a year. Blank: always", moultWords),
			column("classes", "Number of classes that the sex grows through. Blank: all"),
			column("recruit_classes", "Number of classes that recruits spread over. Blank: 1"),
		}},
	{Name: Fleets, About: "The fisheries and surveys: a row for each, or one for each sex if their curves differ.",
		Columns: slices.Concat([]Column{
			column("fleet", "Its name").or("name").needed(),
			choice("sex", "Blank: one curve for both", sexWords),
			choice("directed", "Whether the control rule sets its fishing. Blank: yes if it lands any", switchWords),
			column("handling", "Share of its discards that die").or("handling_mortality discard_mortality"),
			column("within", "A fleet whose capture curve multiplies this one's"),
		}, captureColumns, retentionColumns, []Column{
			choice("capture_scaled", "Whether the capture curve is divided by its last value", switchWords),
			choice("retention_released", "Whether what the retention curve keeps is put back after all", switchWords),
		})},
	{Name: Catches, aliases: "catch", required: true,
		About: "A row for each observed catch. A fleet fishes only when it has a row.", Columns: []Column{
			yearColumn, seasonColumn, fleetColumn, sexColumn,
			choice("part", "Discards count whether or not they die. Blank: retained", partWords).or("type"),
			column("catch", "Blank or 0 where effort stands in").or("value").in(weight).needed(),
			column("cv", "Its CV. Blank: 0.05"),
			unitColumn,
			column("effort", "In any unit"),
			column("handling", "Share of the year's discards that die. Blank: the fleet's").
				or("handling_mortality discard_mortality"),
			seriesColumn,
		}},
	{Name: Indices, aliases: "index",
		About: "A row for each value of a survey or CPUE. Each series has its own catchability, q.", Columns: []Column{
			yearColumn, seasonColumn, fleetColumn, sexColumn, maturityColumn,
			column("index", "Above zero").or("value").needed(),
			column("cv", "Its CV").needed(),
			unitColumn,
			column("timing", "How far through the season's deaths it is made. Blank: 0, the start"),
			column("extra_cv_of", "The series whose extraCV it has. Blank: its own"),
			seriesColumn,
		}},
	{Name: Sizes, ByClass: true,
		About: "A row for each sample, and a column for each size. Rows of one series and year are fitted together.",
		Columns: []Column{
			yearColumn, seasonColumn, fleetColumn, sexColumn, maturityColumn, shellColumn,
			choice("part", "Blank: retained for a fishery, total for a survey", partWords).or("type"),
			column("effective_n", "The effective sample size").or("n sample_size").needed(),
			seriesColumn,
			column("piece", "Numbers the rows that a series joins end to end. Blank: by fleet, animals and part"),
			choice("drawn_from", "Blank: catch for a fishery, population for a survey", sourceWords),
			column("catchability_of", "An index whose q scales it beside the other pieces"),
			column("bins", "Number of classes fitted; the last takes all larger animals. Blank: all that the sex has"),
		}},
	{Name: Series, About: "How much each series of catches, indices or sizes counts in the fit.", Columns: []Column{
		column("series", "Its name").needed(),
		choice("table", "Blank, unless two tables have a series of this name", dataWords),
		column("weight", "Multiplies its term of the objective; 0 leaves it unfitted. Blank: 1").or("emphasis"),
		column("precision", "Divides an index's variance, or multiplies sample sizes. Blank: 1").or("lambda"),
		choice("retained", "Whether an index counts only what its fleet would keep. Blank: no", switchWords),
		choice("likelihood", "Of sizes. Blank: multinomial", likelihoodWords),
		column("number", "Of sizes, in GMACS's files"),
	}},
	{Name: Parameters, required: true,
		About: "A value alone is fixed. With bounds it is estimated, starting from the value.", Columns: []Column{
			choice("parameter", "Which kind", general.Kinds()).needed(),
			column("of", "Its fleet, index or series of sizes. Blank if there is one").or("fleet index series"),
			choice("sex", "For growth, mortality and curves, if there are two", sexWords),
			choice("maturity", "For mortality, with a terminal moult", maturityWords),
			choice("shell", "For the first year's numbers", shellWords),
			column("class", "From 1, for a parameter that each class has"),
			column("years", "A block, such as 2005-2024, in which it replaces the row with no years"),
			column("season", "For one deviation of F"),
			column("value", "Where it is fixed, or where the search starts").or("start initial").needed(),
			column("lower", "Its lower bound"),
			column("upper", "Its upper bound"),
			column("phase", "The stage of the search that frees it, or fixed. Blank: 1 if it has bounds"),
			choice("prior", "Blank: flat", priorWords).or("distribution"),
			column("centre", "The prior's mean or, if lognormal, its median").or("center"),
			column("spread", "The prior's SD or, if lognormal, that of the log"),
		}},
	{Name: Seasons, About: "The seasons of a year, in order. List them again, with years, where their shares differ.",
		Columns: []Column{
			column("season", "From 1").needed(),
			choice("kind", "How fishing and natural deaths meet. Blank: continuous", seasonWords),
			column("mortality_share", "Its share of the year's natural mortality").or("share").needed(),
			yearsColumn,
		}},
	{Name: Schedules, ByClass: true,
		About: "Biology that is given class by class. A later row overrides an earlier one.", Columns: []Column{
			choice("schedule", "Weight of one animal, share mature, chance that a moult to the class is terminal, "+
				"or chance that one ends there", scheduleWords).needed(),
			sexColumn, maturityColumn, yearsColumn,
			column("from", "For growth, a size in the class before the moult").in(length),
		}},
	{Name: Mortality, About: "Ties the natural mortality of some animals to that of others.", Columns: []Column{
		sexColumn, maturityColumn,
		column("relative_to", "Such as male, or mature male. M is then theirs times e^lnMRatio"),
		column("follows", "The animals whose changes of M it shares"),
	}},
	{Name: Tags, About: "Tagged animals that were recaptured, for estimating growth.", Columns: []Column{
		sexColumn,
		column("released", "Size at release").or("release_size").in(length).needed(),
		column("recaptured", "Size at recapture").or("recapture_size").in(length).needed(),
		column("liberty", "Whole years between the two").or("years_at_liberty").needed(),
		fleetColumn,
		column("year", "Of recapture").needed(),
		column("count", "Blank: 1"),
	}},
	{Name: Increments, About: "Growth at one moult, for estimating a linear increment.", Columns: []Column{
		sexColumn,
		column("size", "Before the moult").in(length).needed(),
		column("increment", "The growth").or("growth").in(length).needed(),
		column("cv", "Its CV").needed(),
	}},
	{Name: Penalties, About: "Each fleet's part in GMACS's penalties on F. The settings weigh them.",
		Columns: penaltyColumns},
}

var (
	captureColumns   = curveColumns(general.Capture, "Share caught, by size. Blank: logistic")
	retentionColumns = curveColumns(general.Retention, "Share kept, by size. Blank: all, none or logistic, to suit its catches")
)

func curveColumns(use general.Use, meaning string) []Column {
	key := string(use)
	return []Column{
		choice(key, meaning, formWords),
		column(key+"_like", "The earlier fleet whose curve is copied"),
		column(key+"_free_classes", "Under falling, the number of small classes with shares of their own"),
	}
}

// layoutOf returns the table with a name, or nil.
func layoutOf(name string) *Layout {
	for i := range Layouts {
		l := &Layouts[i]
		if called(name, l.Name, l.aliases) {
			return l
		}
	}
	return nil
}

// called reports whether a name is a key or one of its aliases.
func called(name, key, aliases string) bool {
	name = table.Key(name)
	return name == table.Key(key) || slices.ContainsFunc(strings.Fields(aliases), func(alias string) bool {
		return name == table.Key(alias)
	})
}

// find returns the column that a heading names, and the unit that follows the name.
func (l *Layout) find(heading string) (c Column, unit string, ok bool) {
	i := slices.IndexFunc(l.Columns, func(c Column) bool { return c.Key == heading })
	if i >= 0 {
		return l.Columns[i], "", true
	}
	bare, unit := table.SplitUnit(heading)
	for _, c := range l.Columns {
		if called(heading, c.Key, c.aliases) {
			return c, "", true
		}
		if called(bare, c.Key, c.aliases) {
			return c, unit, true
		}
	}
	return Column{}, "", false
}

func (l *Layout) keys() (keys []string) {
	for _, c := range l.Columns {
		keys = append(keys, c.Key)
	}
	return keys
}

// isRemark is true of the heading of a column that is there for people.
func isRemark(heading string) bool {
	return called(heading, "meaning", "note notes comment comments remarks")
}
