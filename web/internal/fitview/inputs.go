package fitview

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/core/stats"
	"echino/internal/core/stock"
	"echino/internal/numfmt"
	"echino/internal/tabular"
	"echino/internal/words"
)

// setting is one fact about what was fitted, and how.
type setting struct{ name, value string }

// Settings tabulates what was fitted, and how.
func (f *Fit) Settings() Section {
	t := tabular.Table{Title: "Settings", Header: []string{"Setting", "Value"},
		Caption: "A checksum changes with any number in its table."}
	for _, s := range f.settings() {
		t.Add(tabular.Text(s.name), tabular.Text(s.value))
	}
	return Section{Tables: []tabular.Table{t.Named("settings-table")}}
}

func (f *Fit) settings() []setting {
	if f.General() {
		sampler := []setting{{"Sampler", "none: the mode alone"}}
		if !f.ModeOnly() {
			sampler = samplerSettings(f.Result.Settings)
		}
		return slices.Concat(generalSettings(f.Stock), sampler)
	}
	return slices.Concat(dataSettings(f.Stock), modelSettings(f.Stock), f.priorSettings(), samplerSettings(f.Result.Settings))
}

// checksum stands for a table of numbers.
func checksum(table any) string {
	return fmt.Sprintf("checksum %08x", crc32.ChecksumIEEE(fmt.Append(nil, table)))
}

func dataSettings(s *stock.Stock) []setting {
	landed := stats.Sum(each(s.Seasons, func(season stock.Season) float64 { return season.Landings }))
	growth := "a matrix; " + checksum(s.Growth.Matrix)
	if p := s.Growth; p.Matrix == nil {
		growth = fmt.Sprintf("L∞ %g (SE %g), K %g (SE %g), correlation %g", p.Linf, p.LinfSE, p.K, p.KSE, p.Correlation)
	}
	if s.Growth.UsesCV() {
		growth += fmt.Sprintf("; a CV of %g stands for an SE of 0", s.Growth.CV)
	}
	maturity := "all are mature"
	if s.Maturity95 > 0 {
		maturity = fmt.Sprintf("half at %g, 95%% at %g", s.Maturity50, s.Maturity95)
	}
	all := []setting{
		{"Stock", s.Name},
		{"Model", s.Model().Describe()},
		{"Years", fmt.Sprintf("%d to %d", s.FirstYear, s.LastYear())},
		{"Size classes", fmt.Sprintf("%d of %g %s, from a midpoint of %g", s.Classes.Count, s.Classes.Width, s.SizeUnit, s.Classes.First)},
		{"Weight of one animal", fmt.Sprintf("%g × size^%g %s", s.WeightA, s.WeightB, s.WeightUnit)},
		{"Growth", growth},
		{"Maturity", maturity},
		{"Spawning to recruitment", words.Count(s.RecruitLag, "year")},
		{"Landings and size limits", numfmt.Number(landed) + " " + s.WeightUnit + " in all; " + checksum(s.Seasons)},
	}
	for _, index := range s.Indices {
		kind := string(index.Kind)
		if index.Numbers != "" {
			kind += " in " + index.Numbers.Label()
		}
		sd := fmt.Sprintf("SD %g", index.SD)
		if s.Options.Has(adaptive.IndexError) {
			sd = "SD estimated"
		}
		all = append(all,
			setting{"Index “" + index.Label() + "”",
				fmt.Sprintf("%s, %s, %s; %s", kind, words.Count(len(index.Points), "year"), sd, checksum(index.Points))})
	}
	for i, z := range []stock.Sizes{s.CatchSizes, s.SurveySizes} {
		if len(z.Samples) > 0 {
			all = append(all, setting{
				[]string{"Sizes in the catch", "Sizes in the survey"}[i],
				fmt.Sprintf("%s, weight %.4g; %s", words.Count(len(z.Samples), "year"), cmp.Or(z.Weight, 1),
					checksum([]any{z.Bins, z.Samples})),
			})
		}
	}
	return all
}

