package fitview

import (
	"fmt"
	"slices"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/general"
	"echino/internal/fittable"
	"echino/internal/tabular"
	"echino/web/internal/chart"
)

// topic sorts a general stock's parameters.
func topic(key general.Key) string {
	switch key.Kind {
	case general.LnRecruits, general.RecruitDeviation, general.SexRatio, general.LnSigmaR, general.RecruitRho,
		general.RecruitSize, general.RecruitScale, general.LnFemaleSize, general.LnFemaleScale,
		general.SigmaR, general.Persistence, general.Steepness:
		return "Recruitment"
	case general.LnStart, general.LnStartTotal, general.StartF:
		return "The first year"
	case general.StepIntercept, general.StepDecline, general.StepAt, general.Linf, general.K, general.GrowthScale,
		general.MoultL50, general.MoultCV:
		return "Growth and moulting"
	case general.M, general.LnMRatio, general.LnMChange, general.SigmaM, general.MDrift:
		return "Natural mortality"
	case general.LnF, general.FDeviation, general.LnFemaleF, general.FemaleDeviation:
		return "Fishing mortality: " + key.Of
	case general.Catchability, general.ExtraCV, general.SigmaQ, general.ExtraSD, general.Power:
		return "Catchability and added error"
	case general.Theta:
		return "The weight of the sizes"
	}
	kind := string(key.Kind)
	if strings.HasPrefix(kind, string(general.Capture)) || strings.HasPrefix(kind, string(general.Retention)) {
		return "Capture and retention: " + key.Of
	}
	return "Others"
}

// Parameters gives a general stock's estimates by topic, with their posteriors if there are draws.
func (f *Fit) Parameters() Menu {
	var topics []string
	members := map[string][]*fit.Quantity{}
	for i, key := range f.Mode.General.Keys {
		name := topic(key)
		if members[name] == nil {
			topics = append(topics, name)
		}
		members[name] = append(members[name], &f.Quantities[i])
	}
	m := Menu{ID: "parameters", Title: "Parameters", Label: "Topic"}
	for i, name := range topics {
		m.Parts = append(m.Parts, Part{name, f.topicSection(fmt.Sprint("parameters-", i+1), name, members[name])})
	}
	return m
}

func (f *Fit) topicSection(id, name string, all []*fit.Quantity) (s Section) {
	main := slices.DeleteFunc(slices.Clone(all), func(q *fit.Quantity) bool { return q.Yearly })
	long := slices.DeleteFunc(slices.Clone(all), func(q *fit.Quantity) bool { return !q.Yearly })
	if len(main) > 0 {
		s.Tables = []tabular.Table{f.quantityTable(name, main).Named(id + "-parameter-table")}
	}
	if len(long) > 0 {
		table := f.quantityTable(name+", by year or class", long).Named(id + "-yearly-parameter-table")
		s.Folded = []Part{{fmt.Sprintf("%s, by year or class (%d)", name, len(long)), Section{Tables: []tabular.Table{table}}}}
	}
	main = slices.DeleteFunc(main, func(q *fit.Quantity) bool { return !f.Known(q) })
	if len(main) > 0 && !f.ModeOnly() {
		s.Figures = []Figure{{ID: id, Wide: true, Build: func() chart.Figure { return f.besidePriors(main) }}}
		traces := Figure{ID: id + "-traces", Wide: true, Build: func() chart.Figure { return f.traces(main) }}
		s.Folded = append(s.Folded, Part{name + ": traces", Section{Figures: []Figure{traces}}})
	}
	return s
}

// quantityTable gives some quantities' estimates, and their diagnostics if there are draws.
func (f *Fit) quantityTable(title string, all []*fit.Quantity) tabular.Table {
	if !f.ModeOnly() {
		return f.diagnosticTable(title, all)
	}
	t := tabular.Table{
		Title: title, Warning: f.Caution(), Caption: fittable.ErrorsCaption(f.Result),
		Header: []string{"Parameter", "Mode", "Standard error", "Lower bound", "Upper bound"},
	}
	for _, q := range all {
		bounds := []tabular.Cell{tabular.Short(q.Prior.Lower, 4), tabular.Short(q.Prior.Upper, 4)}
		t.Add(append(fittable.Row(f.Result, q, officialDigits), bounds...)...)
	}
	return t
}
