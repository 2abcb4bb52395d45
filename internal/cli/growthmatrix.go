package cli

import (
	"flag"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/growth/sites"
	"echino/internal/core/growth/transition"
	"echino/internal/core/lefkovitch"
	"echino/internal/fault"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/tabular"
)

func init() {
	register(command{name: "growth matrix", summary: "Make a growth matrix from parameters, a table of sites or a fit", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		o := matrixOptions{source: sourceFlags(flags), classes: classFlags(flags), start: startFlags(flags)}
		choiceFlag(flags, &o.method, "method", "`method` (default the first that the curve allows)",
			[]transition.Method{transition.Delta, transition.MonteCarlo, transition.Spread, transition.SemiEmpirical, transition.Counting})
		o.survival = numbersFlag(flags, "survival", "yearly `shares` that survive: one, or one for each class. Makes a Lefkovitch matrix")
		o.fecundity = numbersFlag(flags, "fecundity", "yearly `numbers` of female recruits per female: one, or one for each class")
		numberVar(flags, &o.mature, "mature-size", 0, "`size` below which a single fecundity does not apply")
		asJSON, asCSV := jsonFlag(flags), flags.Bool("csv", false, "write only the matrix, as CSV")
		return func(e *env, args []string) error {
			if len(args) > 0 {
				return fault.New("", "Say what it is with --tags, --sites or --fit", "%q is not an option", args[0])
			}
			r, err := o.build(e)
			if err != nil {
				return err
			}
			e.warn(r.Warnings)
			switch {
			case *asJSON:
				return e.json(r)
			case *asCSV && r.Population != nil:
				e.printf("%s", table.CSV(growth.Labelled(`to \ from`, r.Classes.Labels(), r.Population.Matrix, table.Format)))
			case *asCSV:
				e.printf("%s", table.CSV(growth.Labelled("from", r.Classes.Midpoints(), r.Matrix, table.Format)))
			default:
				e.printGrowthMatrix(r)
			}
			return nil
		}
	}})
}

type matrixOptions struct {
	source              *sourceOptions
	classes             func(*env, origin) (growth.Classes, error)
	start               func() lefkovitch.Start
	method              transition.Method
	survival, fecundity *[]float64
	mature              float64
}

// classFlags declares the three ways to give size classes.
func classFlags(flags *flag.FlagSet) func(*env, origin) (growth.Classes, error) {
	edges := numbersFlag(flags, "edges", "`sizes` at which classes of any widths begin, and the last ends")
	stock := flags.String("stock", "", "`stock` whose classes to use")
	first := numberFlag(flags, "first-size", 0, "`midpoint` of the first of equal classes")
	width := numberFlag(flags, "class-width", 0, "`width` of equal classes")
	count := flags.Int("classes", 10, "`number` of equal classes")
	open := flags.Bool("open", false, "let animals grow out of the last class")
	return func(e *env, source origin) (c growth.Classes, err error) {
		placed := given(flags, "first-size") || given(flags, "class-width")
		switch equal := placed || given(flags, "classes"); {
		case *edges != nil && (equal || *stock != "") || *stock != "" && equal:
			err = fault.New("", "Use one of --edges, --stock, and --first-size with --class-width and --classes", "the classes are given in two ways")
		case *edges != nil:
			c.Edges = *edges
		case *stock != "":
			loaded, loadErr := e.stock(*stock)
			if loadErr != nil {
				return c, loadErr
			}
			s := loaded.Stock
			if factor, known := table.Convert(source.unit, s.SizeUnit); known && factor != 1 {
				return c, fault.New("", "Give both in one unit", "the tags are in %s, but the stock is in %s", source.unit, s.SizeUnit)
			}
			if s.General != nil {
				c.Edges = s.General.Edges
			} else {
				c, err = growth.EqualClasses(s.Classes.Edge(0), s.Classes.Edge(s.Classes.Count), s.Classes.Count)
			}
		case placed && !(given(flags, "first-size") && *width > 0):
			err = fault.New("", "Give both, with a width above zero", "equal classes need --first-size and --class-width")
		case placed:
			c, err = growth.EqualClasses(*first-*width/2, *first+*width*(float64(*count)-0.5), *count)
		default:
			from, to := source.Range()
			c, err = growth.EqualClasses(from, to, *count)
		}
		c.Open = *open
		return c, err
	}
}

