package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/growth/bayes"
	"echino/internal/core/growth/curvefit"
	"echino/internal/core/growth/tags"
	"echino/internal/core/infer"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/tabular"
)

func init() {
	register(command{name: "growth fit", args: "TAGS", summary: "Fit growth curves to tag returns", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		options, asJSON := curveFlags(flags), jsonFlag(flags)
		start := numberFlag(flags, "start-size", 0,
			"`size` at age 0 (default 0.5, or 0.5 mm in the unit that the table names)")
		numberVar(flags, &options.legal, "legal-size", 0, "`size` whose age to report")
		return func(e *env, args []string) error {
			path, err := oneArg(args, "table of tag returns")
			if err != nil {
				return err
			}
			if given(flags, "start-size") {
				options.start = start
			}
			report, err := options.fit(e, path)
			if err != nil {
				return err
			}
			if e.warn(report.Warnings); report.doubtAges() {
				e.warn([]string{report.AgesWarning})
			}
			if *asJSON {
				return e.json(report)
			}
			e.printCurves(report)
			return nil
		}
	}})
}

// curveOptions say how to fit curves to tag returns.
type curveOptions struct {
	read   func(path string) (tags.Data, error)
	kinds  []growth.Kind
	spread string
	bayes  bool
	draws  int
	seed   *uint64
	start  *float64 // nil for the size at settlement
	legal  float64
}

func curveFlags(flags *flag.FlagSet) *curveOptions {
	o := &curveOptions{read: tagFlags(flags), seed: seedFlag(flags)}
	flags.Func("curve", "`names` of curves: vonBertalanffy, gaussian, tanaka, doseResponse, inverseLogistic (default all)", func(text string) error {
		for name := range strings.SplitSeq(text, ",") {
			kind, err := growth.ParseKind(name)
			if err != nil {
				return fmt.Errorf("choose from %v", growth.Kinds())
			}
			if !slices.Contains(o.kinds, kind) {
				o.kinds = append(o.kinds, kind)
			}
		}
		return nil
	})
	choiceFlag(flags, &o.spread, "spread", "`kind` of SD for the increments, by default constant", []string{"constant", "size"})
	flags.BoolVar(&o.bayes, "bayes", false, "make the Bayesian fit, with error in both sizes")
	flags.IntVar(&o.draws, "draws", 1000, "`number` of draws in each of the four chains of --bayes")
	return o
}

// curvesReport is the output of growth fit.
type curvesReport struct {
	N        int               `json:"n"`
	Columns  map[string]string `json:"columns"`
	Jaws     *tags.Jaws        `json:"jaws,omitempty"`
	Fits     []curveReport     `json:"fits"`
	Warnings []string          `json:"warnings"`
	// AgesWarning bears on the sizes at age alone, and not on a matrix made from the fit.
	AgesWarning string `json:"agesWarning,omitempty"`
	start       float64
	returns     []growth.Return
	unit        string
	tables      []tabular.Table
}

type curveReport struct {
	Curve growth.Kind `json:"curve"`
	// An L∞ that is not finite is null. With --bayes these are posterior means and SDs.
	Parameters map[string]*float64 `json:"parameters"`
	SE         map[string]float64  `json:"se,omitempty"`
	NLL        float64             `json:"nll"`
	AIC        float64             `json:"aic"`
	Weight     float64             `json:"aicWeight"`
	Determined bool                `json:"determined"`
	*posteriorReport
	growth.Ages
	Estimate growth.Estimate `json:"estimate"`
}

type posteriorReport struct {
	DIC float64 `json:"dic"`
	PD  float64 `json:"pD"`
	infer.Diagnostics
	Posterior map[string]bayes.Summary `json:"posterior"`
}

