package lefkovitch

import (
	"slices"

	"echino/internal/core/growth"
	"echino/internal/core/growth/transition"
	"echino/internal/fault"
	"echino/internal/job"
)

// Population is the Lefkovitch model that a growth matrix gives, how far it
// moves under the limits of growth, and how it depends on the number of classes.
type Population struct {
	Model
	// Slow and Fast use the lower and the upper limit of the growth curve. They
	// are nil if the growth matrix has no limits.
	Slow      *Model       `json:"slowGrowth,omitempty"`
	Fast      *Model       `json:"fastGrowth,omitempty"`
	ByClasses []Resolution `json:"byClasses"`
}

// Resolution is the model on one number of equal classes.
type Resolution struct {
	Classes int     `json:"classes"`
	Lambda  float64 `json:"lambda"`
	// The least and the greatest λ under the limits of growth.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// The elasticity of λ to staying in a class, to changing class and to
	// fecundity. They sum to 1.
	Stasis    float64 `json:"stasis"`
	Growth    float64 `json:"growth"`
	Fecundity float64 `json:"fecundity"`
	// The mean size and reproductive value in the stable distribution, and the numbers
	// at the end of a projection from 1,000 animals spread evenly over the sizes.
	MeanValue  float64 `json:"meanReproductiveValue"`
	MeanSize   float64 `json:"meanSize"`
	FinalTotal float64 `json:"finalTotal"`
}

// Range is the least and the greatest of a quantity over the model and its limits.
func (p Population) Range(of func(Model) float64) (lower, upper float64) {
	values := []float64{of(p.Model)}
	if p.Slow != nil {
		values = append(values, of(*p.Slow), of(*p.Fast))
	}
	return slices.Min(values), slices.Max(values)
}

// Request is a growth matrix to build, and what to add to it.
type Request struct {
	Growth transition.Request
	Vitals Vitals
	Start  Start
}

// Task is NewPopulation in a worker.
var Task = job.Define("growth.population", NewPopulation)

// NewPopulation adds survival and fecundity to a growth matrix.
func NewPopulation(req Request, progress job.Progress) (Population, error) {
	source, seed, vitals, start := req.Growth.Source, req.Growth.Seed, req.Vitals, req.Start
	m, err := source.Build(req.Growth.Method, req.Growth.Classes, seed)
	if err != nil {
		return Population{}, err
	}
	if err := vitals.validate(m.Classes.Count()); err != nil {
		return Population{}, err
	}
	p, err := models(m, vitals, m.Classes, start)
	if err != nil {
		return p, err
	}
	p.ByClasses = []Resolution{}
	counts := []int{2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50}
	for i, count := range counts {
		if progress != nil {
			progress(float64(i) / float64(len(counts)))
		}
		// A number of classes that the data cannot support is left out.
		classes, _ := growth.EqualClasses(m.Classes.Edges[0], m.Classes.Edges[m.Classes.Count()], count)
		classes.Open = m.Classes.Open
		other, err := source.Build(m.Method, classes, seed)
		if err != nil {
			continue
		}
		if q, err := models(other, vitals, m.Classes, Start{Years: start.Years}); err == nil && q.Elasticity != nil {
			_, fecundity := vitals.on(m.Classes, classes)
			p.ByClasses = append(p.ByClasses, q.resolution(classes, fecundity))
		}
	}
	return p, nil
}

// models analyses a growth matrix and its limits, with vitals given on other classes.
func models(m transition.Matrix, vitals Vitals, given growth.Classes, start Start) (p Population, err error) {
	if empty := m.EmptyRows(); empty > 0 {
		return p, fault.New("growth matrix", "Use wider classes, or a method that follows the curve", "no animal was counted in %d of its classes", empty)
	}
	survival, fecundity := vitals.on(given, m.Classes)
	if p.Model, err = NewModel(assemble(m.Values, survival, fecundity), start); err != nil || m.Slow == nil {
		return p, err
	}
	slow, err := NewModel(assemble(m.Slow, survival, fecundity), start)
	if err != nil {
		return p, err
	}
	fast, err := NewModel(assemble(m.Fast, survival, fecundity), start)
	p.Slow, p.Fast = &slow, &fast
	return p, err
}

func (p Population) resolution(classes growth.Classes, fecundity []float64) Resolution {
	r := Resolution{Classes: classes.Count(), Lambda: p.Lambda, FinalTotal: p.Projection[len(p.Projection)-1].Total}
	r.Lower, r.Upper = p.Range(func(m Model) float64 { return m.Lambda })
	for k, f := range fecundity {
		r.Fecundity += p.Sensitivity[0][k] * f / p.Lambda
		r.Stasis += p.Elasticity[k][k]
		r.MeanValue += p.Stable[k] * p.Reproductive[k]
		r.MeanSize += p.Stable[k] * classes.Mid(k)
	}
	r.Stasis -= p.Sensitivity[0][0] * fecundity[0] / p.Lambda
	r.Growth = max(1-r.Stasis-r.Fecundity, 0)
	return r
}