func generalSettings(st *stock.Stock) []setting {
	s, rule := st.General, st.General.FullRule()
	all := []setting{
		{"Stock", st.Name},
		{"Model", st.Model().Describe()},
		{"Years", fmt.Sprintf("%d to %d", s.FirstYear, s.LastYear)},
		{"Size classes", fmt.Sprintf("%d, from %g to %g %s", s.Classes(), s.Edges[0], s.Edges[s.Classes()], st.SizeUnit)},
		{"Biology", checksum([]any{s.Sexes, s.Shells, s.TerminalMoult, s.Edges, s.Schedules, s.Mortality, s.Recruitment})},
		{"Calendar", words.Count(len(s.Calendar.Seasons), "season") + "; " + checksum(s.Calendar)},
		{"First year", fmt.Sprintf("%s, with %s to an equilibrium", s.Start, words.Count(s.SpinUpYears(), "year"))},
		{"Control rule", fmt.Sprintf("tier %d, with an ABC of %g of the OFL; %s", rule.Tier, rule.ABC, checksum(rule))},
		{"GMACS's conventions and penalties",
			words.Count(len(s.Conventions), "convention") + "; " + checksum([]any{s.Conventions, s.Penalties})},
	}
	for _, fleet := range s.Fleets {
		all = append(all, setting{"Fleet “" + fleet.Name + "”", checksum(fleet)})
	}
	series := func(name string, rows int, weight float64, data ...any) {
		if rows > 0 {
			all = append(all, setting{name, fmt.Sprintf("%s, weight %g; %s", words.Count(rows, "row"), weight, checksum(data))})
		}
	}
	for _, c := range s.Catches {
		series("Catch “"+c.Name+"”", len(c.Rows), c.Weight, c)
	}
	for _, index := range s.Indices {
		points := s.PointsOf(index.Name)
		series("Index “"+index.Name+"”", len(points), index.Weight, index, points)
	}
	for _, z := range s.Sizes {
		series("Sizes “"+z.Name+"”", len(z.Tables[0].Samples), z.Weight, z)
	}
	series("Tags", len(s.Tags), s.TagWeight, s.Tags)
	series("Growth increments", len(s.Increments), 1, s.Increments)
	return append(all, parameterSettings(s.Parameters)...)
}

// parameterSettings says how each parameter was given. Those of a year or a class are
// many, so they share a checksum.
func parameterSettings(parameters []general.Parameter) (all []setting) {
	var many []general.Parameter
	for _, p := range parameters {
		if p.Class != 0 || p.Kind.Deviation() && p.Years != (general.Years{}) {
			many = append(many, p)
			continue
		}
		text := fmt.Sprintf("fixed at %.6g", p.Value)
		if p.Estimated() {
			text = fmt.Sprintf("from %.6g in phase %d, within %.6g to %.6g", p.Value, p.Phase, p.Lower, p.Upper)
			if p.Prior.Centred() {
				text += fmt.Sprintf("; %s(%.6g, %.6g)", p.Prior, p.Centre, p.Spread)
			}
		}
		all = append(all, setting{p.Label(), text})
	}
	if many != nil {
		all = append(all, setting{"Parameters by year or class", numfmt.Int(len(many)) + "; " + checksum(many)})
	}
	return all
}

func modelSettings(s *stock.Stock) []setting {
	o := s.Options.WithDefaults()
	all := []setting{
		{"Exploitation rule", string(o.Exploitation)},
		{"Limit on exploitation", fmt.Sprintf("%g, with a penalty of weight %g", o.MaxExploitation, o.PenaltyWeight)},
		{"Index likelihood", string(o.IndexLikelihood)},
		{"Size likelihood", string(o.SizeLikelihood)},
	}
	if len(o.SelectivityBlocks) > 0 {
		all = append(all, setting{"Selectivity changes in", strings.Trim(fmt.Sprint(o.SelectivityBlocks), "[]")})
	}
	if o.FishedStart {
		all = append(all, setting{"First year", "at equilibrium under the exploitation rate U0"})
	}
	if o.SurveySelectivity {
		all = append(all, setting{"Survey selectivity", "estimated"})
	}
	if o.CPUEPower || slices.ContainsFunc(s.Indices, o.FollowsPower) {
		all = append(all, setting{"Power of biomass in CPUE", "estimated"})
	}
	return all
}

func (f *Fit) priorSettings() (all []setting) {
	for _, q := range f.Quantities {
		kind, _, _ := strings.Cut(q.Name, "[")
		if kind == string(stock.Q) { // each index has its own
			kind = q.Name
		}
		if name := "Prior on " + kind; q.Prior != nil && !slices.ContainsFunc(all, func(s setting) bool { return s.name == name }) {
			all = append(all, setting{name, describe(*q.Prior)})
		}
	}
	return all
}

func describe(p stock.Prior) string {
	switch p.Distribution {
	case stock.Fixed:
		return fmt.Sprintf("fixed at %.6g", p.Value())
	case stock.Uniform:
		return fmt.Sprintf("uniform, %.6g to %.6g", p.Lower, p.Upper)
	default:
		return fmt.Sprintf("%s(%.6g, %.6g), %.6g to %.6g", p.Distribution, p.Centre, p.Spread, p.Lower, p.Upper)
	}
}

func samplerSettings(s fit.Settings) []setting {
	length := words.Count(s.Draws, "draw") + ", extended up to " + numfmt.Int(s.MaxDraws)
	if s.Sampler == fit.Metropolis {
		length = words.Count(s.Iterations, "iteration") + ", thinned by " + numfmt.Int(s.Thin)
	}
	return []setting{{"Sampler", string(s.Sampler)}, {"Chains", words.Count(s.Chains, "chain") + " of " + length},
		{"Seed", fmt.Sprint(s.Seed)}}
}
