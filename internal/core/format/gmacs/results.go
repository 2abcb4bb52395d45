package gmacs

import (
	"cmp"
	"strconv"

	"echino/internal/core/general"
	"echino/internal/core/general/dynamics"
)

// Results are the model's figures as GMACS reports them. Terms are before their weights.
type Results struct {
	Objective float64   `json:"objective"`
	Catch     []float64 `json:"catchNLL"`
	Index     []float64 `json:"indexNLL"`
	// Size is by aggregate number, with 0 for one that is skipped.
	Size []float64 `json:"sizeNLL"`
	// Recruit holds the deviations' term, 0, and the sex ratio's.
	Recruit            []float64 `json:"recruitNLL"`
	Tag                []float64 `json:"tagNLL"`
	Increment          []float64 `json:"incrementNLL"`
	Penalties          []float64 `json:"penalties"`
	Priors             float64   `json:"priors"`
	InitialSizePenalty float64   `json:"initialSizePenalty"`

	FirstYear     int         `json:"firstYear"`
	MatureBiomass []float64   `json:"matureBiomass"`
	Recruits      [][]float64 `json:"recruits"`
	RecruitSizes  [][]float64 `json:"recruitSizes"`

	PredictedCatch [][]float64          `json:"predictedCatch"`
	PredictedIndex []float64            `json:"predictedIndex"`
	LastSizes      map[string][]float64 `json:"predictedSizesLastRow"`
	// Numbers holds the start of the first two years, the middle one and the last two.
	Numbers   map[string][][]float64 `json:"numbers"`
	Reference Reference              `json:"reference"`
}

// Reference is the control rule's part of the Results.
type Reference struct {
	MeanRecruits []float64 `json:"meanRecruits"`
	B0           float64   `json:"B0"`
	Bmsy         float64   `json:"Bmsy"`
	Status       float64   `json:"status"`
	Multiplier   float64   `json:"multiplier"`
	OFL          float64   `json:"OFL"`
	RetainedOFL  float64   `json:"retainedOFL"`
	Fmsy         []float64 `json:"Fmsy"`
	Fofl         []float64 `json:"Fofl"`
	OFLByFleet   []float64 `json:"OFLByFleet"`
	// GMACS does not give the rest.
	ABC                   float64 `json:"ABC"`
	ConsistentOFL         float64 `json:"consistentOFL"`
	ConsistentRetainedOFL float64 `json:"consistentRetainedOFL"`
}

// NewResults lays out a stock's report, and its rule's official figures.
func NewResults(s *general.Stock, r *dynamics.Report, rule dynamics.Reference) *Results {
	out := &Results{
		Objective:          r.Objective,
		Index:              []float64{},
		Size:               []float64{},
		Recruit:            []float64{r.RecruitTerm, 0, r.SexRatioTerm},
		Tag:                r.Tags,
		Increment:          r.Increments,
		Penalties:          r.Penalties,
		Priors:             r.Priors,
		InitialSizePenalty: r.StartPenalty,
		FirstYear:          s.FirstYear,
		MatureBiomass:      r.Mature,
		Recruits:           r.RecruitsBySex,
		RecruitSizes:       r.RecruitSizes,
		PredictedIndex:     []float64{},
		LastSizes:          map[string][]float64{},
		Numbers:            map[string][][]float64{},
		Reference: Reference{
			MeanRecruits:          r.End.Recruits,
			B0:                    rule.B0,
			Bmsy:                  rule.Bmsy,
			Status:                rule.Status,
			Multiplier:            rule.Multiplier,
			OFL:                   rule.OFL.Total,
			RetainedOFL:           rule.OFL.Retained,
			Fmsy:                  rule.Fmsy,
			Fofl:                  rule.Fofl,
			OFLByFleet:            rule.OFL.ByFleet,
			ABC:                   rule.ABC,
			ConsistentOFL:         rule.Consistent.Total,
			ConsistentRetainedOFL: rule.Consistent.Retained,
		},
	}
	for _, fit := range r.Catches {
		out.Catch = append(out.Catch, fit.Value)
		out.PredictedCatch = append(out.PredictedCatch, fit.Predicted)
	}
	out.addIndices(s, r)
	for i, fit := range r.Sizes {
		number := cmp.Or(s.Sizes[i].Number, i+1)
		for len(out.Size) < number {
			out.Size = append(out.Size, 0)
		}
		out.Size[number-1] = fit.Value
		out.LastSizes[strconv.Itoa(number)] = fit.Predicted[len(fit.Predicted)-1]
	}
	for _, year := range []int{s.FirstYear, s.FirstYear + 1, (s.FirstYear + s.LastYear) / 2, s.LastYear, s.LastYear + 1} {
		out.Numbers[strconv.Itoa(year)] = r.Numbers[year-s.FirstYear]
	}
	return out
}

// addIndices puts the predictions in the order of the stock's points.
func (out *Results) addIndices(s *general.Stock, r *dynamics.Report) {
	left := map[string][]float64{}
	for i, fit := range r.Indices {
		out.Index = append(out.Index, fit.Value)
		left[s.Indices[i].Name] = fit.Predicted
	}
	for _, p := range s.Points {
		out.PredictedIndex = append(out.PredictedIndex, left[p.Index][0])
		left[p.Index] = left[p.Index][1:]
	}
}