// matrixReport is the output of growth matrix.
type matrixReport struct {
	Method     transition.Method      `json:"method"`
	Curve      growth.Curve           `json:"growth"`
	Sites      *sitesReport           `json:"sites,omitempty"`
	Classes    growth.Classes         `json:"classes"`
	Matrix     [][]float64            `json:"matrix"`
	Lower      [][]float64            `json:"lower,omitempty"`
	Upper      [][]float64            `json:"upper,omitempty"`
	Animals    []int                  `json:"animals,omitempty"`
	Population *lefkovitch.Population `json:"lefkovitch,omitempty"`
	Warnings   []string               `json:"warnings"`
}

type sitesReport struct {
	Sites       []sites.Site     `json:"table"`
	LnK         sites.Regression `json:"lnK"`
	CV          sites.Regression `json:"cvK"`
	Linf        float64          `json:"linf"`
	LinfSE      float64          `json:"linfSe"`
	K           float64          `json:"k"`
	KSE         float64          `json:"kSe"`
	Correlation float64          `json:"correlation"`
}

func (o *matrixOptions) build(e *env) (matrixReport, error) {
	from, err := o.source.load(e)
	if err != nil {
		return matrixReport{}, err
	}
	classes, err := o.classes(e, from)
	if err != nil {
		return matrixReport{}, err
	}
	if o.method == "" {
		o.method = from.Methods()[0]
	}
	m, err := from.Build(o.method, classes, *o.source.seed)
	if err != nil {
		return matrixReport{}, err
	}
	r := matrixReport{
		Method: m.Method, Curve: from.Estimate.Curve, Classes: classes, Matrix: m.Values, Lower: m.Lower, Upper: m.Upper, Animals: m.Animals,
		Warnings: append([]string{}, slices.Concat(from.warnings, m.Warnings)...),
	}
	if s := from.sites; s != nil {
		r.Sites = &sitesReport{s.Sites, s.K, s.CV, s.Curve.Linf, s.Curve.LinfSE, s.Curve.K, s.Curve.KSE, s.Curve.Correlation}
	}
	if *o.survival == nil && *o.fecundity == nil {
		return r, nil
	}
	vitals := lefkovitch.Vitals{Survival: *o.survival, Fecundity: *o.fecundity, MatureSize: o.mature}
	request := transition.Request{Source: from.Source, Method: m.Method, Classes: classes, Seed: *o.source.seed}
	population, err := lefkovitch.NewPopulation(lefkovitch.Request{Growth: request, Vitals: vitals, Start: o.start()}, nil)
	r.Population, r.Warnings = &population, append(r.Warnings, population.Warnings...)
	return r, err
}

func (e *env) printGrowthMatrix(r matrixReport) {
	if r.Sites != nil {
		e.printSites(r.Sites)
	}
	labels := r.Classes.Labels()
	e.printf("Growth matrix by the %s method, for the %s curve. Each row is a starting class.\n", r.Method, r.Curve.Kind.Title())
	e.printMatrix(`from \ to`, labels, r.Matrix)
	if r.Lower != nil {
		e.printf("\nLower 95%% limits:\n")
		e.printMatrix(`from \ to`, labels, r.Lower)
		e.printf("\nUpper 95%% limits:\n")
		e.printMatrix(`from \ to`, labels, r.Upper)
	}
	p := r.Population
	if p == nil {
		return
	}
	e.printf("\nLefkovitch matrix. Each column is a starting class.\n")
	e.printMatrix(`to \ from`, labels, p.Matrix)
	e.printf("\n")
	e.printModel(labels, p.Model)
	if p.Slow != nil {
		e.printf("\nUnder the limits of growth, λ is %s with slow growth and %s with fast.\n", numfmt.Fixed(p.Slow.Lambda, 4), numfmt.Fixed(p.Fast.Lambda, 4))
	}
	e.printf("\n")
	e.table(p.ResolutionTable(""))
}

func (e *env) printSites(s *sitesReport) {
	t := tabular.Table{Header: []string{"Site", "L∞", "K", "CV(L∞)", "CV(K)", "For K", "For CV(K)"}}
	for i, site := range s.Sites {
		t.Add(
			tabular.Text(site.Name),
			tabular.Short(site.Linf, 5), tabular.Short(site.K, 4),
			tabular.Num(site.LinfCV), tabular.Num(site.KCV),
			tabular.Text(s.LnK.Status(i)), tabular.Text(s.CV.Status(i)),
		)
	}
	e.table(t)
	e.printf("\n%s\n%s\n", s.LnK.Equation("ln K", "ln L∞"), s.CV.Equation("CV(K)", "CV(L∞)"))
	e.printf("L∞ = %.5g (SE %.3g), K = %.4g (SE %.3g), correlation %.4f\n\n", s.Linf, s.LinfSE, s.K, s.KSE, s.Correlation)
}
