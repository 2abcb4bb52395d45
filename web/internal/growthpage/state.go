package growthpage

import (
	"cmp"
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/growth/bayes"
	"echino/internal/core/growth/curvefit"
	"echino/internal/core/growth/example"
	"echino/internal/core/growth/sites"
	"echino/internal/core/growth/transition"
	"echino/internal/core/lefkovitch"
	"echino/web/internal/tableinput"
	"echino/web/internal/workspace"
)

// The page's sections of a project. They are apart so that a small change
// saves little. Their JSON keys are part of the project format.
const (
	choicesSection = "growth"
	tablesSection  = "growthTables"
	resultsSection = "growthResults"
	curveSection   = "growthCurve"
)

// origin is where the work starts.
type origin string

const (
	fromTags   origin = "tags"
	fromSites  origin = "sites"
	fromTyped  origin = "curve"
	fromMatrix origin = "matrix"
)

var origins = []origin{fromTags, fromSites, fromTyped, fromMatrix}

// choices are what the user has set. Zero values are the defaults.
type choices struct {
	From  origin            `json:"from,omitempty"`
	Units map[origin]string `json:"units,omitempty"` // of sizes that name none

	SizeSpread   bool        `json:"sizeSpread,omitempty"`
	Kind         growth.Kind `json:"curve,omitempty"` // by default the best by AIC
	Draws        int         `json:"draws,omitempty"`
	AllCurves    bool        `json:"allCurves,omitempty"` // in the Bayesian fit
	UseLikeliest bool        `json:"useLikeliest,omitempty"`
	StartSize    float64     `json:"startSize,omitempty"`
	LegalSize    float64     `json:"legalSize,omitempty"`

	// Sites and Typed are nil while they are those of the worked example.
	Sites *sites.Choices `json:"sites,omitempty"`
	Typed *typedCurve    `json:"typed,omitempty"`

	Layout layout            `json:"layout,omitzero"`
	Method transition.Method `json:"method,omitempty"`

	Vitals    lefkovitch.Vitals `json:"vitals,omitzero"`
	Start     lefkovitch.Start  `json:"start,omitzero"`
	RowIsFrom bool              `json:"rowIsFrom,omitempty"`
	FileStart lefkovitch.Start  `json:"fileStart,omitzero"` // for a matrix from a table
}

// tables are what the user supplied. Each is nil until its worked example is shown.
type tables struct {
	Tags   *tableinput.State `json:"tags,omitempty"`
	Sites  *tableinput.State `json:"sites,omitempty"`
	Matrix *tableinput.State `json:"matrix,omitempty"`
}

// results are those that take long to find. The matrices follow from them.
type results struct {
	Fits       keyed[[]curvefit.Fit] `json:"fits,omitzero"`
	Posteriors keyed[[]bayes.Fit]    `json:"posteriors,omitzero"`
	Sent       *sent                 `json:"sent,omitempty"`
	Change     keyed[change]         `json:"change,omitzero"`
}

// dropDamaged forgets results that no fit could have given.
func (r *results) dropDamaged() {
	unusable := func(e growth.Estimate) bool { return e.Validate() != nil || e.Covariance == nil || e.Spread.SD[0] == 0 }
	if len(r.Fits.Value) == 0 || slices.ContainsFunc(r.Fits.Value, func(f curvefit.Fit) bool { return unusable(f.Estimate) }) {
		r.Fits = keyed[[]curvefit.Fit]{}
	}
	if len(r.Posteriors.Value) == 0 || slices.ContainsFunc(r.Posteriors.Value, func(f bayes.Fit) bool { return unusable(f.Estimate) || len(f.Draws) == 0 }) {
		r.Posteriors = keyed[[]bayes.Fit]{}
	}
}

func (c *choices) origin() origin {
	if slices.Contains(origins, c.From) {
		return c.From
	}
	return fromTags
}

// The names of the worked examples' tables, by which they are recognised.
const (
	exampleTags   = "simulated red urchin tags"
	exampleJaws   = "simulated red urchin jaws"
	exampleSites  = "Maine's green sea urchins"
	exampleMatrix = "illustrative matrix"
)

var exampleNotes = map[string]string{
	exampleTags: "These returns are simulated, from the Tanaka curves that Zhang et al. (2008) fitted to red sea urchins in four areas of British Columbia. " +
		"The filter picks the area.",
	exampleJaws:   "These marked jaws are simulated, from the curve of Zhang et al. (2008) for red sea urchins at Alert Bay.",
	exampleSites:  "These are six curves for Maine’s green sea urchins, from Table 1 of Chen et al. (2003).",
	exampleMatrix: "Growth is matrix 6 of Rogers-Bennett and Rogers (2006). Survival and fecundity are made up for illustration.",
}

func loadExample(s *tableinput.State, name string) {
	switch name {
	case exampleTags:
		s.SetText(name, example.Tags())
		s.Filters = []tableinput.Filter{{Column: "area", Values: []string{"Alert Bay"}}}
	case exampleJaws:
		s.SetText(name, example.Jaws())
	case exampleSites:
		s.SetText(name, example.MaineSites)
	default:
		s.SetText(name, example.Matrix)
	}
}

// opened returns a table's state, which begins as a worked example.
func opened(s **tableinput.State, example string) *tableinput.State {
	if *s == nil {
		*s = &tableinput.State{}
		loadExample(*s, example)
	}
	return *s
}

func nameOf(s *tableinput.State) string {
	if s.Empty() {
		return ""
	}
	return s.Sheets[min(max(s.Sheet, 0), len(s.Sheets)-1)].Name
}

func isExample(s *tableinput.State) bool { return exampleNotes[nameOf(s)] != "" }

// unit is that of the sizes: what the data say, what the user said, or the stock's.
func (p *Page) unit(example bool, stated string) string {
	if example {
		return "mm"
	}
	return cmp.Or(stated, p.choices().Units[p.choices().origin()], p.ws.Stock().SizeUnit)
}

func (p *Page) setUnit(unit string) {
	c := p.choices()
	if c.Units == nil {
		c.Units = map[origin]string{}
	}
	c.Units[c.origin()] = unit
	p.save(choicesSection)
}

func (p *Page) choices() *choices { return workspace.Section[choices](p.ws, choicesSection) }
func (p *Page) tables() *tables   { return workspace.Section[tables](p.ws, tablesSection) }
func (p *Page) results() *results { return workspace.Section[results](p.ws, resultsSection) }

// Curve is the growth curve that the user settled on.
type Curve struct {
	Estimate growth.Estimate `json:"estimate"`
	Unit     string          `json:"unit"`
	// Label reads within a sentence: "the Tanaka curve fitted to tags.csv".
	Label string `json:"label"`
	// Example marks the curve of a worked example.
	Example bool `json:"example,omitempty"`
}

// Chosen returns the curve that the page last showed for the current project, if any.
func Chosen(ws *workspace.Workspace) (Curve, bool) {
	c := *workspace.Section[Curve](ws, curveSection)
	return c, c.Estimate.Validate() == nil
}