func (o *curveOptions) fit(e *env, path string) (curvesReport, error) {
	if o.bayes && o.spread == "size" {
		return curvesReport{}, fault.New("", "Drop --bayes or --spread size", "the Bayesian fit has one error for every size")
	}
	data, err := o.read(path)
	if err != nil {
		return curvesReport{}, err
	}
	e.read(data.Reading)
	if err := growth.CheckReturns(data.Returns); err != nil {
		return curvesReport{}, fault.In(path, err)
	}
	kinds := o.kinds
	if kinds == nil {
		kinds = growth.Kinds()
	}
	fits, err := curvefit.All(e.ctx, e.runner, data.Returns, kinds, o.spread == "size", nil)
	if err != nil {
		return curvesReport{}, err
	}
	r := curvesReport{N: len(data.Returns), Columns: data.Columns, Jaws: data.Jaws, Warnings: append([]string{}, data.Notes...), returns: data.Returns, unit: data.Unit}
	if r.start = growth.SettlementSize; o.start != nil {
		r.start = *o.start
	} else if factor, known := table.Convert("mm", data.Unit); known {
		r.start = numfmt.Round(r.start*factor, 6)
	}
	r.tables = []tabular.Table{curvefit.RankingTable(fits, data.Unit), curvefit.ParameterTable(fits)}
	for i, weight := range curvefit.Weights(fits) {
		f := fits[i]
		c := curveReport{Curve: f.Estimate.Curve.Kind, Parameters: map[string]*float64{}, NLL: f.NLL, AIC: f.AIC, Weight: weight, Determined: !f.Loose, Estimate: f.Estimate}
		for name, value := range f.Estimate.Curve.Parameters() {
			c.Parameters[name] = &value
		}
		if f.NoAsymptote {
			c.Parameters["linf"], c.Parameters["k"] = nil, new(0.0)
		}
		if w := f.Warning(); w != "" {
			r.Warnings = append(r.Warnings, w)
		} else {
			c.SE = f.Estimate.StandardErrors()
		}
		if c.Ages, err = growth.NewAges(f.Estimate.Curve, f.Estimate.Draws(*o.seed), r.start, o.legal); err != nil {
			return r, err
		}
		r.Fits = append(r.Fits, c)
	}
	if o.bayes {
		err = o.addPosteriors(e, &r, kinds)
	}
	return r, err
}

// doubtAges reports whether the ages are extrapolated. If so it withholds those
// of curves whose parameters are not determined, which can be absurd.
func (r *curvesReport) doubtAges() bool {
	if r.AgesWarning = growth.DoubtAges(r.returns, r.start); r.AgesWarning == "" {
		return false
	}
	for i, c := range r.Fits {
		if !c.Determined {
			r.Fits[i].Ages = growth.Ages{Start: r.start, Sizes: []growth.SizeAtAge{}}
		}
	}
	return true
}

// addPosteriors replaces each curve's estimates by its posterior's, and ranks by DIC.
func (o *curveOptions) addPosteriors(e *env, r *curvesReport, kinds []growth.Kind) error {
	fits, err := bayes.All(e.ctx, e.runner, r.returns, kinds, bayes.Settings{Seed: *o.seed, Draws: o.draws}, e.progress("sampling"))
	if err != nil {
		return err
	}
	ranked := make([]curveReport, len(fits))
	for i, f := range fits {
		c := r.Fits[slices.IndexFunc(r.Fits, func(c curveReport) bool { return c.Curve == f.Estimate.Curve.Kind })]
		c.Estimate, c.SE = f.Estimate, map[string]float64{}
		c.posteriorReport = &posteriorReport{f.DIC, f.PD, f.Diagnostics, map[string]bayes.Summary{"error": f.Error}}
		for name, s := range f.Parameters {
			c.Parameters[name], c.SE[name], c.Posterior[name] = &s.Mean, s.SD, s
		}
		if c.Ages, err = growth.NewAges(f.Estimate.Curve, f.Curves(), r.start, o.legal); err != nil {
			return err
		}
		ranked[i], r.Warnings = c, append(r.Warnings, f.Warnings...)
	}
	r.Fits = ranked
	r.tables = []tabular.Table{bayes.RankingTable(fits), bayes.ParameterTable(fits)}
	return nil
}

func (e *env) printCurves(r curvesReport) {
	var read []string
	for _, f := range tags.Fields {
		if header, used := r.Columns[f.Key]; used {
			read = append(read, fmt.Sprintf("%q as %s", header, f.Label))
		}
	}
	e.printf("%d animals, with %s.\n\n", r.N, strings.Join(read, ", "))
	e.table(r.tables...)
	best := r.Fits[0]
	if len(best.Sizes) == 0 {
		e.printf("\nThere is no size at age: the %s curve is not determined below the tagged sizes. Choose another --curve, or a larger --start-size.\n", best.Curve.Title())
		return
	}
	e.printf("\nSize at age on the %s curve, from %g at age 0:\n", best.Curve.Title(), best.Start)
	ages := tabular.Table{Header: []string{"Age", "Size", "95% interval"}}
	for _, s := range best.Sizes[1:] {
		if s.Age <= 5 || s.Age%5 == 0 {
			ages.Add(tabular.Int(s.Age), tabular.Num(s.Size), tabular.Text(numfmt.Interval(s.Lower, s.Upper)))
		}
	}
	e.table(ages)
	if best.Legal != nil {
		age, interval := best.Legal.Text()
		e.printf("\nAge at size %g: %s (95%% interval: %s).\n", best.Legal.Size, age, interval)
	}
}
