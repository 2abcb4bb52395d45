package cli

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"

	"echino/internal/core/growth"
	"echino/internal/core/growth/sites"
	"echino/internal/core/growth/transition"
	"echino/internal/fault"
	"echino/internal/table"
)

// sourceOptions say where growth matrix gets its curve.
type sourceOptions struct {
	*curveOptions
	flags             *flag.FlagSet
	tags, saved, site string
	published         growth.VonBertalanffy
	choices           sites.Choices
	siteColumns       map[string]string
	parameters        map[string]float64
	margin, sd        float64
}

func sourceFlags(flags *flag.FlagSet) *sourceOptions {
	o := &sourceOptions{curveOptions: curveFlags(flags), flags: flags, parameters: map[string]float64{}, choices: sites.Choices{Use: map[string]bool{}}}
	flags.StringVar(&o.tags, "tags", "", "`file` of tag returns, whose best curve is used")
	flags.StringVar(&o.saved, "fit", "", "`file` written by growth fit --json, whose best curve is used")
	flags.StringVar(&o.site, "sites", "", "`file` of sites' L∞, K and CVs")
	o.siteColumns = map[string]string{}
	for _, f := range sites.Fields {
		flags.Func(sites.Option(f.Key), "`column` of --sites that holds "+f.Label, func(header string) error {
			o.siteColumns[f.Key] = header
			return nil
		})
	}
	numberVar(flags, &o.published.Linf, "linf", 0, "`size` L∞ of a von Bertalanffy curve, or the one chosen for --sites")
	numberVar(flags, &o.published.K, "k", 0, "`rate` K of that curve")
	numberVar(flags, &o.published.LinfSE, "linf-se", 0, "standard `error` of L∞")
	numberVar(flags, &o.published.KSE, "k-se", 0, "standard `error` of K")
	numberVar(flags, &o.published.Correlation, "correlation", 0,
		"`correlation` of L∞ and K (with --sites, by default the one over the retained sites)")
	numberVar(flags, &o.choices.LinfCV, "linf-cv", 0, "`CV` of the chosen L∞ (default the mean of the retained sites)")
	for name, use := range map[string]bool{"keep": true, "drop": false} {
		flags.Func(name, name+" the `site`, whatever the outlier test says; may be repeated", func(site string) error {
			o.choices.Use[site] = use
			return nil
		})
	}
	usage := "`values` of the parameters of --curve, as in a=22,mu=62,sigma=70.2"
	pairsFlag(flags, "parameters", usage, func(name string, x float64) error {
		o.parameters[strings.ToLower(strings.TrimSpace(name))] = x
		return nil
	})
	numberVar(flags, &o.margin, "margin", 0, "95% limits of a given curve, as a `share` of its increment")
	numberVar(flags, &o.sd, "sd", 0, "`SD` of the increments around a given curve")
	return o
}

// origin is a source, with what there is to say about it.
type origin struct {
	transition.Source
	sites    *sites.Result
	warnings []string
	unit     string // of the sizes, if a table names it
}

// sourceKinds lists each source's own flag, and the others that it heeds.
var sourceKinds = [][]string{
	{"tags", "curve", "spread", "bayes", "draws", "where", "size", "increment", "recapture", "years", "release-date", "recapture-date", "jaw", "jaw-growth", "jaw-release"},
	{"fit", "curve"},
	{"sites", "linf", "linf-cv", "correlation", "keep", "drop",
		"site-linf", "site-k", "site-cv-linf", "site-cv-k", "site-se-linf", "site-se-k"},
	{"parameters", "curve", "margin", "sd"},
	{"linf", "k", "linf-se", "k-se", "correlation", "curve", "margin", "sd"},
}

// load finds the one source that was given, and refuses flags that it would ignore.
func (o *sourceOptions) load(e *env) (origin, error) {
	kind := slices.IndexFunc(sourceKinds, func(names []string) bool { return given(o.flags, names[0]) })
	if kind < 0 {
		return origin{}, fault.New("", "Give --tags, --fit, --sites, --linf with --k, or --curve with --parameters", "there is no growth to make a matrix from")
	}
	for _, name := range slices.Concat(sourceKinds...) {
		if given(o.flags, name) && !slices.Contains(sourceKinds[kind], name) {
			return origin{}, fault.New("", "Drop one of them", "--%s does not go with --%s", name, sourceKinds[kind][0])
		}
	}
	switch sourceKinds[kind][0] {
	case "tags":
		report, err := o.fit(e, o.tags)
		if err != nil {
			return origin{}, err
		}
		return origin{Source: transition.Source{Estimate: report.Fits[0].Estimate, Returns: report.returns}, warnings: report.Warnings, unit: report.unit}, nil
	case "fit":
		return o.fromFit()
	case "sites":
		return o.fromSites(e)
	}
	return o.fromParameters()
}

func (o *sourceOptions) fromFit() (origin, error) {
	data, err := readFile(o.saved)
	if err != nil {
		return origin{}, err
	}
	var saved struct {
		Fits []struct {
			Estimate growth.Estimate `json:"estimate"`
		} `json:"fits"`
		Warnings []string `json:"warnings"`
	}
	if json.Unmarshal(data, &saved) != nil || len(saved.Fits) == 0 {
		return origin{}, &fault.Error{File: o.saved, Cause: "this is not a fit", Fix: "Write one with growth fit --json, or use --tags"}
	}
	for _, f := range saved.Fits {
		if o.kinds == nil || slices.Contains(o.kinds, f.Estimate.Curve.Kind) {
			return origin{Source: transition.Source{Estimate: f.Estimate}, warnings: saved.Warnings}, fault.In(o.saved, f.Estimate.Validate())
		}
	}
	return origin{}, &fault.Error{File: o.saved, Cause: fmt.Sprintf("it holds no %s curve", o.kinds[0].Title()), Fix: "Drop --curve, or fit that curve"}
}

func (o *sourceOptions) fromSites(e *env) (origin, error) {
	t, err := readTable(o.site)
	if err != nil {
		return origin{}, err
	}
	list, reading, err := sites.Read(t, o.siteColumns)
	if err != nil {
		return origin{}, err
	}
	e.read(reading)
	choices := sites.Choices{Linf: o.published.Linf, LinfCV: o.choices.LinfCV, Use: map[string]bool{}}
	if given(o.flags, "correlation") {
		choices.Correlation = &o.published.Correlation
	}
	for _, name := range slices.Sorted(maps.Keys(o.choices.Use)) {
		i := slices.IndexFunc(list, func(s sites.Site) bool { return table.Key(s.Name) == table.Key(name) })
		if i < 0 {
			return origin{}, t.Fault(-1, "Run without --keep and --drop to see the names", "there is no site %q", name)
		}
		choices.Use[list[i].Name] = o.choices.Use[name]
	}
	result, err := sites.Analyse(list, choices)
	return origin{Source: transition.FromPublished(result.Curve), sites: &result, warnings: slices.Concat(t.Notes, result.Warnings)}, fault.In(o.site, err)
}

func (o *sourceOptions) fromParameters() (origin, error) {
	kind := growth.Bertalanffy
	if len(o.kinds) > 0 {
		kind = o.kinds[0]
	}
	if given(o.flags, "linf") {
		o.parameters["linf"] = o.published.Linf
	}
	if given(o.flags, "k") {
		o.parameters["k"] = o.published.K
	}
	curve, err := growth.NewCurve(kind, o.parameters)
	if err != nil {
		return origin{}, err
	}
	source := transition.Source{Estimate: growth.Estimate{Curve: curve, Margin: o.margin}}
	if given(o.flags, "linf-se") || given(o.flags, "k-se") {
		if o.margin != 0 {
			return origin{}, fault.New("", "Drop --margin", "the standard errors already give the curve its limits")
		}
		if err := o.published.Validate(); err != nil {
			return origin{}, err
		}
		source = transition.FromPublished(o.published)
	}
	source.Estimate.Spread = growth.ConstantSpread(o.sd)
	return origin{Source: source}, source.Validate()
}
